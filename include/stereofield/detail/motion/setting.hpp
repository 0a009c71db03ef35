#pragma once

// How a setting's range is applied to what the caller gives.

#include <concepts>
#include <cstddef>

#include "../../range.hpp"
#include "../block/calls.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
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

/// The caller's per-frame values of several settings. A setting without values has a null pointer.
template <std::floating_point T>
struct SettingStreams {
  Array<SettingStream<T>, most_automated> each{};

  /// Calls `visit` with the values of setting `n`, or else with the ramp of its glide.
  STEREOFIELD_INLINE auto with_values_or(std::size_t n, const auto& ramp,
                                         const auto& visit) const noexcept {
    return each[n].values != nullptr ? visit(each[n]) : visit(ramp);
  }

  [[nodiscard]] STEREOFIELD_INLINE SettingStreams from(std::size_t i) const noexcept {
    SettingStreams later = *this;
    for (SettingStream<T>& stream : later.each.at) {
      stream = stream.values != nullptr ? stream.from(i) : stream;
    }
    return later;
  }
};

/// This replaces `SettingStreams` in a call without per-frame values.
struct NoValues {
  STEREOFIELD_INLINE static auto with_values_or(std::size_t /*n*/, const auto& ramp,
                                                const auto& visit) noexcept {
    return visit(ramp);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
