#pragma once

// The straight line between two points of an automation curve, and the frames that lie on it.

#include <concepts>
#include <cstddef>

#include "ramp.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The first index from `from` on for which `holds` is false, or else `end`. Strides double, so the
/// cost is the logarithm of the distance.
STEREOFIELD_INLINE std::size_t first_false(std::size_t from, std::size_t end,
                                           const auto& holds) noexcept {
  const auto passed = [&](std::size_t stride) {
    return from + stride <= end && holds(from + stride - 1);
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

/// A stream of each frame's time in seconds. It divides, so that a point at a frame's exact time
/// falls on that frame.
struct FrameTimes {
  static constexpr std::size_t most_frames = longest_pass<double>;

  double first_frame;
  double sample_rate;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return (P::load(frame_indices<double>.at + i) + first_frame) / sample_rate;
  }

  [[nodiscard]] STEREOFIELD_INLINE double at(std::size_t i) const noexcept {
    return load<Scalar<double>>(i).value();
  }

  /// How many of `frames` lie before a time. The first one must.
  [[nodiscard]] std::size_t frames_before(double seconds, std::size_t frames) const noexcept {
    const auto is_before = [&](std::size_t i) { return at(i) < seconds; };
    return is_before(frames - 1) ? frames : first_false(1, frames, is_before);
  }
};

/// Minus infinity, which is the level of silence in decibels.
STEREOFIELD_INLINE bool is_minus_infinity(double value) noexcept {
  return !is_finite(value) && !is_nan(value) && value < 0;
}

/// The value at which one end of a segment is drawn. No line leads to minus infinity, so that acts
/// as -144 dB, the floor of 24 bits, or as the other end if that is lower.
STEREOFIELD_INLINE double drawn_value(double value, double other_end) noexcept {
  return is_finite(value) ? value : minimum(other_end, -144);
}

/// Clamps a finite value to what a `T` can hold.
template <std::floating_point T>
STEREOFIELD_INLINE double within_type(double value) noexcept {
  constexpr auto largest = static_cast<double>(largest_of<float>);
  return std::same_as<T, float> && is_finite(value) ? clamp(value, -largest, largest) : value;
}

/// A kernel from a time to the value of a segment, which is to be stored as a `T`.
template <std::floating_point T>
class CurveSegment {
public:
  static constexpr bool compute_bound = true;

  /// Adding 0 turns -0 into +0, as `extreme` needs.
  STEREOFIELD_INLINE CurveSegment(double first_seconds, double first_value, double last_seconds,
                                  double last_value) noexcept
      : start_seconds_(first_seconds), start_(scaled_down(first_value) + 0),
        slope_(clamp((scaled_down(last_value) - start_) / (last_seconds - first_seconds),
                     -largest_of<double>, largest_of<double>)),
        low_(within_type<T>(minimum(first_value, last_value)) + 0),
        high_(within_type<T>(maximum(first_value, last_value)) + 0) {}

  template <class P>
  STEREOFIELD_INLINE P operator()(const P& seconds) const noexcept {
    return clamp(((seconds - start_seconds_) * slope_ + start_) * scale(), low_, high_);
  }

  STEREOFIELD_INLINE void render(std::size_t frames, const FrameTimes& times,
                                 T* out) const noexcept {
    const ComputedIn<double, ChannelStream<T>> values{{out}};
    if constexpr (has_packs<T>) {
      map(frames, *this, values, times);
    } else {
      MapLoop<CurveSegment>{*this}.template run<Scalar<double>>(frames, values, times);
    }
  }

private:
  /// The line is worked out this many times smaller, so that the slope between any two finite
  /// values does not overflow. A power of two changes no rounding.
  STEREOFIELD_INLINE static constexpr double scale() noexcept { return 0x1p64; }

  STEREOFIELD_INLINE static double scaled_down(double value) noexcept {
    return (Scalar<double>(value) * (1 / scale())).value();
  }

  double start_seconds_;
  double start_;
  double slope_;
  double low_;
  double high_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
