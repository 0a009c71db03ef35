#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <span>

#include "detail/block/driver.hpp"
#include "detail/block/mid_side.hpp"
#include "detail/meter/meter.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// What a `MonoChecker` found.
template <std::floating_point T>
struct MonoReport {
  T correlation = 0;             ///< of a frame, or of a block's worst moment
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
  static constexpr Range<T> threshold_range{-1, 1, static_cast<T>(-0.3L)}; ///< A correlation.

  /// Sets the correlation below which there are phase issues.
  void set_threshold(T correlation) noexcept {
    threshold_ = detail::accept(threshold_range, correlation, threshold_);
  }
  [[nodiscard]] T threshold() const noexcept { return threshold_; } ///< That correlation.

  using detail::BroadbandMeter<T, MonoChecker>::process;

  /// Measures one frame, and reports on it.
  MonoReport<T> process(Frame<T> frame) noexcept {
    const Wide past = this->sums().energy();
    count_sound(this->add(frame), 1, past);
    return report_ = report_on(this->sums().correlation(), has_heard_enough());
  }

  /// Measures a block, and reports its worst moment.
  template <StereoInput<T> In>
  MonoReport<T> process(In in) noexcept {
    mark_block(detail::BlockEdge::start);
    detail::enter(*this, in);
    mark_block(detail::BlockEdge::end);
    return report_ = worst_ < no_verdict
                         ? report_on(worst_, true)
                         : report_on(this->sums().correlation(), has_heard_enough());
  }

  /// \cond
  /// Blocks nest as chains do, and the report covers the outermost.
  void mark_block(detail::BlockEdge edge) noexcept {
    worst_ = open_blocks_ == 0 ? no_verdict : worst_;
    open_blocks_ += edge == detail::BlockEdge::start ? 1 : -1;
  }
  /// \endcond

  /// Also writes (L + R) / 2 to `mono`, which may be a channel of `in`. The shorter counts.
  template <StereoInput<T> In>
  MonoReport<T> process(In in, std::span<T> mono) noexcept {
    in.frames = detail::minimum(in.frames, mono.size());
    const MonoReport<T> result = process(in);
    detail::map(in.frames, detail::ToMid{}, detail::ChannelStream<T>{mono.data()},
                detail::reader<T>(in));
    return result;
  }

  /// What the latest `process` returned. In a chain it covers the whole of the chain's block.
  [[nodiscard]] MonoReport<T> report() const noexcept { return report_; }

private:
  friend detail::Meter<T, MonoChecker>;

  using Wide = detail::Wide<T>;
  using Sums = detail::PowerSums<Wide>;

  static constexpr Wide no_verdict = 2;

  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    // A power of two makes the stretches fill whole packs.
    const std::size_t eighth =
        std::bit_floor(static_cast<std::size_t>(this->window().frames()) / 8 | 1);
    this->each_stretch(frames, in, eighth, [&](auto stream, std::size_t count) {
      const Wide past = this->sums().energy();
      count_sound(this->add(stream, count), count, past);
      if (has_heard_enough()) {
        worst_ = detail::minimum(worst_, this->sums().correlation());
      }
    });
  }

  void clear() noexcept {
    detail::BroadbandMeter<T, MonoChecker>::clear();
    sound_frames_ = 0;
    report_ = {};
  }

  /// `past` is the energy in the window before the stretch.
  STEREOFIELD_INLINE void count_sound(const Sums& stretch, std::size_t frames, Wide past) noexcept {
    const auto count = static_cast<Wide>(static_cast<int>(frames));
    const Wide power = stretch.energy() / count;
    // Beside a stretch that is 30 dB louder, what went before was silence.
    if (power * sound_frames_ > past * 1'000 || sound_frames_ < detail::negligible<Wide>) {
      sound_frames_ = 0;
    }
    // And so is a stretch that is 40 dB below what the window still holds.
    const bool sounding = power * static_cast<Wide>(10'000 * this->window().frames()) > past;
    sound_frames_ = sound_frames_ * this->window().decay(frames) + (sounding ? count : 0);
  }

  [[nodiscard]] STEREOFIELD_INLINE bool has_heard_enough() const noexcept {
    return sound_frames_ >= static_cast<Wide>(static_cast<double>(0.4L) * this->window().frames());
  }

  [[nodiscard]] MonoReport<T> report_on(Wide reading, bool verdict) const noexcept {
    const auto correlation = static_cast<T>(reading);
    return {correlation, verdict ? detail::maximum(-correlation, 0) : 0,
            verdict && correlation < threshold_};
  }

  Wide sound_frames_ = 0;   ///< They fade as the sums do.
  Wide worst_ = no_verdict; ///< the lowest correlation in the latest block
  MonoReport<T> report_{};  ///< The braces avoid a constructor that files with other flags share.
  int open_blocks_ = 0;
  T threshold_ = threshold_range.initial;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
