#pragma once

#include <concepts>
#include <cstddef>

#include "../../range.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What every setter does: it clamps, and keeps `present` when it is given NaN.
template <std::floating_point T>
STEREOFIELD_INLINE T accept(const Range<T>& range, T value, T present) noexcept {
  return is_nan(value) ? present : clamp(value, range.low, range.high);
}

template <std::floating_point T>
constexpr Range<Wide<T>> widened(const Range<T>& range) noexcept {
  return {static_cast<Wide<T>>(range.low), static_cast<Wide<T>>(range.high),
          static_cast<Wide<T>>(range.initial)};
}

/// The caller's per-frame values of a setting: clamped, with the default for NaN.
template <std::floating_point T>
struct SettingStream {
  static constexpr bool long_formula = true;

  const T* values;
  Range<T> range;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return clamp(replace_nan(P::load(values + i), P(range.initial)), range.low, range.high);
  }
  [[nodiscard]] STEREOFIELD_INLINE SettingStream from(std::size_t i) const noexcept {
    return {values + i, range};
  }
};

inline constexpr Range<double> glide_time_range{0, 10'000, 0};

inline constexpr double default_sample_rate = 48'000;

inline bool is_valid_sample_rate(double rate) noexcept {
  return is_finite(rate) && rate >= 1'000 && rate <= 1'536'000;
}

inline double ms_to_frames(double ms, double sample_rate) noexcept {
  return ms * sample_rate / 1000;
}

inline std::size_t nearest_frames(double ms, double sample_rate) noexcept {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and spares a libm call
  return static_cast<std::size_t>(ms_to_frames(ms, sample_rate) + 0.5);
}

inline constexpr double default_offset_ms = 30;

inline double clamp_offset_ms(double max_delay_ms) noexcept {
  return clamp(max_delay_ms, 0.1, 100);
}

/// The largest offset between the channels that is found or undone, in whole frames.
inline std::size_t offset_reach(double max_delay_ms, double sample_rate) noexcept {
  return maximum(nearest_frames(clamp_offset_ms(max_delay_ms), sample_rate), 1);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
