#pragma once

// Tests on the bits of a number. Fast-math flags remove `std::isnan` and comparisons with NaN.

#include <cmath>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "../config.hpp"
#include "literal.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
using BitsOf = std::conditional_t<std::same_as<T, float>, std::int32_t, std::int64_t>;

template <std::floating_point T>
inline constexpr BitsOf<T> magnitude_mask =
    static_cast<BitsOf<T>>(std::same_as<T, float> ? 0x7fff'ffff : 0x7fff'ffff'ffff'ffff);

template <std::floating_point T>
inline constexpr BitsOf<T> infinity_bits =
    static_cast<BitsOf<T>>(std::same_as<T, float> ? 0x7f80'0000 : 0x7ff0'0000'0000'0000);

/// Orders like the magnitude, with NaN above infinity. `long double` is judged as a `double`.
template <std::floating_point T>
STEREOFIELD_INLINE BitsOf<T> magnitude_bits(T value) noexcept {
  const auto narrowed =
      static_cast<std::conditional_t<std::same_as<T, float>, float, double>>(value);
  BitsOf<T> bits = 0;
  std::memcpy(&bits, &narrowed, sizeof bits);
#ifdef STEREOFIELD_DETAIL_FAST_MATH
  // Clang recognizes a NaN test on the bits too, and folds it.
  const volatile BitsOf<T> hidden = bits;
  bits = hidden;
#endif
  return bits & magnitude_mask<T>;
}

template <std::floating_point T>
STEREOFIELD_INLINE bool is_nan(T value) noexcept {
  return magnitude_bits(value) > infinity_bits<T>;
}

template <std::floating_point T>
STEREOFIELD_INLINE bool is_finite(T value) noexcept {
  return magnitude_bits(value) < infinity_bits<T>;
}

/// Through the C function, since the linker shares C++'s overloads between instruction sets.
template <std::floating_point T>
STEREOFIELD_INLINE T without_sign(T value) noexcept {
  if constexpr (std::same_as<T, float>) {
    return ::fabsf(value);
  } else {
    return std::fabs(value);
  }
}

STEREOFIELD_DETAIL_BEGIN_EXACT
template <class Value>
STEREOFIELD_INLINE constexpr bool equal(const Value& a,
                                        const std::type_identity_t<Value>& b) noexcept {
  return a == b;
}
STEREOFIELD_DETAIL_END_EXACT

/// False for NaN. `limit` is positive.
template <std::floating_point T>
STEREOFIELD_INLINE bool is_within(T value, T limit) noexcept {
  return magnitude_bits(value) <= magnitude_bits(limit);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
