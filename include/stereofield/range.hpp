#pragma once

#include <concepts>

#include "fwd.hpp"

namespace stereofield {

/// The values that a setting takes, and its default. Each numeric `set_x` has one as `x_range`,
/// from which a plug-in can describe its parameter.
template <std::floating_point T>
struct Range {
  T low;  ///< The least value. A setter clamps to it.
  T high; ///< The greatest value.
  /// The default. `MultibandWidth::crossover_hz_range` has that of the lowest crossover only, and
  /// `crossover_hz_range_of` each one's own.
  T initial;
};

} // namespace stereofield
