#pragma once

#include <concepts>

#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// From `dry` at a share of 0 toward `wet`, for a share below 1.
template <class P>
STEREOFIELD_INLINE P blend_partly(const P& dry, const P& wet, const P& share) noexcept {
  return dry + (wet - dry) * share;
}

/// From `dry` at a share of 0 to `wet` at 1. For finite values it is exact at both ends, and
/// wherever the two are equal.
template <class P>
STEREOFIELD_INLINE P blend(const P& dry, const P& wet, const P& share) noexcept {
  return select_less(share, P(1), blend_partly(dry, wet, share), wet);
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

/// Gives the bits of `Blend` for a fixed share below 1.
template <std::floating_point T>
struct BlendPartly {
  T share;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& dry,
                                          const Stereo<P>& wet) const noexcept {
    return {blend_partly<P>(dry.left, wet.left, share),
            blend_partly<P>(dry.right, wet.right, share)};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
