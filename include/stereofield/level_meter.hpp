#pragma once

#include <concepts>
#include <cstddef>

#include "averaging.hpp"
#include "decibels.hpp"
#include "detail/meter/level_sums.hpp"
#include "detail/meter/meter.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// One signal's level, in dBFS. A full-scale sine has an RMS level of -3.01 and a peak of 0.
template <std::floating_point T>
struct Level {
  T rms_db = -200;  ///< The RMS level over the window, and -200 in silence.
  T peak_db = -200; ///< The highest sample, less its decay since then.
};

/// What a `LevelMeter` reads. It is a plain value that `Snapshot` can carry.
template <std::floating_point T>
struct Levels {
  Level<T> left;  ///< The level of the left channel.
  Level<T> right; ///< The level of the right channel.
  Level<T> mid;   ///< The level of (L + R) / 2.
  Level<T> side;  ///< The level of (L - R) / 2.
};

inline namespace STEREOFIELD_ABI {

/// Measures the RMS and the peak level of the left, the right, the mid and the side.
///
/// It sees every sample's peak, but not peaks between samples. The block size changes a reading by
/// at most 0.2 dB. A NaN, an infinity or a sample beyond 2^40 counts as silence in its own channel.
/// See docs/meters.md.
template <std::floating_point T>
class LevelMeter : public detail::WindowedMeter<T, LevelMeter<T>> {
  using Base = detail::WindowedMeter<T, LevelMeter>;

public:
  /// The time constant of the RMS: 1 to 10000 ms, and 300 by default.
  static constexpr Range<double> window_ms_range = detail::window_range(300);
  /// How fast a peak falls. The default is 20 dB in 1.7 s.
  static constexpr Range<double> fall_db_per_second_range{0, 1000, static_cast<double>(11.8L)};

  /// Starts in silence.
  LevelMeter() noexcept : Base(window_ms_range.initial) { set_sample_rate(this->sample_rate()); }

  /// Chooses between a moving and an overall RMS. Call `reset` too, to start a fresh one.
  using Base::set_averaging;

  /// The averaging mode, which is `Averaging::window` by default.
  using Base::averaging;

  /// Sets how fast a peak falls. At 0 it holds until `reset`.
  void set_fall_db_per_second(double db) noexcept {
    fall_db_per_second_ = detail::accept(fall_db_per_second_range, db, fall_db_per_second_);
    fall_ = detail::PeakFall(fall_db_per_second_ / this->sample_rate());
  }
  /// How fast a peak falls.
  [[nodiscard]] double fall_db_per_second() const noexcept { return fall_db_per_second_; }

  using Base::process;

  /// Measures one frame.
  void process(Frame<T> frame) noexcept { add(detail::measure(frame, detail::ForLevels{}), 1); }

  /// Measures a block, and returns its length in frames.
  template <StereoInput<T> In>
  std::size_t process(In in) noexcept {
    return detail::enter(*this, in);
  }

  /// The present readings.
  [[nodiscard]] Levels<T> levels() const noexcept {
    const auto level = [&](Wide sum, std::size_t signal, Wide scale) {
      return Level<T>{static_cast<T>(detail::power_db(sum * scale / detail::maximum(weight_, 1))),
                      static_cast<T>(detail::power_db(peaks_[signal] * scale))};
    };
    constexpr auto quarter = static_cast<Wide>(0.25);
    return {level(channels_.sums().ll, 0, 1), level(channels_.sums().rr, 1, 1),
            level(mid_side_.sums().ll, 2, quarter), level(mid_side_.sums().rr, 3, quarter)};
  }

private:
  friend detail::Meter<T, LevelMeter>;

  using Wide = detail::Wide<T>;

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    this->each_stretch(frames, in, fall_.longest_stretch(), [&](auto stream, std::size_t count) {
      add(detail::measure(count, stream, this->window().weights(count), detail::ForLevels{}),
          count);
    });
  }

  STEREOFIELD_INLINE void add(const detail::LevelSums<Wide>& stretch, std::size_t frames) noexcept {
    const Wide decay = this->window().decay(frames);
    channels_.add({stretch.sums[0], stretch.sums[1]}, decay);
    mid_side_.add({stretch.sums[2], stretch.sums[3]}, decay);
    weight_ = weight_ * decay + this->window().total_weight(frames);
    const auto kept = static_cast<Wide>(fall_.over(frames));
    for (std::size_t n = 0; n < 4; ++n) {
      peaks_[n] = detail::maximum(detail::zero_below(peaks_[n] * kept, static_cast<double>(1e-30L)),
                                  stretch.peaks[n]);
    }
  }

  void set_sample_rate(double rate) noexcept {
    Base::set_sample_rate(rate);
    fall_ = detail::PeakFall(fall_db_per_second_ / rate);
  }

  void clear() noexcept {
    channels_ = mid_side_ = {};
    peaks_ = {};
    weight_ = 0;
  }

  detail::RunningSums<Wide> channels_;
  detail::RunningSums<Wide> mid_side_; ///< of L + R and L - R
  detail::Array<Wide, 4> peaks_{};     ///< squared
  /// The sum of the weights so far. Dividing by it makes levels right from the first frame.
  Wide weight_ = 0;
  double fall_db_per_second_ = fall_db_per_second_range.initial;
  detail::PeakFall fall_{0};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
