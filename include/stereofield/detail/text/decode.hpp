#pragma once

// From a text file's bytes to plain ASCII, so that the parser sees one spelling of everything.

#include <cstddef>
#include <string>
#include <string_view>

#include "../config.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

struct Encoding {
  std::size_t unit_bytes = 1;
  bool big_endian = false;
};

/// From the byte-order mark, or else from where the zero bytes of ASCII characters fall.
inline Encoding detect_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return {4, bytes[0] == 0};
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return {2, bytes[0] == '\xFE'};
  }
  const std::string_view sample = bytes.substr(0, 4096);
  std::size_t even_zeros = 0;
  std::size_t odd_zeros = 0;
  for (std::size_t i = 0; i + 1 < sample.size(); i += 2) {
    even_zeros += sample[i] == 0 && sample[i + 1] != 0 ? 1U : 0U;
    odd_zeros += sample[i] != 0 && sample[i + 1] == 0 ? 1U : 0U;
  }
  return 8 * (even_zeros + odd_zeros) > sample.size() ? Encoding{2, even_zeros > odd_zeros}
                                                      : Encoding{};
}

inline constexpr char32_t replacement_character = 0xFFFD;

/// Removes one character. A byte that is not UTF-8 is read as Windows-1252, as far as numbers care.
inline char32_t take_utf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead >= 0xF0 ? 4U : 2U + (lead >= 0xE0 ? 1U : 0U);
  bool valid = lead >= 0xC2 && length <= bytes.size();
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; valid && i < length; ++i) {
    const auto next = static_cast<unsigned char>(bytes[i]);
    valid = (next & 0xC0U) == 0x80;
    code = code << 6U | (next & 0x3FU);
  }
  bytes.remove_prefix(valid ? length : 1);
  if (valid) {
    return code < 0x80 ? replacement_character : code;
  }
  switch (lead) {
  case 0x85: return replacement_character; // an ellipsis here, not a line end
  case 0x91:
  case 0x92: return U'\'';
  case 0x93:
  case 0x94: return U'"';
  case 0x96: return U'-';
  default: return lead;
  }
}

/// Removes one UTF-16 or UTF-32 unit. Surrogates need no pairing: no number contains one.
inline char32_t take_unit(std::string_view& bytes, Encoding encoding) {
  if (bytes.size() < encoding.unit_bytes) {
    bytes = {};
    return replacement_character;
  }
  char32_t code = 0;
  for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
    code = code << 8U |
           static_cast<unsigned char>(bytes[encoding.big_endian ? i : encoding.unit_bytes - 1 - i]);
  }
  bytes.remove_prefix(encoding.unit_bytes);
  return code;
}

/// The ASCII character that stands for `code`: 0 if invisible, '?' if it means nothing here.
inline char to_ascii(char32_t code) {
  const auto among = [code](std::u32string_view set) {
    return set.find(code) != std::u32string_view::npos;
  };
  if ((code >= 0x20 && code < 0x7F) || code == U'\t') {
    return static_cast<char>(code);
  }
  if (among(U"\n\r\v\f\x85\u2028\u2029")) {
    return '\n';
  }
  if (among(U"\u00A0\u202F\u205F\u3000") || (code >= 0x2000 && code <= 0x200A)) {
    return ' ';
  }
  if (among(U"\u2212\u2010\u2011\u2012\u2013")) {
    return '-';
  }
  if (among(U"\u201C\u201D\u201E\u2018\u2019")) {
    return code < 0x201C ? '\'' : '"';
  }
  if (code >= 0xFF01 && code <= 0xFF5E) {
    return static_cast<char>(code - 0xFEE0); // full-width forms
  }
  return among(U"\uFEFF\u200B\u200E\u200F\u2060\x1A") ? '\0' : '?';
}

/// Printable ASCII, tabs, and one '\n' for each line end.
inline std::string decode_text(std::string_view bytes) {
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.unit_bytes);
  char32_t previous = 0;
  while (!bytes.empty()) {
    const char32_t code = encoding.unit_bytes == 1 ? take_utf8(bytes) : take_unit(bytes, encoding);
    const char ascii = to_ascii(code);
    if (ascii != 0 && (previous != U'\r' || code != U'\n')) {
      text += ascii;
    }
    previous = code;
  }
  return text;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
