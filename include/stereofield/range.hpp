#pragma once

#include <concepts>

#include "fwd.hpp"

namespace stereofield {

/// The values that a setting takes, and its default. Each numeric `set_x` has one as `x_range`,
/// from which a plug-in can describe its parameter.
template <std::floating_point T>
struct Range {
  T low;     ///< The least value. A setter clamps to it.
  T high;    ///< The greatest value.
  T initial; ///< The value after construction.
};

} // namespace stereofield
