#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include "detail/simd/math.hpp"
#include "views.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// One point of an automation curve.
struct Breakpoint {
  double seconds; ///< from the start of the audio
  double value;   ///< of the setting at that time

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares both numbers exactly.
  friend constexpr bool operator==(const Breakpoint&, const Breakpoint&) = default;
  STEREOFIELD_DETAIL_END_EXACT
};

namespace detail {
/// Not `push_back`: on 32-bit ARM, GCC prints an ABI note for each call that takes an iterator.
inline void add_point(std::vector<Breakpoint>& points, const Breakpoint& point) {
  points.resize(points.size() + 1);
  points.back() = point;
}
} // namespace detail

/// A range of `Breakpoint`, or of pairs of (seconds, value).
template <class Points>
concept BreakpointRange = requires(const Points& points) {
  std::begin(points);
  std::end(points);
};

/// An automation curve: straight lines between points, flat before the first and after the last.
/// Two points at one time are a step, and that instant has the later value. No points give 0.
class Breakpoints {
public:
  /// Makes a curve without points.
  Breakpoints() = default;

  /// Sorts by time, keeping the order of equal times. Skips a point with a NaN or an infinity, as
  /// setters ignore NaN; `parse_breakpoints` reports both as errors instead.
  template <BreakpointRange Points>
  explicit Breakpoints(const Points& unsorted) {
    for (const auto& [seconds, value] : unsorted) {
      const Breakpoint point{static_cast<double>(seconds), static_cast<double>(value)};
      if (detail::is_finite(point.seconds) && detail::is_finite(point.value)) {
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
    return value_before(detail::is_nan(seconds) ? 0 : first_after(seconds, 0), seconds);
  }

  /// out[i] = value_at((first_frame + i) / sample_rate), so a frame's value does not depend on the
  /// blocks before it. For a rate that is not finite and positive: the first value, and false.
  template <std::floating_point T>
  bool render(std::span<T> out, std::int64_t first_frame, double sample_rate) const noexcept {
    constexpr auto largest = -static_cast<double>(
        std::numeric_limits<std::conditional_t<std::same_as<T, float>, float, double>>::lowest());
    const bool valid = detail::is_finite(sample_rate) && sample_rate > 0;
    std::size_t next = 0;
    for (std::size_t i = 0; i < out.size(); ++i) {
      double seconds = 0;
      if (valid) {
        seconds = (static_cast<double>(first_frame) + static_cast<double>(i)) / sample_rate;
        next = first_after(seconds, next);
      }
      out[i] = static_cast<T>(detail::clamp(value_before(next, seconds), -largest, largest));
    }
    return valid;
  }

  /// The same for a vector or an array.
  template <class Range, std::floating_point T = detail::ElementOf<Range>>
  bool render(Range& out, std::int64_t first_frame, double sample_rate) const noexcept {
    return render<T>(std::span<T>(out), first_frame, sample_rate);
  }

private:
  /// Not `std::stable_sort`: libstdc++ 12's draws a deprecation warning from Clang.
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

  /// The index of the first point later than `seconds`, searching from `from`. Strides double, so
  /// the cost is the logarithm of the distance.
  [[nodiscard]] std::size_t first_after(double seconds, std::size_t from) const noexcept {
    const auto passed = [&](std::size_t stride) {
      return from + stride <= points_.size() && points_[from + stride - 1].seconds <= seconds;
    };
    std::size_t stride = 1;
    for (; passed(stride); stride *= 2) {
      from += stride;
    }
    for (stride /= 2; stride > 0; stride /= 2) {
      from += passed(stride) ? stride : 0;
    }
    return from;
  }

  [[nodiscard]] double value_before(std::size_t next, double seconds) const noexcept {
    if (points_.empty()) {
      return 0;
    }
    if (next == 0 || next == points_.size()) {
      return next == 0 ? points_.front().value : points_.back().value;
    }
    const Breakpoint& from = points_[next - 1];
    const Breakpoint& to = points_[next];
    const double progress =
        detail::clamp((seconds - from.seconds) / (to.seconds - from.seconds), 0, 1);
    // In halves, since the difference of two finite values can overflow.
    const detail::Scalar<double> start = detail::Scalar<double>(from.value) * 0.5;
    const double value =
        2 * (start + (detail::Scalar<double>(to.value) * 0.5 - start) * progress).value();
    return detail::clamp(value, detail::minimum(from.value, to.value),
                         detail::maximum(from.value, to.value));
  }

  std::vector<Breakpoint> points_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
