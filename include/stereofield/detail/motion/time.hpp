#pragma once

// Sample rates, and times in frames.

#include <cstddef>

#include "../../range.hpp"
#include "../simd/math.hpp"
#include "setting.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr Range<double> glide_time_range{0, 10'000, 0};

/// The crossfade time of a class's switches. It is the glide time until `set` is called.
class CrossfadeTime {
public:
  void set(double ms) noexcept {
    is_own_ = is_own_ || !is_nan(ms);
    own_ms_ = accept(glide_time_range, ms, own_ms_);
  }
  [[nodiscard]] bool is_own() const noexcept { return is_own_; }
  [[nodiscard]] double ms(double glide_ms) const noexcept { return is_own_ ? own_ms_ : glide_ms; }

private:
  double own_ms_ = 0;
  bool is_own_ = false;
};

inline constexpr double default_sample_rate = 48'000;

inline bool is_valid_sample_rate(double rate) noexcept {
  return is_finite(rate) && rate >= 1'000 && rate <= 1'536'000;
}

inline double ms_to_frames(double ms, double sample_rate) noexcept {
  return ms * sample_rate / 1000;
}

inline std::size_t nearest_frames(double ms, double sample_rate) noexcept {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and spares a libm call
  return static_cast<std::size_t>(ms_to_frames(ms, sample_rate) + 0.5_f64);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
