#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "math.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A stream of values on a straight line. Each comes from its frame's index, so a block split
/// cannot change it. Counting from the middle halves the rounding error, and keeps the index exact
/// in `float` for the longest glide.
template <std::floating_point T>
struct Ramp {
  static constexpr bool moving = true;

  T middle;
  T step;
  T position; ///< of frame 0, in frames from the middle
  T low;
  T high;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    const P index = P::lane_indices() + position + static_cast<T>(static_cast<std::int32_t>(i));
    return clamp(middle + index * step, low, high);
  }
};

/// A setting that moves to each new target in a straight line.
template <std::floating_point T>
class Glide {
public:
  explicit Glide(T initial) noexcept : target_(initial) {}

  void set_time_ms(double ms) noexcept {
    time_ms_ = Range<double>{0, 10'000, 0}.accept(ms, time_ms_);
  }
  [[nodiscard]] double time_ms() const noexcept { return time_ms_; }

  void prepare(double sample_rate) noexcept {
    sample_rate_ = sample_rate;
    reset();
  }
  void reset() noexcept { remaining_ = unheard; }

  /// With a `period`, the glide takes the short way round, and may pass through values up to half
  /// a period beyond the target.
  void set(T target, T period = 0) noexcept {
    const std::int32_t frames = length();
    if (frames <= 1) {
      remaining_ = minimum(remaining_, 0);
    } else if (target != target_) {
      start(target, period, frames);
    }
    target_ = target;
  }

  /// For a value that has just been heard: the next glide starts from it.
  void land_on(T value) noexcept {
    target_ = value;
    remaining_ = 0;
  }

  /// The frames that a new target would take. None before the first frame.
  [[nodiscard]] std::int32_t length() const noexcept {
    return remaining_ == unheard
               ? 0
               : static_cast<std::int32_t>(nearest_frames(time_ms_, sample_rate_));
  }

  [[nodiscard]] T target() const noexcept { return target_; }

  /// The value of the latest frame.
  [[nodiscard]] T current() const noexcept {
    Ramp<T> latest = ramp_;
    latest.position -= 1;
    return remaining_ > 0 ? latest.template load<Scalar<T>>(0).value() : target_;
  }

  /// True when `advance` would change nothing: the one test on the fast paths.
  [[nodiscard]] STEREOFIELD_INLINE bool settled() const noexcept { return remaining_ == 0; }

  /// The coming frames that are short of the target. A glide's last frame is not among them.
  [[nodiscard]] std::size_t frames_in_motion() const noexcept {
    return static_cast<std::size_t>(maximum(remaining_ - 1, 0));
  }

  /// The coming values: valid for `frames_in_motion()` frames, or for ever if that is 0.
  [[nodiscard]] Ramp<T> ramp() const noexcept {
    return remaining_ > 1 ? ramp_ : Ramp<T>{target_, 0, 0, target_, target_};
  }

  void advance(std::size_t frames) noexcept {
    if (frames > 0) {
      const auto remaining = static_cast<std::size_t>(maximum(remaining_, 0));
      const std::size_t passed = minimum(frames, remaining);
      ramp_.position += static_cast<T>(static_cast<std::int32_t>(passed));
      remaining_ = static_cast<std::int32_t>(remaining - passed);
    }
  }

  /// The value for one frame, which then has passed.
  T next() noexcept {
    if (settled()) [[likely]] {
      return target_;
    }
    advance(1);
    return current();
  }

private:
  static constexpr std::int32_t unheard = -1;

  void start(T target, T period, std::int32_t frames) noexcept {
    const auto to = static_cast<Wide<T>>(target);
    auto from = static_cast<Wide<T>>(current());
    if (2 * magnitude(to - from) > static_cast<Wide<T>>(period)) {
      from += flip_sign(static_cast<Wide<T>>(period), to - from);
    }
    ramp_ = {.middle = static_cast<T>((from + to) / 2),
             .step = static_cast<T>((to - from) / frames),
             .position = 1 - static_cast<T>(frames) / 2,
             .low = static_cast<T>(minimum(from, to)),
             .high = static_cast<T>(maximum(from, to))};
    remaining_ = frames;
  }

  std::int32_t remaining_ = unheard; ///< frames up to and including the one on the target
  T target_;
  Ramp<T> ramp_{};
  double time_ms_ = 0;
  double sample_rate_ = default_sample_rate;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
