#pragma once

#include <concepts>

#include "detail/motion/setting.hpp"
#include "detail/pan/laws.hpp"
#include "frame.hpp"
#include "pan_options.hpp"
#include "views.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// The gains that `Panner` applies to mono input. `pan` is clamped to -1 to 1, and NaN is the
/// center.
template <std::floating_point T>
[[nodiscard]] constexpr Frame<T> pan_gains(PanLaw law, T pan, Unity unity = Unity::edge) noexcept {
  return detail::PanCurve{law, unity}.gains_at(detail::accept(detail::pan_range<T>, pan, T{0}));
}

} // namespace stereofield::inline STEREOFIELD_ABI
