#pragma once

#include <concepts>

#include "time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Holds the sample rate of a processor or a meter. `Owner` derives from this, makes it a friend,
/// and has `apply_sample_rate(rate, more...)`, which resizes and resets.
template <class Owner>
class Preparable {
protected:
  Preparable() noexcept = default;

  [[nodiscard]] STEREOFIELD_INLINE double sample_rate() const noexcept { return sample_rate_; }

  /// Implements `prepare`. `more` is the longest delay, for a class that takes one. An invalid
  /// argument changes nothing, and gives false.
  bool prepare_with(double rate, std::same_as<double> auto... more) {
    if (!is_valid_sample_rate(rate) || (is_nan(more) || ...)) {
      return false;
    }
    sample_rate_ = rate;
    return static_cast<Owner&>(*this).apply_sample_rate(rate, more...);
  }

private:
  double sample_rate_ = default_sample_rate;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
