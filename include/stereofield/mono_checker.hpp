#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <span>

#include "detail/block/driver.hpp"
#include "detail/block/mixer.hpp"
#include "detail/meter/meter.hpp"
#include "frame.hpp"
#include "views.hpp"

namespace stereofield {

template <std::floating_point T>
struct MonoReport {
  T correlation = 0;
  T warning = 0;                 ///< max(0, -correlation), once there is a verdict
  bool has_phase_issues = false; ///< the correlation is below the threshold
};

inline namespace STEREOFIELD_ABI {

/// Tells whether a signal will cancel in mono, from the reading of `CorrelationMeter`.
///
/// A block reports its worst moment, sampled at least eight times a window. A reading that rests on
/// a few frames swings wildly, so at the start and after silence there is no warning or verdict
/// until about half a window of sound has passed.
template <std::floating_point T>
class MonoChecker : public detail::BroadbandMeter<T, MonoChecker<T>> {
public:
  /// -1 to 1, default -0.3.
  void set_threshold(T correlation) noexcept {
    threshold_ = threshold_range.accept(correlation, threshold_);
  }
  [[nodiscard]] T threshold() const noexcept { return threshold_; }

  MonoReport<T> process(Frame<T> frame) noexcept {
    hear(this->sums_of(frame), 1);
    return report(this->sums().correlation(), has_heard_enough());
  }

  template <StereoInput<T> In>
  MonoReport<T> process(In in) noexcept {
    // A power of two, so that stretches fill whole packs.
    const std::size_t eighth =
        std::bit_floor(static_cast<std::size_t>(this->window().frames()) / 8 | 1);
    constexpr Wide no_verdict = 2;
    Wide worst = no_verdict;
    this->each_stretch(in, eighth, [&](auto stream, std::size_t frames) {
      hear(this->sums_of(stream, frames), frames);
      if (has_heard_enough()) {
        worst = detail::minimum(worst, this->sums().correlation());
      }
    });
    return worst < no_verdict ? report(worst, true)
                              : report(this->sums().correlation(), has_heard_enough());
  }

  /// Also writes (L + R) / 2 to `mono`, which may be a channel of `in`. The shorter counts.
  template <StereoInput<T> In>
  MonoReport<T> process(In in, std::span<T> mono) noexcept {
    in.frames = detail::minimum(in.frames, mono.size());
    const MonoReport<T> result = process(in);
    detail::map(in.frames, detail::ToMid{}, detail::ChannelStream<T>{mono.data()},
                detail::reader(in));
    return result;
  }

private:
  friend detail::Meter<T, MonoChecker>;

  using Wide = detail::Wide<T>;
  using Sums = detail::PowerSums<Wide>;

  static constexpr detail::Range<T> threshold_range{-1, 1, static_cast<T>(-0.3L)};

  void clear() noexcept {
    detail::BroadbandMeter<T, MonoChecker>::clear();
    heard_ = 0;
  }

  STEREOFIELD_INLINE void hear(const Sums& stretch, std::size_t frames) noexcept {
    const auto count = static_cast<Wide>(static_cast<int>(frames));
    const Wide power = stretch.energy() / count;
    const Wide past = this->sums().energy();
    // Beside a stretch that is 30 dB louder, what went before was silence.
    if (power * heard_ > past * 1'000 || heard_ < detail::negligible<Wide>) {
      heard_ = 0;
    }
    // And so is a stretch that is 40 dB below what the window still holds.
    const bool sounding = power * static_cast<Wide>(10'000 * this->window().frames()) > past;
    heard_ = heard_ * this->window().decay(frames) + (sounding ? count : 0);
    this->add(stretch, frames);
  }

  [[nodiscard]] STEREOFIELD_INLINE bool has_heard_enough() const noexcept {
    return heard_ >= static_cast<Wide>(0.4 * this->window().frames());
  }

  [[nodiscard]] MonoReport<T> report(Wide reading, bool verdict) const noexcept {
    const auto correlation = static_cast<T>(reading);
    return {correlation, verdict ? detail::maximum(-correlation, 0) : 0,
            verdict && correlation < threshold_};
  }

  Wide heard_ = 0; ///< frames of sound, fading as the sums do
  T threshold_ = threshold_range.initial;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
