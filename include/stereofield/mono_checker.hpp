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
  T correlation = 0;             ///< After a frame, or the lowest within a block.
  T warning = 0;                 ///< max(0, -correlation), once there was enough sound.
  bool has_phase_issues = false; ///< The correlation is below the threshold.
};

inline namespace STEREOFIELD_ABI {

/// Tells whether a signal will cancel in mono, from the reading of `CorrelationMeter`.
///
/// For a block it reports the lowest correlation, which it checks at least eight times in each
/// window. A correlation over only a few frames is unreliable. So at the start and after silence,
/// it gives no warning until about half a window of sound has passed. See docs/meters.md.
template <std::floating_point T>
class MonoChecker : public detail::BroadbandMeter<T, MonoChecker<T>> {
public:
  static constexpr Range<T> threshold_range{-1, 1, static_cast<T>(-0.3L)}; ///< A correlation.

  /// Sets the correlation below which there are phase issues.
  void set_threshold(T correlation) noexcept {
    threshold_ = detail::accept(threshold_range, correlation, threshold_);
  }
  /// The correlation below which there are phase issues.
  [[nodiscard]] T threshold() const noexcept { return threshold_; }

  using detail::BroadbandMeter<T, MonoChecker>::process;

  /// Measures one frame, and reports on it.
  MonoReport<T> process(Frame<T> frame) noexcept {
    const Wide past = this->sums().energy();
    count_sound(this->add(frame), 1, past);
    return report_ = report_on(this->sums().correlation(), has_heard_enough());
  }

  /// Measures a block, and reports its lowest correlation.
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
  /// A chain marks the start and the end of its block, and the report covers the outermost pair.
  void mark_block(detail::BlockEdge edge) noexcept {
    worst_ = open_blocks_ == 0 ? no_verdict : worst_;
    open_blocks_ += edge == detail::BlockEdge::start ? 1 : -1;
  }
  /// \endcond

  /// Also writes (L + R) / 2 to `mono`, which may be a channel of `in`. It stops at the end of the
  /// shorter buffer.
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
    // When the level jumps by 30 dB, all that came before counts as silence.
    if (power * sound_frames_ > past * 1'000 || sound_frames_ < detail::negligible<Wide>) {
      sound_frames_ = 0;
    }
    // So do frames that are 40 dB below the energy that is still in the window.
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

  Wide sound_frames_ = 0;   ///< The count of frames with sound. It decays as the sums do.
  Wide worst_ = no_verdict; ///< the lowest correlation in the latest block
  MonoReport<T> report_{};  ///< The braces avoid a constructor that files with other flags share.
  int open_blocks_ = 0;
  T threshold_ = threshold_range.initial;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
