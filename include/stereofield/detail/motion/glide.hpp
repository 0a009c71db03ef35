#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../block/pass.hpp"
#include "../simd/math.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// 0, 1, 2 and so on. Loading these is quicker than converting a loop's counter.
template <std::floating_point T>
alignas(64) inline constexpr auto frame_indices = [] {
  Packs<T, longest_pass<T>> indices{};
  for (std::size_t i = 0; i < longest_pass<T>; ++i) {
    indices.at[i] = static_cast<T>(i);
  }
  return indices;
}();

/// A stream of up to `longest_pass` values on a straight line. Each comes from its frame's index,
/// so a block split cannot change it. Counting from the glide's middle halves the rounding error,
/// and keeps the index exact in `float` for the longest glide.
template <std::floating_point T>
struct Line {
  static constexpr bool long_formula = true;

  T middle;
  T step;
  T position; ///< of frame 0, in frames from the middle

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& frame) const noexcept {
    return middle + (frame + position) * step;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(P::load(frame_indices<T>.at + i));
  }
};

/// A `Line` that rounding cannot take beyond the ends of its glide.
template <std::floating_point T>
struct Ramp {
  static constexpr bool long_formula = true;

  Line<T> line;
  T low;
  T high;
  std::uint32_t done;   ///< the glide's frames before frame 0
  std::uint32_t length; ///< all its frames

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& frame) const noexcept {
    return clamp(line.at(frame), low, high);
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(P::load(frame_indices<T>.at + i));
  }

  STEREOFIELD_INLINE void skip(std::int32_t frames) noexcept {
    line.position += static_cast<T>(frames);
    done += static_cast<std::uint32_t>(frames);
  }

  [[nodiscard]] STEREOFIELD_INLINE Ramp from(std::size_t i) const noexcept {
    Ramp later = *this;
    later.skip(static_cast<std::int32_t>(i));
    return later;
  }
};

/// A setting that moves to each new target in a straight line.
///
/// This and `Crossfade` are the two kinds of motion. Each has `set`, `finish`, `settled`, `moving`,
/// `frames_in_motion` and `advance`.
template <std::floating_point T>
class Glide {
public:
  using Value = T;

  /// On a `circular` range, as of an angle, `low` and `high` are the same point.
  explicit Glide(Range<T> range, bool circular = false) noexcept
      : target_(range.initial), range_(range), circular_(circular) {
    finish();
  }

  /// Clamps, and ignores NaN. Returns whether the coming frames change. On a circular range it
  /// takes the short way round, and may pass through values up to half a turn beyond the target.
  STEREOFIELD_INLINE bool set(T value, std::int32_t frames) noexcept {
    const T target = accept(range_, value, target_);
    const bool changed = !equal(target, target_) || (frames <= 1 && remaining_ > 0);
    target_ = target;
    if (changed) {
      frames <= 1 ? finish() : start(frames);
    }
    return changed;
  }

  void finish() noexcept {
    remaining_ = 0;
    held_ = target_;
    level_out();
  }

  [[nodiscard]] STEREOFIELD_INLINE T target() const noexcept { return target_; }
  [[nodiscard]] const Range<T>& range() const noexcept { return range_; }

  /// The value of the latest frame.
  [[nodiscard]] STEREOFIELD_INLINE T current() const noexcept {
    return ramp_.done > 0 ? ramp_.at(Scalar<T>(-1)).value() : held_;
  }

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
    if (frames < frames_in_motion()) {
      ramp_.skip(static_cast<std::int32_t>(frames));
      remaining_ -= static_cast<std::int32_t>(frames);
    } else if (!settled()) {
      arrive(frames);
    }
  }

private:
  void level_out() noexcept { ramp_ = {{target_, 0, 0}, target_, target_, 0, 0}; }

  /// Advances to the glide's last frame, or beyond it.
  STEREOFIELD_NOINLINE void arrive(std::size_t frames) noexcept {
    if (frames == frames_in_motion()) {
      ramp_.skip(static_cast<std::int32_t>(frames));
      held_ = current();
      remaining_ = 1;
      level_out();
    } else {
      finish();
    }
  }

  STEREOFIELD_NOINLINE void start(std::int32_t frames) noexcept {
    const auto to = static_cast<Wide<T>>(target_);
    held_ = current();
    auto from = static_cast<Wide<T>>(held_);
    if (circular_ && magnitude(to - from) > static_cast<Wide<T>>(range_.high)) {
      from += flip_sign(static_cast<Wide<T>>(range_.high - range_.low), to - from);
    }
    // The ends are halved first, so that their sum cannot overflow.
    ramp_ = {
        .line = {.middle = static_cast<T>(from / 2 + to / 2),
                 .step = static_cast<T>((to / 2 - from / 2) / (static_cast<Wide<T>>(frames) / 2)),
                 .position = T{1} - static_cast<T>(frames) / T{2}},
        .low = static_cast<T>(minimum(from, to)),
        .high = static_cast<T>(maximum(from, to)),
        .done = 0,
        .length = static_cast<std::uint32_t>(frames)};
    remaining_ = frames;
  }

  std::int32_t remaining_ = 0; ///< frames up to and including the one on the target
  T target_;
  T held_{}; ///< the value of the latest frame, while the ramp cannot tell it
  Ramp<T> ramp_{};
  Range<T> range_;
  bool circular_;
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
