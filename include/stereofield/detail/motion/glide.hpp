#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../block/pass.hpp"
#include "../simd/math.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// 0, 1, 2 and so on. Loading these is quicker than converting a loop's counter.
template <std::floating_point T>
alignas(64) inline constexpr auto frame_indices = [] {
  Packs<T, scratch_frames<T>> indices{};
  for (std::size_t i = 0; i < scratch_frames<T>; ++i) {
    indices.at[i] = static_cast<T>(i);
  }
  return indices;
}();

/// A stream of up to `scratch_frames` values on a straight line. Each comes from its frame's index,
/// so a block split cannot change it. Counting from the middle halves the rounding error, and keeps
/// the index exact in `float` for the longest glide.
template <std::floating_point T>
struct Ramp {
  static constexpr bool moving = true;

  T middle;
  T step;
  T position; ///< of frame 0, in frames from the middle
  T low;
  T high;
  std::uint32_t done;   ///< the glide's frames before frame 0
  std::uint32_t length; ///< all its frames

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P line_at(const P& frame) const noexcept {
    return middle + (frame + position) * step;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& frame) const noexcept {
    return clamp(line_at(frame), low, high);
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(P::load(frame_indices<T>.at + i));
  }
};

/// A setting that moves to each new target in a straight line.
///
/// A motion, this or a `Crossfade`, has `set`, `finish`, `settled`, `frames_in_motion` and
/// `advance`.
template <std::floating_point T>
class Glide {
public:
  using Value = T;

  explicit Glide(Range<T> range) noexcept : target_(range.initial), range_(range) { finish(); }

  /// Clamps, and ignores NaN. Returns whether the coming frames change. On a circular range it
  /// takes the short way round, and may pass through values up to half a turn beyond the target.
  bool set(T value, std::int32_t frames) noexcept {
    const T target = range_.accept(value, target_);
    const bool changed = !equal(target, target_) || (frames <= 1 && remaining_ > 0);
    target_ = target;
    if (changed) {
      frames <= 1 ? finish() : start(frames);
    }
    return changed;
  }

  void finish() noexcept {
    remaining_ = 0;
    current_ = target_;
    level_out();
  }

  [[nodiscard]] STEREOFIELD_INLINE T target() const noexcept { return target_; }
  [[nodiscard]] const Range<T>& range() const noexcept { return range_; }

  /// The value of the latest frame.
  [[nodiscard]] T current() const noexcept { return current_; }

  /// True when `advance` would change nothing.
  [[nodiscard]] bool settled() const noexcept { return remaining_ == 0; }

  /// The coming frames that are short of the target. A glide's last frame is not among them.
  [[nodiscard]] std::size_t frames_in_motion() const noexcept {
    return static_cast<std::size_t>(maximum(remaining_ - 1, 0));
  }
  [[nodiscard]] STEREOFIELD_INLINE bool moving() const noexcept { return remaining_ > 1; }

  /// Whether the coming frames all have this value.
  [[nodiscard]] STEREOFIELD_INLINE bool rests_at(T value) const noexcept {
    return !moving() && equal(target_, value);
  }

  /// The coming values: valid for `frames_in_motion()` frames, or for ever if that is 0.
  [[nodiscard]] STEREOFIELD_INLINE const Ramp<T>& ramp() const noexcept { return ramp_; }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    if (std::cmp_less(frames, remaining_)) {
      const auto passed = static_cast<std::int32_t>(frames);
      current_ = ramp_.at(Scalar<T>(static_cast<T>(passed - 1))).value();
      ramp_.position += static_cast<T>(passed);
      ramp_.done += static_cast<std::uint32_t>(passed);
      remaining_ -= passed;
      if (!moving()) {
        level_out();
      }
    } else if (!settled()) {
      finish();
    }
  }

private:
  void level_out() noexcept { ramp_ = {target_, 0, 0, target_, target_, 0, 0}; }

  STEREOFIELD_NOINLINE void start(std::int32_t frames) noexcept {
    const auto to = static_cast<Wide<T>>(target_);
    auto from = static_cast<Wide<T>>(current_);
    if (range_.circular && magnitude(to - from) > static_cast<Wide<T>>(range_.high)) {
      from += flip_sign(static_cast<Wide<T>>(range_.high - range_.low), to - from);
    }
    // In halves, which cannot overflow.
    ramp_ = {.middle = static_cast<T>(from / 2 + to / 2),
             .step = static_cast<T>((to / 2 - from / 2) / (static_cast<Wide<T>>(frames) / 2)),
             .position = 1 - static_cast<T>(frames) / 2,
             .low = static_cast<T>(minimum(from, to)),
             .high = static_cast<T>(maximum(from, to)),
             .done = 0,
             .length = static_cast<std::uint32_t>(frames)};
    remaining_ = frames;
  }

  std::int32_t remaining_ = 0; ///< frames up to and including the one on the target
  T target_;
  T current_{};
  Ramp<T> ramp_{};
  Range<T> range_;
};

/// A switch as the share of its "on" side, which glides between 0 and 1.
template <std::floating_point T>
class Switch : public Glide<T> {
public:
  using Value = bool;

  explicit Switch(bool on) noexcept : Glide<T>({0, 1, on ? T{1} : T{0}}) {}

  bool set(bool on, std::int32_t frames) noexcept { return Glide<T>::set(on ? 1 : 0, frames); }
  [[nodiscard]] STEREOFIELD_INLINE bool on() const noexcept { return this->target() > 0; }
};

/// Exactly `off` at a share of 0 and `on` at 1, if both are finite.
template <class P>
STEREOFIELD_INLINE P blend(const P& off, const P& on, const P& share) noexcept {
  return off * (P(1) - share) + on * share;
}

struct Blend {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& off, const Stereo<P>& on,
                                          const P& share) const noexcept {
    return {blend(off.left, on.left, share), blend(off.right, on.right, share)};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
