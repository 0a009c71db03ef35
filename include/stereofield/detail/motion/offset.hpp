#pragma once

// The limits of an offset between the channels.

#include <cstddef>

#include "time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr double default_offset_ms = 30;

inline double clamp_offset_ms(double max_delay_ms) noexcept {
  return clamp(max_delay_ms, 0.1_f64, 100);
}

/// The largest offset between the channels that is found or undone, in whole frames.
inline std::size_t offset_reach(double max_delay_ms, double sample_rate) noexcept {
  return maximum(nearest_frames(clamp_offset_ms(max_delay_ms), sample_rate), 1);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
