#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "breakpoints.hpp"
#include "detail/text/breakpoint_reader.hpp"
#include "detail/text/decode.hpp"
#include "detail/text/row.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// The largest file that `parse_breakpoints` reads, which is 64 MiB.
inline constexpr std::size_t max_breakpoint_file_bytes = std::size_t{64} << 20U;

/// What `parse_breakpoints` returns: a curve, or an error.
struct ParsedBreakpoints {
  Breakpoints curve; ///< After an error, it has no points.
  std::string error; ///< Empty, or "line N: cause" in printable ASCII.

  /// Whether the file was read without an error.
  [[nodiscard]] bool ok() const noexcept { return error.empty(); }
};

/// Reads a curve from a file's bytes: one `seconds:value` a line, in any of the spellings that
/// docs/breakpoint-files.md lists. Takes linear time, and ignores the locale. `warnings` gets a
/// "line N: cause" for each title that may be a mistyped point, 21 at most, and none after an
/// error.
[[nodiscard]] inline ParsedBreakpoints parse_breakpoints(std::string_view file_bytes,
                                                         std::vector<std::string>& warnings) {
  warnings.clear();
  const auto failure = [](std::size_t line, const std::string& cause) {
    return ParsedBreakpoints{{}, "line " + std::to_string(line) + ": " + cause};
  };
  if (file_bytes.size() > max_breakpoint_file_bytes) {
    return failure(1, "the file is larger than the limit of 64 MiB");
  }
  const std::string text = detail::decode_text(file_bytes);
  detail::BreakpointReader reader;
  std::string_view rest = text;
  do {
    const std::string cause = reader.read_line(detail::take_prefix(rest, rest.find('\n')));
    if (!cause.empty()) {
      return failure(reader.line_number(), cause);
    }
    detail::take_prefix(rest, 1);
  } while (!rest.empty());
  if (reader.points().empty()) {
    return failure(reader.line_number(), "the file has no points; write one seconds:value a line");
  }
  warnings = reader.warnings();
  return {Breakpoints(reader.points()), {}};
}

/// Does the same without warnings, for a file that a program wrote.
[[nodiscard]] inline ParsedBreakpoints parse_breakpoints(std::string_view file_bytes) {
  std::vector<std::string> warnings;
  return parse_breakpoints(file_bytes, warnings);
}

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
