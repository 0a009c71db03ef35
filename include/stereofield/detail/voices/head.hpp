#pragma once

// The model of a head, for a pan s and an amount h. g is the constant-power gain of one ear.
//
//   ear = g(s) x + (g(s (1 - 0.7 h)) - g(s)) LP(x)
//   the far ear is late by h 640 us (asin|s| + |s|) / (pi/2 + 1), which is Woodworth's formula

#include <array>
#include <concepts>
#include <numbers>

#include "../pan/laws.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr double longest_ear_delay_ms = 0.64_f64;

/// The pole of LP. Sound below it bends around the head.
inline constexpr double head_shadow_hz = 1200;

/// (pi/2 - asin x) / sqrt(1 - x) as a polynomial, from Abramowitz and Stegun, 4.4.46. The first
/// term is exactly pi/2 here, so that the center has no delay.
inline constexpr std::array arcsine_terms{
    std::numbers::pi / 2, -0.2145988016_f64, 0.0889789874_f64, -0.0501743046_f64,
    0.0308918810_f64,     -0.0170881256_f64, 0.0066700901_f64, -0.0012624911_f64};

/// asin(x) for x from 0 to 1, within 1e-7 beside rounding.
template <class P>
STEREOFIELD_INLINE P arcsine(const P& x) noexcept {
  constexpr auto right_angle = static_cast<typename P::Sample>(arcsine_terms[0]);
  return P(right_angle) -
         square_root(P(1) - x) * polynomial<arcsine_terms, arcsine_terms.size()>(x);
}

/// The gains of the bass, which is panned less far than the treble.
template <class P>
STEREOFIELD_INLINE Stereo<P> bass_gains(const P& pan, const P& amount) noexcept {
  return ConstantPower{}(pan * (P(1) - amount * static_cast<typename P::Sample>(0.7_f64)));
}

/// How late each ear is, in the unit of `longest`.
template <class P>
STEREOFIELD_INLINE Stereo<P> ear_delays(const P& pan, const P& longest) noexcept {
  constexpr auto per_path = static_cast<typename P::Sample>(1 / (std::numbers::pi / 2 + 1));
  const P side = magnitude(pan);
  const P delay = (arcsine(side) + side) * (longest * per_path);
  return {select_less(P{}, pan, delay, P{}), select_less(pan, P{}, delay, P{})};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
