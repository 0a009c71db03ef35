#pragma once

#include <concepts>

#include "detail/config.hpp"

namespace stereofield {

/// One sample of each channel.
template <std::floating_point T>
struct Frame {
  T left;  ///< The left sample.
  T right; ///< The right sample.

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares both samples.
  STEREOFIELD_INLINE friend constexpr bool operator==(const Frame&, const Frame&) = default;
  STEREOFIELD_DETAIL_END_EXACT
};

/// \cond
template <std::floating_point T>
Frame(T, T) -> Frame<T>;
/// \endcond

} // namespace stereofield
