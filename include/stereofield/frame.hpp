#pragma once

#include "fwd.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// One sample of each channel. For the functions of formulas.hpp, each may be a SIMD vector.
template <Sample T>
struct Frame {
  T left;  ///< The left sample.
  T right; ///< The right sample.

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares both samples.
  STEREOFIELD_INLINE friend bool operator==(const Frame&, const Frame&) = default;
  STEREOFIELD_DETAIL_END_EXACT
};

/// One sample of the mid and of the side.
template <Sample T>
struct MidSideFrame {
  T mid;  ///< What the channels share.
  T side; ///< What they differ by.

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares both samples.
  STEREOFIELD_INLINE friend bool operator==(const MidSideFrame&, const MidSideFrame&) = default;
  STEREOFIELD_DETAIL_END_EXACT
};

/// \cond
template <Sample T>
Frame(T, T) -> Frame<T>;

template <Sample T>
MidSideFrame(T, T) -> MidSideFrame<T>;
/// \endcond

} // namespace stereofield
STEREOFIELD_DETAIL_END
