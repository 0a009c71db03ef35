#pragma once

// Kernels between left/right and mid/side.

#include "../../formulas.hpp"
#include "frames.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// These two kernels have the mid in the left channel's place, and the side in the right's.
struct ToMidSide {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    const MidSideFrame<P> out = to_mid_side(in);
    return {out.mid, out.side};
  }
};

struct FromMidSide {
  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return from_mid_side<P>({in.left, in.right});
  }
};

/// L + R and L - R, each with a gain. With gains of a half they are the mid and the side.
template <class Gain>
struct SumAndDifference {
  Gain sum;
  Gain difference;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    const Stereo<P> both = FromMidSide{}(in); // decoding is a plain sum and difference
    return {both.left * sum, both.right * difference};
  }
};

/// `ToMidSide`, with a bad frame as silence.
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
    return to_mid_side(in).mid;
  }
};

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
STEREOFIELD_DETAIL_END
