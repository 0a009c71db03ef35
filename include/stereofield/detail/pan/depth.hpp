#pragma once

// From a `PanDepth` to its curve.

#include <concepts>
#include <numbers>

#include "../../decibels.hpp"
#include "../../range.hpp"
#include "laws.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// From the center of the linear law to 0 dB. The default is that of the constant-power law.
inline constexpr Range<double> pan_depth_range{-6.020599913279624_f64, 0, -3.010299956639812_f64};

/// `center_db` must be in that range.
template <std::floating_point T>
constexpr PanCurve<T> curve_of_depth(double center_db, Unity unity) noexcept {
  constexpr double rise_of_sine = (std::numbers::sqrt2 - 1) / 2; // above the line, at the center
  const double rise = center_db > pan_depth_range.low ? gain_from_db(center_db) - 0.5_f64 : 0;
  // These are halfway between the centers of the classic laws.
  const PanLaw nearest = center_db < -5.2031_f64   ? PanLaw::linear
                         : center_db < -3.6980_f64 ? PanLaw::constant_power_4_5db
                                                   : PanLaw::constant_power;
  return {static_cast<T>(maximum(rise, 0) / rise_of_sine), nearest, unity};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
