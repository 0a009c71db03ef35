#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../simd/math.hpp"
#include "ramp.hpp"
#include "setting.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The lesser of two motions' `frames_in_motion`, where one at rest does not count.
STEREOFIELD_INLINE std::size_t until_first_end(std::size_t a, std::size_t b) noexcept {
  return a == 0 || (b != 0 && b < a) ? b : a;
}

/// A setting that moves to each new target in a straight line.
///
/// This is the simplest motion. Each kind has `set`, `finish`, `frames_in_motion` and `advance`.
template <std::floating_point T>
class Glide {
public:
  using Value = T;

  /// On a `circular` range, as of an angle, `low` and `high` are the same point.
  explicit Glide(Range<T> range, bool circular = false) noexcept
      : target_(range.initial), range_(range), farthest_(circular ? range.high : largest_of<T>) {
    finish();
  }

  /// Clamps, and ignores NaN. Returns whether the coming frames change. On a circular range it
  /// takes the short way round, and may pass through values up to half a turn beyond the target.
  STEREOFIELD_INLINE bool set(T value, std::int32_t frames) noexcept {
    const T target = accept(range_, value, target_);
    const bool changed = !equal(target, target_) || (frames <= 1 && moving());
    target_ = target;
    if (changed) {
      frames <= 1 ? finish() : start(frames);
    }
    return changed;
  }

  /// Takes a value that is in range.
  STEREOFIELD_INLINE void jump_to(T value) noexcept {
    target_ = value;
    finish();
  }

  /// Takes two values that are in range, and at least two frames.
  void restart(T from, T to, std::int32_t frames) noexcept {
    target_ = to;
    carry_ = 0;
    aim_within(from, to, frames);
  }

  STEREOFIELD_INLINE void finish() noexcept {
    ramp_ = {target_, target_, 0, 0, 0};
    carry_ = 0;
  }

  [[nodiscard]] STEREOFIELD_INLINE T target() const noexcept { return target_; }
  [[nodiscard]] STEREOFIELD_INLINE const Range<T>& range() const noexcept { return range_; }

  /// The value of the latest frame.
  [[nodiscard]] STEREOFIELD_INLINE T current() const noexcept {
    return ramp_.remaining == ramp_.length ? ramp_.start : ramp_.line(-1).at(Scalar<T>(0)).value();
  }

  /// The lowest and the highest value in the rest of the glide, for `tail_frames`.
  [[nodiscard]] T lowest() const noexcept { return minimum(current(), target_); }
  [[nodiscard]] T highest() const noexcept { return maximum(current(), target_); }

  [[nodiscard]] STEREOFIELD_INLINE bool moving() const noexcept { return ramp_.remaining > 0; }

  /// How many more frames the present `ramp` lasts. It is 0 at rest, where the ramp is constant.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_motion() const noexcept {
    return static_cast<std::uint32_t>(ramp_.remaining);
  }

  /// Whether the coming frames all have this value.
  [[nodiscard]] STEREOFIELD_INLINE bool rests_at(T value) const noexcept {
    return !moving() && equal(target_, value);
  }

  [[nodiscard]] STEREOFIELD_INLINE const Ramp<T>& ramp() const noexcept { return ramp_; }

  /// Unlike a `RatioGlide`, this has only one segment.
  [[nodiscard]] STEREOFIELD_INLINE const Glide& segment() const noexcept { return *this; }

  /// Takes at most `frames_in_motion()` frames, unless it is at rest.
  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    if (moving()) {
      ramp_.remaining -= static_cast<std::int32_t>(frames);
      if (!moving()) {
        equal(ramp_.target, target_) ? finish() : leave_center();
      }
    }
  }

private:
  /// Beyond this many frames, a step's rounding can add up to a whole step in `float`.
  static constexpr std::int32_t many_frames = 1 << 22;

  STEREOFIELD_INLINE void aim(T from, T to, std::int32_t frames) noexcept {
    ramp_ = {from, to, ((Scalar<T>(to) - from) / static_cast<T>(frames)).value(), frames, frames};
  }

  /// Returns the value from which the next line starts. A few frames of a long glide can move it
  /// by less than an ulp, so what rounding loses is carried over, as in Kahan summation. Without
  /// that, a glide with a new target on every frame would stall.
  STEREOFIELD_INLINE T leave_line() noexcept {
    const Scalar<T> start = ramp_.start;
    const Scalar<T> done = static_cast<T>(ramp_.length - ramp_.remaining);
    const Scalar<T> moved = opaque(done * ramp_.step + carry_);
    const Scalar<T> reached = opaque(start + moved);
    carry_ = (moved - opaque(reached - start)).value();
    return clamp(reached.value(), minimum(ramp_.start, ramp_.target),
                 maximum(ramp_.start, ramp_.target));
  }

  /// If this were inline, every setter would be too large for GCC to inline into its caller.
  STEREOFIELD_NOINLINE void start(std::int32_t frames) noexcept {
    const T from = leave_line();
    if (magnitude(target_ - from) > farthest_ || equal(from, -target_) || frames > many_frames)
        [[unlikely]] {
      start_slow(from, frames);
    } else {
      aim(from, target_, frames);
    }
  }

  STEREOFIELD_NOINLINE void start_slow(T from, std::int32_t frames) noexcept {
    if (!is_finite(target_ - from)) {
      return finish();
    }
    if (magnitude(target_ - from) > farthest_) {
      from += flip_sign(range_.high - range_.low, target_ - from);
    }
    // A move from -p to +p is two lines that meet at 0, so that its middle frame is the center.
    const bool by_center = equal(from, -target_) && !equal(from, 0) && frames % 2 == 0;
    aim_within(from, by_center ? 0 : target_, by_center ? frames / 2 : frames);
  }

  STEREOFIELD_NOINLINE void leave_center() noexcept { restart(0, target_, ramp_.length); }

  /// Shortens a step that has been rounded up so far that the first frame lies before the start.
  STEREOFIELD_NOINLINE void aim_within(T from, T to, std::int32_t frames) noexcept {
    aim(from, to, frames);
    if (flip_sign(ramp_.line().at(Scalar<T>(0)).value() - from, ramp_.step) < 0) {
      ramp_.step *= 1 - epsilon_of<T>;
    }
  }

  Ramp<T> ramp_{};
  T carry_ = 0; ///< The rounding error of the line's start.
  T target_;
  Range<T> range_;
  T farthest_; ///< Beyond this distance, the other way round is shorter.
};

/// A switch as the share of its "on" side, which glides between 0 and 1.
template <std::floating_point T>
class Switch : public Glide<T> {
public:
  using Value = bool;

  explicit Switch(bool on) noexcept : Glide<T>({T{0}, T{1}, on ? T{1} : T{0}}) {}

  bool set(bool on, std::int32_t frames) noexcept {
    return Glide<T>::set(on ? T{1} : T{0}, frames);
  }
  [[nodiscard]] STEREOFIELD_INLINE bool on() const noexcept { return this->target() > 0; }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
