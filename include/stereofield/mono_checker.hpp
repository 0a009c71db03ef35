#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <span>

#include "detail/driver.hpp"
#include "detail/measure.hpp"
#include "detail/power_sums.hpp"
#include "detail/window.hpp"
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
namespace detail {

struct Mid {
  template <class P>
  STEREOFIELD_INLINE P operator()(const Stereo<P>& in) const noexcept {
    return (in.left + in.right) * static_cast<typename P::Sample>(0.5);
  }
};

} // namespace detail

/// Tells whether a signal will cancel in mono, from the reading of `CorrelationMeter`.
///
/// A block reports its worst moment, sampled at least eight times a window. A reading that rests on
/// a few frames swings wildly, so at the start and after silence there is no warning or verdict
/// until about half a window of sound has passed.
template <std::floating_point T>
class MonoChecker {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept {
    const bool valid = window_.prepare(sample_rate);
    if (valid) {
      reset();
    }
    return valid;
  }

  void reset() noexcept {
    running_ = {};
    heard_ = 0;
  }

  /// -1 to 1, default -0.3.
  void set_threshold(T correlation) noexcept {
    threshold_ = threshold_range.accept(correlation, threshold_);
  }
  [[nodiscard]] T threshold() const noexcept { return threshold_; }

  /// 1 to 10000, default 50.
  void set_window_ms(double ms) noexcept { window_.set_ms(ms); }
  [[nodiscard]] double window_ms() const noexcept { return window_.ms(); }

  MonoReport<T> process(Frame<T> frame) noexcept {
    add(Sums::of(detail::sanitized(frame)), 1);
    return report(running_.sums().correlation(), has_heard_enough());
  }

  template <StereoInput<T> In>
  MonoReport<T> process(In in) noexcept {
    // A power of two, so that stretches fill whole packs.
    const std::size_t eighth = std::bit_floor(static_cast<std::size_t>(window_.frames()) / 8 | 1);
    constexpr Wide no_verdict = 2;
    Wide worst = no_verdict;
    detail::for_each_stretch(in, detail::minimum(eighth, window_.longest_stretch()),
                             [&](auto stream, std::size_t frames) {
                               add(detail::measure(frames, stream, window_.weights(frames)),
                                   frames);
                               if (has_heard_enough()) {
                                 worst = detail::minimum(worst, running_.sums().correlation());
                               }
                             });
    return worst < no_verdict ? report(worst, true)
                              : report(running_.sums().correlation(), has_heard_enough());
  }

  /// Also writes (L + R) / 2 to `mono`, which may be a channel of `in`. The shorter counts.
  template <StereoInput<T> In>
  MonoReport<T> process(In in, std::span<T> mono) noexcept {
    in.frames = detail::minimum(in.frames, mono.size());
    const MonoReport<T> result = process(in);
    detail::map(in.frames, detail::Mid{}, detail::ChannelStream<T>{mono.data()},
                detail::reader(in));
    return result;
  }

private:
  using Wide = detail::Wide<T>;
  using Sums = detail::PowerSums<Wide>;

  static constexpr detail::Range<T> threshold_range{-1, 1, static_cast<T>(-0.3L)};

  STEREOFIELD_INLINE void add(const Sums& stretch, std::size_t frames) noexcept {
    const auto count = static_cast<Wide>(static_cast<int>(frames));
    const Wide power = stretch.energy() / count;
    const Wide past = running_.sums().energy();
    // Beside a stretch that is 30 dB louder, what went before was silence.
    if (power * heard_ > past * 1'000 || heard_ < detail::negligible<Wide>) {
      heard_ = 0;
    }
    // And so is a stretch that is 40 dB below what the window still holds.
    const bool sounding = power * static_cast<Wide>(10'000 * window_.frames()) > past;
    heard_ = heard_ * window_.decay(frames) + (sounding ? count : 0);
    running_.add(stretch, window_.decay(frames));
  }

  [[nodiscard]] STEREOFIELD_INLINE bool has_heard_enough() const noexcept {
    return heard_ >= static_cast<Wide>(0.4 * window_.frames());
  }

  [[nodiscard]] MonoReport<T> report(Wide reading, bool verdict) const noexcept {
    const auto correlation = static_cast<T>(reading);
    return {correlation, verdict ? detail::maximum(-correlation, 0) : 0,
            verdict && correlation < threshold_};
  }

  detail::RunningSums<Wide> running_;
  Wide heard_ = 0; ///< frames of sound, fading as the sums do
  T threshold_ = threshold_range.initial;
  detail::Window<T> window_{50};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
