#pragma once

// The kernels of `CenterExtractor`, whose header has the formula.

#include <concepts>

#include "../block/streams.hpp"
#include "../motion/glide.hpp"
#include "../pan/laws.hpp"
#include "short_time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A pan's constant-power gains (a, b), scaled so that the larger is 1, and 1 / (a^2 + b^2).
template <class P>
struct Direction {
  Stereo<P> gains;
  P scale;

  STEREOFIELD_INLINE static Direction of(const P& pan) noexcept {
    const Stereo<P> law = ConstantPower{}(pan);
    const P larger = maximum(law.left, law.right);
    const P a = law.left / larger;
    const P b = law.right / larger;
    return {{a, b}, P(1) / (a * a + b * b)};
  }
};

/// A stream of the direction of a pan that is at rest.
template <std::floating_point T>
struct FixedDirection {
  Direction<Scalar<T>> direction;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Direction<P> load(std::size_t /*i*/) const noexcept {
    return {{direction.gains.left.value(), direction.gains.right.value()}, direction.scale.value()};
  }
};

/// A stream of the directions of a pan that glides.
template <std::floating_point T>
struct MovingDirection {
  static constexpr bool compute_bound = true;

  Ramp<T> pans;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Direction<P> load(std::size_t i) const noexcept {
    return Direction<P>::of(pans.template load<P>(i));
  }
};

/// Gives the signal's component along a direction and the one orthogonal to it, in place of the mid
/// and the side.
struct AlongAndAcross {
  static constexpr bool compute_bound = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in,
                                          const Direction<P>& way) const noexcept {
    const Stereo<P> sound = sanitized(in);
    return {(sound.left * way.gains.left + sound.right * way.gains.right) * way.scale,
            (sound.left * way.gains.right - sound.right * way.gains.left) * way.scale};
  }
};

/// Gives M - C for a bin, which is exactly 0 where the side is silent.
template <std::floating_point Real>
struct NotCenter {
  static constexpr bool compute_bound = true;

  Real spread; ///< w^2
  Real strength;
  Real lowest_bin; ///< the low frequency, in bins

  template <class P>
  STEREOFIELD_INLINE ComplexOf<P> operator()(const ComplexOf<P>& mid, const ComplexOf<P>& side,
                                             const Array<P, 3>& powers,
                                             const P& frequency) const noexcept {
    // Shares below the floor count as 0, so that their products stay normal in `float`.
    constexpr double floor = 1e-9_f64;
    const P scale =
        P(1) / maximum(powers[mid_power] + powers[side_power], P(static_cast<Real>(1e-24_f64)));
    const P s = zero_below(powers[side_power] * scale, floor);
    const P c = zero_below(powers[cross_power] * scale, floor);
    const P m = P(1) - s;
    const P h = c * s / (s * s + m * m * spread);
    const P e = maximum(m - h * c, P{});
    const P above_low = clamp(frequency - lowest_bin + static_cast<Real>(0.5), 0, 1);
    return mid - (mid - side * h) * (e / (e + s * strength) * above_low);
  }
};

/// A stream of C, from the delayed M and what was resynthesized.
template <std::floating_point T>
struct CenterStream {
  const T* mid;
  const T* not_center;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return P::load(mid + i) - P::load(not_center + i);
  }
};

/// Gives (a, b) C.
struct PlaceCenter {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& center, const Direction<P>& way) const noexcept {
    return {center * way.gains.left, center * way.gains.right};
  }
};

/// Gives the input minus (a, b) C.
struct RemoveCenter {
  static constexpr bool compute_bound = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& center,
                                          const Direction<P>& way) const noexcept {
    const Stereo<P> sound = sanitized(in);
    const Stereo<P> placed = PlaceCenter{}(center, way);
    return {sound.left - placed.left, sound.right - placed.right};
  }
};

/// Gives the center and the rest, each with its gain.
struct MixCenter {
  static constexpr bool compute_bound = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& center,
                                          const Direction<P>& way, const P& center_gain,
                                          const P& rest_gain) const noexcept {
    const Stereo<P> rest = RemoveCenter{}(in, center, way);
    return sum_of(PlaceCenter{}(center * center_gain, way),
                  {rest.left * rest_gain, rest.right * rest_gain});
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
