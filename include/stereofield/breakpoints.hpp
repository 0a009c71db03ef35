#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <vector>

#include "breakpoint.hpp"
#include "detail/motion/segment.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// A range of `Breakpoint`, or of pairs of (seconds, value).
template <class Points>
concept BreakpointRange = requires(const Points& points) {
  std::begin(points);
  std::end(points);
};

/// An automation curve: straight lines between points, flat before the first and after the last.
/// Two points at one time are a step, and that instant has the later value. A curve without points
/// is 0.
///
/// A value may be minus infinity, as a level in decibels can be. A line to or from such a point is
/// drawn as if it were -144, or the line's other end if that is lower. See docs/automation.md.
class Breakpoints {
public:
  /// Makes a curve without points.
  Breakpoints() = default;

  /// Sorts by time, keeping the order of equal times. Skips a point whose time is not finite, or
  /// whose value is NaN or plus infinity, as setters ignore NaN. `parse_breakpoints` reports any
  /// number that is not finite as an error instead.
  template <BreakpointRange Points>
  explicit Breakpoints(const Points& unsorted) {
    for (const auto& [seconds, value] : unsorted) {
      const Breakpoint point{static_cast<double>(seconds), static_cast<double>(value)};
      if (detail::is_finite(point.seconds) &&
          (detail::is_finite(point.value) || detail::is_minus_infinity(point.value))) {
        detail::add_point(points_, point);
      }
    }
    sort_by_time();
  }

  /// Does the same for a list in braces.
  Breakpoints(std::initializer_list<Breakpoint> unsorted)
      : Breakpoints(std::span<const Breakpoint>(unsorted.begin(), unsorted.size())) {}

  /// The points, in order of time.
  [[nodiscard]] std::span<const Breakpoint> points() const noexcept { return points_; }

  /// The curve's value at a time. NaN gives the first value.
  [[nodiscard]] double value_at(double seconds) const noexcept {
    const std::size_t next = detail::is_nan(seconds) ? 0 : first_after(seconds, 0);
    return is_flat_before(next) || is_on_silent_point(seconds, next)
               ? value_before(next)
               : segment_before<double>(next)(detail::Scalar<double>(seconds)).value();
  }

  /// Writes one value for each frame: out[i] = value_at((first_frame + i) / sample_rate). So the
  /// block size does not affect the values. If the rate is not finite and positive, it fills `out`
  /// with the first value and returns false.
  template <std::floating_point T>
  bool render(std::span<T> out, std::int64_t first_frame, double sample_rate) const noexcept {
    if (!detail::is_finite(sample_rate) || sample_rate <= 0) {
      fill(out, value_before(0));
      return false;
    }
    detail::learn_simd_level();
    for (std::size_t done = 0, next = 0; done < out.size();) {
      const detail::FrameTimes times{static_cast<double>(first_frame) + static_cast<double>(done),
                                     sample_rate};
      next = first_after(times.at(0), next);
      std::size_t frames = detail::minimum(out.size() - done, detail::FrameTimes::most_frames);
      if (next < points_.size()) {
        frames = times.frames_before(points_[next].seconds, frames);
      }
      if (is_flat_before(next)) {
        fill(out.subspan(done, frames), value_before(next));
      } else if (is_on_silent_point(times.at(0), next)) {
        frames = 1;
        out[done] = static_cast<T>(value_before(next));
      } else {
        segment_before<T>(next).render(frames, times, out.data() + done);
      }
      done += frames;
    }
    return true;
  }

  /// Does the same for a vector or an array.
  template <class Range, std::floating_point T = detail::ElementOf<Range>>
  bool render(Range& out, std::int64_t first_frame, double sample_rate) const noexcept {
    return render<T>(std::span<T>(out), first_frame, sample_rate);
  }

private:
  /// This avoids `std::stable_sort`, because libstdc++ 12's draws a deprecation warning from Clang.
  void sort_by_time() {
    if (std::is_sorted(
            points_.begin(), points_.end(),
            [](const Breakpoint& a, const Breakpoint& b) { return a.seconds < b.seconds; })) {
      return;
    }
    struct Ranked {
      Breakpoint point;
      std::size_t rank;
    };
    std::vector<Ranked> ranked(points_.size());
    for (std::size_t i = 0; i < ranked.size(); ++i) {
      ranked[i] = {points_[i], i};
    }
    std::sort(ranked.data(), ranked.data() + ranked.size(), [](const Ranked& a, const Ranked& b) {
      return detail::equal(a.point.seconds, b.point.seconds) ? a.rank < b.rank
                                                             : a.point.seconds < b.point.seconds;
    });
    for (std::size_t i = 0; i < ranked.size(); ++i) {
      points_[i] = ranked[i].point;
    }
  }

  /// The index of the first point later than `seconds`, searching from `from`.
  [[nodiscard]] std::size_t first_after(double seconds, std::size_t from) const noexcept {
    return detail::first_false(from, points_.size(),
                               [&](std::size_t n) { return points_[n].seconds <= seconds; });
  }

  /// These four describe the part of the curve that ends at the point with index `next`.
  [[nodiscard]] bool is_flat_before(std::size_t next) const noexcept {
    return next == 0 || next == points_.size() ||
           detail::equal(points_[next - 1].value, points_[next].value);
  }

  [[nodiscard]] bool is_on_silent_point(double seconds, std::size_t next) const noexcept {
    return detail::is_minus_infinity(points_[next - 1].value) &&
           detail::equal(seconds, points_[next - 1].seconds);
  }

  [[nodiscard]] double value_before(std::size_t next) const noexcept {
    return points_.empty() ? 0 : points_[next == 0 ? 0 : next - 1].value;
  }

  template <std::floating_point T>
  [[nodiscard]] detail::CurveSegment<T> segment_before(std::size_t next) const noexcept {
    const Breakpoint& from = points_[next - 1];
    const Breakpoint& to = points_[next];
    return {from.seconds, detail::drawn_value(from.value, to.value), to.seconds,
            detail::drawn_value(to.value, from.value)};
  }

  template <std::floating_point T>
  static void fill(std::span<T> out, double value) noexcept {
    detail::map(out.size(), detail::Copy{}, detail::ChannelStream<T>{out.data()},
                detail::ConstantStream<T>{static_cast<T>(detail::within_type<T>(value))});
  }

  std::vector<Breakpoint> points_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
