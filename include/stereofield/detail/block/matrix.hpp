#pragma once

// Kernels that apply a 2x2 matrix: left = ll * L + lr * R, right = rl * L + rr * R.

#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// `Gain` is a plain number at rest and a pack in motion.
template <class Gain>
struct Matrix {
  Gain ll;
  Gain lr;
  Gain rl;
  Gain rr;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {in.left * ll + in.right * lr, in.left * rl + in.right * rr};
  }
};

/// A matrix in which neither channel feeds the other.
template <class Gain>
struct Gains {
  Gain left;
  Gain right;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {in.left * left, in.right * right};
  }
};

/// Applies a matrix whose four entries come from streams.
struct ApplyMatrix {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& ll, const P& lr,
                                          const P& rl, const P& rr) const noexcept {
    return Matrix<P>{ll, lr, rl, rr}(in);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
