#pragma once

#include <concepts>

#include "detail/motion/setting.hpp"
#include "detail/pan/depth.hpp"
#include "detail/pan/laws.hpp"
#include "frame.hpp"
#include "pan_options.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// The gains that `Panner` applies to mono input. `pan` is clamped to -1 to 1, and NaN is the
/// center.
template <std::floating_point T>
[[nodiscard]] constexpr Frame<T> pan_gains(PanLaw law, T pan, Unity unity = Unity::edge) noexcept {
  return detail::PanCurve<T>::of(law, unity)
      .gains_at(detail::accept(detail::pan_range<T>, pan, T{0}));
}

/// Does the same for a `PanDepth`. Its level is clamped, and NaN gives the constant-power law.
template <std::floating_point T>
[[nodiscard]] constexpr Frame<T> pan_gains(PanDepth depth, T pan,
                                           Unity unity = Unity::edge) noexcept {
  if (detail::is_nan(depth.center_db)) {
    return pan_gains(PanLaw::constant_power, pan, unity);
  }
  return detail::curve_of_depth<T>(
             detail::accept(detail::pan_depth_range, depth.center_db, double{0}), unity)
      .gains_at(detail::accept(detail::pan_range<T>, pan, T{0}));
}

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
