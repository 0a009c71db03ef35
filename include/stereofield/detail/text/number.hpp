#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// Removes the first character if it is in `set`, and returns it, or else 0.
inline char take_one_of(std::string_view& text, std::string_view set) {
  if (text.empty() || set.find(text[0]) == std::string_view::npos) {
    return 0;
  }
  const char taken = text[0];
  text.remove_prefix(1);
  return taken;
}

inline std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) {
    ++count;
  }
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// "nan", "inf" or "infinity", with any sign and case.
inline bool names_non_finite(std::string_view text) {
  take_one_of(text, "+-");
  std::string name(text.substr(0, 9));
  for (char& c : name) {
    c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  }
  return name == "nan" || name == "inf" || name == "infinity";
}

struct Number {
  double value;        ///< infinite on overflow
  char mark;           ///< the decimal mark: '.', ',' or 0
  bool may_be_grouped; ///< as in 1,000, where the mark could separate thousands
};

/// The whole of `text` as a decimal number, correctly rounded. `strtod` gets only digits and an
/// exponent, which every locale reads alike; older libc++ has no `from_chars` for `double`.
inline std::optional<Number> parse_number(std::string_view text) {
  const bool negative = take_one_of(text, "+-") == '-';
  const std::string_view whole = take_digits(text);
  const char mark = take_one_of(text, ".,");
  const std::string_view fraction = take_digits(text);
  const bool plain = text.empty();

  std::int64_t exponent = 0;
  if (take_one_of(text, "eE") != 0) {
    const bool downward = take_one_of(text, "+-") == '-';
    const std::string_view digits = take_digits(text);
    if (digits.empty()) {
      return std::nullopt;
    }
    for (const char digit : digits) {
      exponent = minimum(exponent * 10 + (digit - '0'), 1'000'000'000);
    }
    exponent = downward ? -exponent : exponent;
  }
  if (!text.empty() || (whole.empty() && fraction.empty())) {
    return std::nullopt;
  }

  std::string canonical(negative ? "-" : "");
  canonical.append(whole).append(fraction).append("e");
  canonical.append(std::to_string(exponent - static_cast<std::int64_t>(fraction.size())));
  const bool grouped =
      plain && fraction.size() == 3 && !whole.empty() && whole.size() <= 3 && whole[0] != '0';
  return Number{std::strtod(canonical.c_str(), nullptr), mark, grouped};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
