#pragma once

#include <vector>

#include "detail/config.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// One point of an automation curve.
struct Breakpoint {
  double seconds; ///< The time, counted from the start of the audio.
  double value;   ///< The setting's value at that time.

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares both numbers exactly.
  friend constexpr bool operator==(const Breakpoint&, const Breakpoint&) = default;
  STEREOFIELD_DETAIL_END_EXACT
};

namespace detail {
/// This avoids `push_back`, because on 32-bit ARM, GCC prints an ABI note for each call that takes
/// an iterator.
inline void add_point(std::vector<Breakpoint>& points, const Breakpoint& point) {
  points.resize(points.size() + 1);
  points.back() = point;
}
} // namespace detail

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
