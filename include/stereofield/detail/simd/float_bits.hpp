#pragma once

// Tests on the bits of a number. Fast-math flags remove `std::isnan` and comparisons with NaN.

#include <cmath>
#include <concepts>
#include <type_traits>

#include "../config.hpp"
#include "literal.hpp"
#include "sample.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// An integer that sorts as the magnitude does, with NaN above infinity. `long double` is judged as
/// a `double`.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr BitsOf<T> magnitude_bits(T value) noexcept {
  const auto narrowed =
      static_cast<std::conditional_t<std::same_as<T, float>, float, double>>(value);
  const auto bits = cast_bits<BitsOf<T>>(narrowed);
#ifdef STEREOFIELD_DETAIL_FAST_MATH
  // Clang recognizes a NaN test on the bits too, and folds it.
  if (!__builtin_is_constant_evaluated()) {
    const volatile BitsOf<T> hidden = bits;
    return hidden & magnitude_mask<T>;
  }
#endif
  return bits & magnitude_mask<T>;
}

template <std::floating_point T>
STEREOFIELD_INLINE constexpr bool is_nan(T value) noexcept {
  return magnitude_bits(value) > infinity_bits<T>;
}

template <std::floating_point T>
STEREOFIELD_INLINE constexpr bool is_finite(T value) noexcept {
  return magnitude_bits(value) < infinity_bits<T>;
}

/// The absolute value. It calls the C function, since the linker shares C++'s overloads between
/// instruction sets.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr T without_sign(T value) noexcept {
  if (__builtin_is_constant_evaluated()) {
    return value < 0 ? -value : value;
  }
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

/// Whether the magnitude is at most `limit`, which is positive. It is false for NaN.
template <std::floating_point T>
STEREOFIELD_INLINE bool is_within(T value, T limit) noexcept {
  return magnitude_bits(value) <= magnitude_bits(limit);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
