#pragma once

/// \file
/// The library's math as stateless functions, for your own loop, smoothing or SIMD type.
///
/// `V` is a floating-point type or a SIMD vector of one. Arguments are clamped to their range, and
/// a plain number that is NaN gives the neutral setting. What is called exact holds for finite
/// input, with or without fused multiply-add, though a zero may change its sign. The bounds are for
/// samples from -1 to 1. Use the classes for glides, and for the same bits on every platform. See
/// docs/formulas.md.

#include <type_traits>

#include "detail/simd/sample.hpp"
#include "detail/simd/sine.hpp"
#include "frame.hpp"
#include "pan_options.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

namespace detail {

/// The curve g(x) of a pan law, for x from 0 to 1. `sine` is sin(pi x/2).
template <PanLaw Law, Sample V>
STEREOFIELD_INLINE constexpr V pan_curve(const V& x, [[maybe_unused]] const V& sine) noexcept {
  if constexpr (Law == PanLaw::constant_power) {
    return sine;
  } else if constexpr (Law == PanLaw::constant_power_4_5db) {
    return (x + sine) * splat<V>(one_half<V>);
  } else if constexpr (Law == PanLaw::sine_4_5db) {
    return sine * detail::root(sine);
  } else if constexpr (Law == PanLaw::sine_6db) {
    return sine * sine;
  } else if constexpr (Law == PanLaw::square_root_3db) {
    return detail::root(x);
  } else if constexpr (Law == PanLaw::square_root_4_5db) {
    return detail::root<V>(x * detail::root(x));
  } else {
    static_assert(Law == PanLaw::linear || Law == PanLaw::constant_power_6db);
    return x;
  }
}

/// Both gains of a pan that is in range. `sines` are its constant-power gains, which a glide can
/// work out for less than the formula costs.
template <PanLaw Law, Sample V>
STEREOFIELD_INLINE constexpr Frame<V> law_gains(const V& pan,
                                                [[maybe_unused]] const Frame<V>& sines) noexcept {
  if constexpr (Law == PanLaw::balanced) {
    return {at_most_one<V>(splat<V>(1) - pan), at_most_one<V>(splat<V>(1) + pan)};
  } else {
    const Frame<V> x = detail::shares_apart(pan);
    return {pan_curve<Law>(x.left, sines.left), pan_curve<Law>(x.right, sines.right)};
  }
}

/// Rotates a frame by the angle that has this cosine and sine.
template <Sample V>
STEREOFIELD_INLINE constexpr Frame<V> rotated_by(const Frame<V>& in, const V& cosine,
                                                 const V& sine) noexcept {
  return {in.left * cosine - in.right * sine, in.left * sine + in.right * cosine};
}

} // namespace detail

/// The left and right gains of a mono signal at `pan`, from -1 (left) to 1 (right):
///
///     left = g((1 - pan) / 2)
///     right = g((1 + pan) / 2)
///
/// `PanLaw` lists each curve g, and `PanLaw::balanced` is also the balance of a stereo signal. A
/// hard pan gives exactly 1 and 0, the center gives two equal gains, and no gain is outside 0 to 1.
/// The first four laws are within 1 epsilon of g, and the others within 2. With `constant_power`,
/// left^2 + right^2 is within 2 epsilon of 1. The three laws that take a square root need a `sqrt`
/// for `V`, and may not work at compile time.
template <PanLaw Law, Sample V>
[[nodiscard]] STEREOFIELD_INLINE constexpr Frame<V> pan_gains(const V& pan) noexcept {
  const V position = detail::limited(pan, 1);
  return detail::law_gains<Law>(position, detail::pan_sines(position));
}

/// Encodes left and right as mid and side:
///
///     mid = (left + right) / 2
///     side = (left - right) / 2
///
/// Each is rounded once. Mono input gives itself as the mid, and a side of exactly 0.
template <Sample V>
[[nodiscard]] STEREOFIELD_INLINE constexpr MidSideFrame<V>
to_mid_side(const Frame<V>& in) noexcept {
  const V half = detail::splat<V>(detail::one_half<V>);
  return {(in.left + in.right) * half, (in.left - in.right) * half};
}

/// Decodes mid and side to left and right:
///
///     left = mid + side
///     right = mid - side
///
/// A round trip is exact for 16- and 24-bit PCM values, and else within 3 epsilon of the larger
/// input.
template <Sample V>
[[nodiscard]] STEREOFIELD_INLINE constexpr Frame<V>
from_mid_side(const MidSideFrame<V>& in) noexcept {
  return {in.mid + in.side, in.mid - in.side};
}

/// Narrows or widens a frame, with `width` from 0 (mono) to 2 (twice the side):
///
///     left = mid + width * side
///     right = mid - width * side
///
/// Width 1 returns the input exactly, and width 0 gives two equal channels. The result is within 3
/// epsilon, so mono input passes within rounding. `StereoWidth` passes it exactly.
template <Sample V>
[[nodiscard]] STEREOFIELD_INLINE constexpr Frame<V>
with_width(const Frame<V>& in, const std::type_identity_t<V>& width) noexcept {
  // A trip through mid and side would round at width 1, so this is width * in + (1 - width) * mid.
  const V one = detail::splat<V>(1);
  const V narrowing = detail::limited<V>(one - width, 1);
  const V to_both = narrowing * detail::splat<V>(detail::one_half<V>);
  const V common = in.left * to_both + in.right * to_both;
  const V kept = one - narrowing;
  return {in.left * kept + common, in.right * kept + common};
}

/// Rotates a frame by `degrees`, from -180 to 180. At 45, the center moves hard right.
///
///     left = left * cos(a) - right * sin(a)
///     right = left * sin(a) + right * cos(a)
///
/// A multiple of 90 degrees is an exact swap or change of sign. The result is within 3 epsilon, and
/// its power within 6 epsilon of the input's.
template <Sample V>
[[nodiscard]] STEREOFIELD_INLINE constexpr Frame<V>
rotated(const Frame<V>& in, const std::type_identity_t<V>& degrees) noexcept {
  const detail::CosineSine<V> angle = detail::cosine_sine_of_degrees(detail::limited(degrees, 180));
  return detail::rotated_by(in, angle.cosine, angle.sine);
}

} // namespace stereofield::inline STEREOFIELD_ABI
