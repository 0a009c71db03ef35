#pragma once

// Kernels between left/right and mid/side.

#include "frames.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// L + R and L - R, each with a gain. With gains of a half they are the mid and the side.
template <class Gain>
struct SumAndDifference {
  Gain sum;
  Gain difference;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {(in.left + in.right) * sum, (in.left - in.right) * difference};
  }
};

/// The mid in the left channel's place, and the side in the right's.
struct ToMidSide {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    constexpr auto half = static_cast<typename P::Sample>(0.5);
    return SumAndDifference<P>{half, half}(in);
  }
};

/// The same, with a bad frame as silence.
struct CleanMidSide {
  static constexpr bool compute_bound = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return ToMidSide{}(sanitized(in));
  }
};

struct ToMid {
  template <class P>
  STEREOFIELD_INLINE P operator()(const Stereo<P>& in) const noexcept {
    return ToMidSide{}(in).left;
  }
};

template <class P>
STEREOFIELD_INLINE Stereo<P> from_mid_side(const Stereo<P>& in) noexcept {
  return {in.left + in.right, in.left - in.right};
}

/// Adds a signal to the side, where it cancels in mono.
struct AddSide {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& signal,
                                          const P& gain) const noexcept {
    const P side = signal * gain;
    return {in.left + side, in.right - side};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
