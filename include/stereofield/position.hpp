#pragma once

#include <concepts>

#include "detail/motion/setting.hpp"
#include "fwd.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// Where a sound is, seen from the listener, in any one unit of length.
template <std::floating_point T>
struct Position {
  T right = 0; ///< Below 0 is to the left.
  T ahead = 0; ///< Below 0 is behind.
  T up = 0;    ///< Below 0 is underneath.
};

/// How a sound gets quieter with distance.
template <std::floating_point T>
struct Falloff {
  T radius = 1;  ///< Within it the gain is 1, and the pan shrinks toward the center.
  T rolloff = 1; ///< At 1 the gain halves with each doubling of the distance. At 0 it stays 1.
};

/// The two settings that place a voice.
template <std::floating_point T>
struct PanAndGain {
  T pan;  ///< From -1 to 1: the sine of the azimuth.
  T gain; ///< From 0 to 1.
};

inline namespace STEREOFIELD_ABI {

/// Gives the pan and the gain for a sound at a position. With d = max(distance, radius), the pan is
/// right / d and the gain is radius / (radius + rolloff (d - radius)). Both are continuous as a
/// sound passes through the listener.
///
/// A position that is not finite gives a gain of 0. A radius or a rolloff below 0 acts as 0, and
/// NaN as the default. See docs/voices.md.
template <std::floating_point T>
[[nodiscard]] PanAndGain<T> pan_and_gain(const Position<T>& position,
                                         const Falloff<T>& falloff = {}) noexcept {
  using detail::is_finite, detail::magnitude, detail::maximum, detail::minimum;
  using Real = detail::Scalar<T>;
  if (!is_finite(position.right) || !is_finite(position.ahead) || !is_finite(position.up)) {
    return {0, 0};
  }
  constexpr T largest = detail::largest_of<T>;
  constexpr T least = detail::negligible<T>;
  const Real radius = detail::accept<T>({least, largest, 1}, falloff.radius, 1);
  const Real rolloff = detail::accept<T>({0, largest, 1}, falloff.rolloff, 1);

  // Lengths are in units of the longest one, so that their squares cannot overflow.
  const Real unit = maximum(maximum(magnitude(position.right), magnitude(position.ahead)),
                            maximum(magnitude(position.up), radius.value()));
  const Real right = position.right / unit;
  const Real ahead = position.ahead / unit;
  const Real up = position.up / unit;
  const Real reach = maximum(radius / unit, least);
  const Real distance = maximum(square_root(right * right + ahead * ahead + up * up), reach);
  const Real gain = reach / minimum(reach + rolloff * (distance - reach), largest);
  return {(right / distance).value(), gain.value()};
}

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
