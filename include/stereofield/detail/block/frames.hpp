#pragma once

// Helpers for frames, alone or in packs. A frame is bad if a sample is NaN, infinite or above 2^40.

#include <concepts>

#include "../../frame.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
STEREOFIELD_INLINE constexpr Frame<T> to_frame(const Stereo<Scalar<T>>& stereo) noexcept {
  return {stereo.left.value(), stereo.right.value()};
}

template <std::floating_point T>
STEREOFIELD_INLINE constexpr Stereo<Scalar<T>> to_stereo(Frame<T> frame) noexcept {
  return {frame.left, frame.right};
}

template <class P>
STEREOFIELD_INLINE Stereo<P> sum_of(const Stereo<P>& a, const Stereo<P>& b) noexcept {
  return {a.left + b.left, a.right + b.right};
}

/// A larger sample, like NaN, would poison a filter or a sum. Its frame counts as silence.
inline constexpr float loudest_sample = 0x1p40F;

template <std::floating_point T>
STEREOFIELD_INLINE bool is_valid_frame(Frame<T> frame) noexcept {
  constexpr auto limit = static_cast<T>(loudest_sample);
  return is_within(frame.left, limit) && is_within(frame.right, limit);
}

template <std::floating_point T>
STEREOFIELD_INLINE Frame<Wide<T>> sanitized(Frame<T> frame) noexcept {
  if (is_valid_frame(frame)) [[likely]] {
    return {static_cast<Wide<T>>(frame.left), static_cast<Wide<T>>(frame.right)};
  }
  return {0, 0};
}

template <OwnPack P>
STEREOFIELD_INLINE Stereo<P> sanitized(const Stereo<P>& in) noexcept {
  using T = typename P::Sample;
  if constexpr (std::same_as<P, Scalar<T>>) {
    return is_valid_frame(to_frame(in)) ? in : Stereo<P>{P{}, P{}};
  } else {
    constexpr T epsilon = epsilon_of<T>;
    const P beyond = static_cast<T>(loudest_sample) * (1 + epsilon);
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    const Stereo<P> size{magnitude(replace_nan(in.left, beyond)),
                         magnitude(replace_nan(in.right, beyond))};
#else
    const Stereo<P> size{magnitude(in.left), magnitude(in.right)}; // NaN is not less than anything
#endif
    const P worst = select_less(size.left, beyond, size.right, beyond);
    return {select_less(worst, beyond, in.left, P{}), select_less(worst, beyond, in.right, P{})};
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
