#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "detail/meter/meter.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// What was found in a `Segment`.
enum class SegmentKind {
  out_of_phase, ///< starts below a correlation of -0.4, and lasts while below -0.2
  mono,         ///< starts above 0.995, and lasts while above 0.98
  left_only,    ///< starts with the right 40 dB down, and lasts while it is 34 dB down
  right_only,   ///< the mirror of `left_only`
};

/// A span of time that a `PhaseLog` reports.
struct Segment {
  SegmentKind kind;         ///< What was found.
  std::int64_t first_frame; ///< The start, counted from `prepare`, `reset` or `finish`.
  std::int64_t frames;      ///< The length.

  /// Compares all members.
  friend constexpr bool operator==(const Segment&, const Segment&) = default;
};

inline namespace STEREOFIELD_ABI {

/// Lists the passages of a signal that are out of phase, mono, or on one channel only.
///
/// Every 10 ms it judges the last 50 ms with equal weights, so a segment's start and end depend on
/// neither the level nor the block size. Sound below -80 dBFS is silence. That is not reported, and
/// a pause of under 250 ms does not end a segment. A segment is reported once it has ended, from
/// within `process` or `finish`. `reset` discards an unfinished one. See docs/meters.md.
template <std::floating_point T>
class PhaseLog : public detail::Meter<T, PhaseLog<T>> {
public:
  static constexpr Range<double> min_duration_ms_range{0, 3'600'000, 500}; ///< Up to one hour.

  /// Sets the length below which a segment is dropped.
  void set_min_duration_ms(double ms) noexcept {
    min_duration_ms_ = detail::accept(min_duration_ms_range, ms, min_duration_ms_);
  }
  /// The length below which a segment is dropped.
  [[nodiscard]] double min_duration_ms() const noexcept { return min_duration_ms_; }

  /// Sets whether each channel is measured without its DC offset.
  void set_remove_dc(bool on) noexcept { remove_dc_ = on; }
  [[nodiscard]] bool remove_dc() const noexcept { return remove_dc_; } ///< False by default.

  using detail::Meter<T, PhaseLog>::process;

  /// Measures a block, calls `on_segment` for each segment that ends in it, and returns its length
  /// in frames.
  template <StereoInput<T> In, std::invocable<Segment> OnSegment>
  std::size_t
  process(In in, OnSegment&& on_segment) noexcept(std::is_nothrow_invocable_v<OnSegment, Segment>) {
    const std::size_t slice = slice_frames();
    for (std::size_t done = 0; done < in.frames;) {
      const std::size_t count = detail::minimum(
          detail::minimum(in.frames - done, slice - state_.filled), detail::longest_measure);
      done += detail::enter(*this, in.subview(done, count));
      state_.frames += static_cast<std::int64_t>(count);
      state_.filled += count;
      if (state_.filled == slice) {
        judge(on_segment);
      }
    }
    return in.frames;
  }

  /// Does the same for one frame.
  template <std::invocable<Segment> OnSegment>
  void process(Frame<T> frame,
               OnSegment&& on_segment) noexcept(std::is_nothrow_invocable_v<OnSegment, Segment>) {
    process(Planar{&frame.left, &frame.right, 1}, on_segment);
  }

  /// Ends the stream: reports the open segment, then resets.
  template <std::invocable<Segment> OnSegment>
  void finish(OnSegment&& on_segment) noexcept(std::is_nothrow_invocable_v<OnSegment, Segment>) {
    if (state_.filled > 0) {
      judge(on_segment);
    }
    if (state_.silent_slices == 0) {
      state_.segment.frames = state_.frames - state_.segment.first_frame;
    }
    close(on_segment);
    this->reset();
  }

private:
  friend detail::Meter<T, PhaseLog>;

  using Wide = detail::Wide<T>;
  using Sums = detail::PowerSums<Wide>;
  using Moments = detail::Moments<Wide>;

  static constexpr std::size_t window_slices = 5;
  static constexpr std::size_t longest_pause_slices = 20; ///< the window spans another 50 ms

  struct State {
    std::array<Moments, window_slices>
        slices{}; ///< Their means have no weight unless DC is removed.
    detail::OffsetFollower<Wide> follower;
    std::size_t newest = 0;
    std::size_t filled = 0; ///< frames in the newest slice
    std::size_t silent_slices = 0;
    std::int64_t frames = 0;
    std::int64_t judged = 0; ///< the frame up to which there is a verdict
    Segment segment{};
    bool open = false;
  };

  void clear() noexcept { state_ = {}; }

  /// The frames lie within one slice.
  STEREOFIELD_INLINE void listen(std::size_t frames, auto in) noexcept {
    Moments& slice = state_.slices[state_.newest];
    if (remove_dc_) [[unlikely]] {
      detail::as_planar(frames, in, [&](std::size_t count, detail::PlanarStream<const T> planar) {
        slice = slice + detail::moments_of(count, planar, detail::EqualWeights{});
      });
    } else {
      slice.sums =
          slice.sums + detail::measure(frames, in, detail::EqualWeights{}, detail::NoDcOffset{});
    }
  }

  Sums window_sums() noexcept {
    Moments window;
    for (const Moments& slice : state_.slices) {
      window = window + slice;
    }
    if (!remove_dc_) {
      return window.sums;
    }
    state_.follower.follow(window.mean.value);
    return window.sums + state_.follower.ripple(window, 1);
  }

  [[nodiscard]] std::size_t slice_frames() const noexcept {
    return detail::nearest_frames(10, this->sample_rate());
  }

  /// `held` is the looser test, for a segment that is already open.
  static bool matches(const Sums& sums, SegmentKind kind, bool held) noexcept {
    if (kind == SegmentKind::left_only || kind == SegmentKind::right_only) {
      const Wide imbalance = held ? 2'500 : 10'000;
      return kind == SegmentKind::left_only ? sums.ll > sums.rr * imbalance
                                            : sums.rr > sums.ll * imbalance;
    }
    // Crosstalk into a dead channel is perfectly correlated, and still not mono.
    if (detail::maximum(sums.ll, sums.rr) > detail::minimum(sums.ll, sums.rr) * 10'000) {
      return false;
    }
    const auto correlation = static_cast<double>(sums.correlation());
    return kind == SegmentKind::mono
               ? correlation > (held ? static_cast<double>(0.98L) : static_cast<double>(0.995L))
               : correlation < (held ? static_cast<double>(-0.2L) : static_cast<double>(-0.4L));
  }

  template <class OnSegment>
  void judge(OnSegment& on_segment) {
    const Sums window = window_sums();
    state_.newest = (state_.newest + 1) % window_slices;
    state_.slices[state_.newest] = {};
    state_.filled = 0;

    // The verdict is for the slice in the middle of the window.
    const std::int64_t begin = state_.judged;
    state_.judged = detail::maximum(
        begin, state_.frames - static_cast<std::int64_t>(window_slices / 2 * slice_frames()));

    const bool silent =
        window.energy() * 100'000'000 < static_cast<Wide>(window_slices * slice_frames());
    state_.silent_slices = silent ? state_.silent_slices + 1 : 0;
    if (silent) {
      if (state_.silent_slices > longest_pause_slices) {
        close(on_segment);
      }
      return;
    }
    if (!matches(window, state_.segment.kind, true)) {
      close(on_segment);
    }
    for (const SegmentKind kind : kinds) {
      if (!state_.open && matches(window, kind, false)) {
        state_.segment = {kind, begin, 0};
        state_.open = true;
      }
    }
    state_.segment.frames = state_.judged - state_.segment.first_frame;
  }

  template <class OnSegment>
  void close(OnSegment& on_segment) {
    const bool was_open = state_.open;
    state_.open = false;
    const auto frames = static_cast<double>(state_.segment.frames);
    if (was_open && frames > 0 &&
        frames >= detail::ms_to_frames(min_duration_ms_, this->sample_rate())) {
      on_segment(Segment{state_.segment});
    }
  }

  static constexpr std::array kinds{SegmentKind::left_only, SegmentKind::right_only,
                                    SegmentKind::out_of_phase, SegmentKind::mono};

  State state_{};
  double min_duration_ms_ = min_duration_ms_range.initial;
  bool remove_dc_ = false;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
