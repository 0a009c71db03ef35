#pragma once

#include "../config.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A `double` constant. A plain one would be a `float` under `-fsingle-precision-constant`, which
/// chip vendors' makefiles set. Only a constant that `float` holds exactly may do without this.
constexpr double operator""_f64(long double value) noexcept {
  return static_cast<double>(value);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
