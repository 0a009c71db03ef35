#pragma once

#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// From `dry` at a share of 0 to `wet` at 1. For finite values it is exact at both ends, and
/// wherever the two are equal.
template <class P>
STEREOFIELD_INLINE P blend(const P& dry, const P& wet, const P& share) noexcept {
  return select_less(share, P(1), dry + (wet - dry) * share, wet);
}

/// Blends both channels by the product of the shares.
struct Blend {
  template <class P, class... Share>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& dry, const Stereo<P>& wet,
                                          const Share&... shares) const noexcept {
    const P share = (shares * ...);
    return {blend(dry.left, wet.left, share), blend(dry.right, wet.right, share)};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
