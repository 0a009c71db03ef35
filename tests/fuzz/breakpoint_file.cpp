// A libFuzzer target: any bytes give either a well-formed error or a sound curve.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include <stereofield/breakpoint_file.hpp>

namespace {

void require(bool condition) {
  if (!condition) {
    std::abort();
  }
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto parsed = stereofield::parse_breakpoints({reinterpret_cast<const char*>(data), size});
  const auto points = parsed.curve.points();
  require(parsed.ok() != points.empty());
  if (!parsed.ok()) {
    require(parsed.error.starts_with("line ") && parsed.error.size() < 250);
    require(std::ranges::all_of(parsed.error, [](char c) { return c >= ' ' && c <= '~'; }));
    return 0;
  }

  std::string rewritten;
  double previous = 0;
  for (const auto& [seconds, value] : points) {
    require(seconds >= previous &&
            std::isfinite(parsed.curve.value_at(previous / 2 + seconds / 2)));
    previous = seconds;
    std::array<char, 64> line{};
    require(std::snprintf(line.data(), line.size(), "%.17g:%.17g\n", seconds, value) > 0);
    rewritten += line.data();
  }
  require(std::ranges::equal(stereofield::parse_breakpoints(rewritten).curve.points(), points));

  std::array<float, 16> frames{};
  parsed.curve.render(frames, -2, 3);
  require(std::ranges::all_of(frames, [](float value) { return std::isfinite(value); }));
  return 0;
}
