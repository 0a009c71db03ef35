#pragma once

// How a setting's range is applied to what the caller gives.

#include <concepts>
#include <cstddef>

#include "../../range.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What every setter does: it clamps, and keeps `present` when it is given NaN.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr T accept(const Range<T>& range, T value, T present) noexcept {
#ifndef STEREOFIELD_DETAIL_FAST_MATH
  if (range.low < value && value <= range.high) [[likely]] { // NaN is in no range
    return value;
  }
#endif
  return is_nan(value) ? present : clamp(value, range.low, range.high);
}

/// The caller's per-frame values of a setting: clamped, with the default for NaN.
template <std::floating_point T>
struct SettingStream {
  static constexpr bool compute_bound = true;

  const T* values;
  const Range<T>* range; ///< As a pointer, it lets the stream cross a call in registers.

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return clamp(replace_nan(P::load(values + i), P(range->initial)), range->low, range->high);
  }
  [[nodiscard]] STEREOFIELD_INLINE SettingStream from(std::size_t i) const noexcept {
    return {values + i, range};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
