#pragma once

#include <concepts>
#include <cstddef>

#include "averaging.hpp"
#include "detail/measure.hpp"
#include "detail/power_sums.hpp"
#include "detail/window.hpp"
#include "frame.hpp"
#include "views.hpp"

namespace stereofield {

/// Which channels carry sound. One that is more than 70 dB below the other does not.
enum class Signal { silent, left_only, right_only, both };

inline namespace STEREOFIELD_ABI {

/// How alike the channels are: LR / √(LL * RR), which is +1 for mono and -1 for inverted.
///
/// Each sum follows s = product + d * s, with d = exp(-1 / window in frames). DC counts as signal.
/// A frame with a NaN, an infinity or a sample beyond 2^40 counts as silence. For a verdict on a
/// whole block use `MonoChecker`, and for a reading by octave `BandMeter`.
template <std::floating_point T>
class CorrelationMeter {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept {
    const bool valid = window_.prepare(sample_rate);
    if (valid) {
      reset();
    }
    return valid;
  }

  void reset() noexcept { running_ = {}; }

  /// 1 to 10000, default 50.
  void set_window_ms(double ms) noexcept { window_.set_ms(ms); }
  [[nodiscard]] double window_ms() const noexcept { return window_.ms(); }

  /// The sums carry over: `reset` too for a fresh average.
  void set_averaging(Averaging mode) noexcept { window_.set_averaging(mode); }
  [[nodiscard]] Averaging averaging() const noexcept { return window_.averaging(); }

  STEREOFIELD_INLINE T process(Frame<T> frame) noexcept {
    running_.add(Sums::of(detail::sanitized(frame)), window_.decay(1));
    return correlation();
  }

  /// Returns the reading after the last frame.
  template <StereoInput<T> In>
  T process(In in) noexcept {
    detail::for_each_stretch(in, window_.longest_stretch(), [&](auto stream, std::size_t frames) {
      running_.add(detail::measure(frames, stream, window_.weights(frames)), window_.decay(frames));
    });
    return correlation();
  }

  /// 0 when either channel is silent.
  [[nodiscard]] STEREOFIELD_INLINE T correlation() const noexcept {
    return static_cast<T>(running_.sums().correlation());
  }

  /// Right over left, limited to ±120.
  [[nodiscard]] T balance_db() const noexcept {
    return static_cast<T>(running_.sums().balance_db());
  }

  /// Mean channel power over the mid's: 0 for mono, 3.01 for uncorrelated, at most 120.
  [[nodiscard]] T mono_loss_db() const noexcept {
    return static_cast<T>(running_.sums().mono_loss_db());
  }

  [[nodiscard]] Signal signal() const noexcept {
    const Sums& sums = running_.sums();
    const bool left = sums.ll > detail::maximum(Sums::silence, sums.rr / 10'000'000);
    const bool right = sums.rr > detail::maximum(Sums::silence, sums.ll / 10'000'000);
    if (left) {
      return right ? Signal::both : Signal::left_only;
    }
    return right ? Signal::right_only : Signal::silent;
  }

private:
  using Sums = detail::PowerSums<detail::Wide<T>>;

  detail::RunningSums<detail::Wide<T>> running_;
  detail::Window<T> window_{50};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
