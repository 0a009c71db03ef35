#pragma once

// Small functions that take plain numbers and packs alike. They stand in for the standard ones,
// which take no packs, clash with <windows.h>, and are shared between files with different flags.

#include <concepts>
#include <type_traits>

#include "../frame.hpp"
#include "config.hpp"
#include "simd/float_bits.hpp"
#include "simd/portable_pack.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Number>
  requires std::is_arithmetic_v<Number>
STEREOFIELD_INLINE constexpr Number select_less(Number a, Number b, Number then,
                                                Number otherwise) noexcept {
  return a < b ? then : otherwise;
}

template <class P>
STEREOFIELD_INLINE constexpr P minimum(const P& a, const std::type_identity_t<P>& b) noexcept {
  return select_less(a, b, a, b);
}

template <class P>
STEREOFIELD_INLINE constexpr P maximum(const P& a, const std::type_identity_t<P>& b) noexcept {
  return select_less(b, a, a, b);
}

template <class P>
STEREOFIELD_INLINE constexpr P clamp(const P& value, const std::type_identity_t<P>& low,
                                     const std::type_identity_t<P>& high) noexcept {
  return minimum(maximum(value, low), high);
}

/// `value`, negated where `sign` is below zero.
template <class P>
STEREOFIELD_INLINE P flip_sign(const P& value, const std::type_identity_t<P>& sign) noexcept {
  return select_less(sign, P{}, -value, value);
}

template <class P>
STEREOFIELD_INLINE P magnitude(const P& value) noexcept {
  return flip_sign(value, value);
}

/// State below this (-400 dB) becomes zero, long before it could turn subnormal and slow.
template <std::floating_point T>
inline constexpr T negligible = static_cast<T>(1e-20L);

/// Silence in place of a frame that would poison a filter or a sum: NaN, or beyond 2^40.
template <std::floating_point T>
STEREOFIELD_INLINE Frame<Wide<T>> sanitized(Frame<T> frame) noexcept {
  constexpr auto limit = static_cast<T>(0x1p40);
  if (is_within(frame.left, limit) && is_within(frame.right, limit)) [[likely]] {
    return {static_cast<Wide<T>>(frame.left), static_cast<Wide<T>>(frame.right)};
  }
  return {0, 0};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
