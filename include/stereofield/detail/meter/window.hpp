#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>

#include "../../averaging.hpp"
#include "../block/streams.hpp"
#include "../motion/setting.hpp"
#include "../motion/time.hpp"
#include "../simd/math.hpp"
#include "measure.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The time constants that a meter takes, in ms.
constexpr Range<double> window_range(double initial) noexcept {
  return {1, 10'000, initial};
}

/// The recurrence s = product + d * s, unrolled: over n frames the old sum fades by d^n, and the
/// product that is k frames old has weight d^k.
template <std::floating_point T>
class Window {
public:
  explicit Window(double ms) noexcept : ms_(ms) { tabulate(); }

  void set_sample_rate(double sample_rate) noexcept {
    sample_rate_ = sample_rate;
    tabulate();
  }

  void set_ms(double ms) noexcept {
    const double accepted = accept(window_range(0), ms, ms_);
    if (!equal(accepted, ms_)) {
      ms_ = accepted;
      tabulate();
    }
  }
  [[nodiscard]] double ms() const noexcept { return ms_; }

  void set_averaging(Averaging mode) noexcept {
    if (mode != averaging_) {
      averaging_ = mode;
      tabulate();
    }
  }
  [[nodiscard]] Averaging averaging() const noexcept { return averaging_; }

  /// The time constant.
  [[nodiscard]] STEREOFIELD_INLINE double frames() const noexcept { return frames_; }

  /// The limit for `decay` and `weights`. It keeps each weight above 2^-6, as `measure` needs.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t longest_stretch() const noexcept {
    return longest_stretch_;
  }

  [[nodiscard]] STEREOFIELD_INLINE Wide<T> decay(std::size_t stretch) const noexcept {
    return decays_[stretch];
  }

  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<const T>
  weights(std::size_t stretch) const noexcept {
    return {weights_.data() + (longest_measure - stretch)};
  }

  /// The sum of `weights(stretch)`.
  [[nodiscard]] Wide<T> total_weight(std::size_t stretch) const noexcept {
    const bool fades = averaging_ == Averaging::window;
    return fades ? quotient_if(fades, 1 - decays_[stretch], 1 - decays_[1])
                 : static_cast<Wide<T>>(stretch);
  }

private:
  void tabulate() noexcept {
    frames_ = ms_to_frames(ms_, sample_rate_);
    longest_stretch_ = minimum(static_cast<std::size_t>(4 * frames_), longest_measure);
    const Wide<T> per_frame =
        averaging_ == Averaging::window ? std::exp(-1 / static_cast<Wide<T>>(frames_)) : 1;
    decays_[0] = 1;
    for (std::size_t age = 0; age < longest_stretch_; ++age) {
      weights_[longest_measure - 1 - age] = static_cast<T>(decays_[age]);
      decays_[age + 1] = decays_[age] * per_frame;
    }
  }

  double ms_;
  double sample_rate_ = default_sample_rate;
  double frames_ = 0;
  Averaging averaging_ = Averaging::window;
  std::size_t longest_stretch_ = 0;
  std::array<Wide<T>, longest_measure + 1> decays_{};
  std::array<T, longest_measure> weights_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
