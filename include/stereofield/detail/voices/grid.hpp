#pragma once

// The timing of a `VoiceMixer`. Time is a grid with a point every 32 frames, and a step is the
// frames between two points. Gains are computed at the points, and interpolated linearly within
// each step.

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../../range.hpp"
#include "../block/pass.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of a step: a multiple of every pack.
inline constexpr std::size_t grid_frames = 32;

/// The share of a step that lies before each of its frames.
template <std::floating_point T>
alignas(64) inline constexpr auto step_fractions = [] {
  Array<T, grid_frames> fractions{};
  for (std::size_t i = 0; i < grid_frames; ++i) {
    fractions.at[i] = static_cast<T>(i) / T{grid_frames};
  }
  return fractions;
}();

/// A part of a block that is mixed at once, and its place on the grid.
struct Chunk {
  static constexpr std::size_t most_frames = longest_pass<float>;
  static constexpr std::size_t most_steps = most_frames / grid_frames + 1;

  std::size_t phase; ///< the frames of its first step that lie before it
  std::size_t frames;

  /// The frames before the next point, which are none if the chunk starts on one.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_to_point() const noexcept {
    return (grid_frames - phase) % grid_frames;
  }

  /// The steps that begin in it.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t new_steps() const noexcept {
    return (frames + grid_frames - 1 - frames_to_point()) / grid_frames;
  }

  /// Calls `visit(step, first, end)` for the frames from `begin` to `limit` in each of its steps.
  STEREOFIELD_INLINE void each_step(std::size_t begin, std::size_t limit,
                                    const auto& visit) const noexcept {
    for (std::size_t step = (phase + begin) / grid_frames; begin < limit; ++step) {
      const std::size_t end = minimum((step + 1) * grid_frames - phase, limit);
      visit(step, begin, end);
      begin = end;
    }
  }

  /// The `step_fractions` from its frame `i` to the end of that step.
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_INLINE const T* fractions_from(std::size_t i) const noexcept {
    return step_fractions<T>.at + (phase + i) % grid_frames;
  }
};

/// A setting that glides in a straight line, for a pack of voices. A value is counted back from the
/// target, so nothing accumulates, and the target is reached exactly.
template <class P>
struct GridGlide {
  P target;
  P slope;     ///< for each step
  P remaining; ///< steps, from the next point on

  /// The value so many `steps` after the next point.
  [[nodiscard]] STEREOFIELD_INLINE P after(const P& steps) const noexcept {
    return target - slope * left_after(steps);
  }
  [[nodiscard]] STEREOFIELD_INLINE P left_after(const P& steps) const noexcept {
    return maximum(remaining - steps, P{});
  }

  /// A glide from the next point on. Rounding must not take its start out of the range. The
  /// distance is not worked out from the present value, whose rounding could swallow a small step
  /// and so stall a glide that gets a new target at every point.
  [[nodiscard]] STEREOFIELD_INLINE GridGlide
  toward(const P& value, const P& steps, const Range<typename P::Sample>& range) const noexcept {
    const P distance = opaque(value - target) + slope * remaining;
    return {value, clamp(distance, value - range.high, value - range.low) / steps, steps};
  }
};

/// One such setting of `Count` voices.
template <std::floating_point T, std::size_t Count>
struct GridGlides {
  Array<T, Count> target;
  Array<T, Count> slope;
  Array<T, Count> remaining;

  template <class P = Scalar<T>>
  [[nodiscard]] STEREOFIELD_INLINE GridGlide<P> load(std::size_t voice) const noexcept {
    return {P::load(target.at + voice), P::load(slope.at + voice), P::load(remaining.at + voice)};
  }

  template <class P>
  STEREOFIELD_INLINE void store(std::size_t voice, const GridGlide<P>& glide) noexcept {
    glide.target.store(target.at + voice);
    glide.slope.store(slope.at + voice);
    glide.remaining.store(remaining.at + voice);
  }

  void jump(std::size_t voice, T value) noexcept { store<Scalar<T>>(voice, {value, 0, 0}); }

  /// Starts a glide between 0 and 1.
  void start(std::size_t voice, T value, T steps) noexcept {
    store(voice, load(voice).toward(value, steps, {0, 1, 0}));
  }

  template <class P>
  STEREOFIELD_INLINE void advance(std::size_t voice, const P& steps) noexcept {
    load<P>(voice).left_after(steps).store(remaining.at + voice);
  }
};

/// Glides for a setting that is set in every block. Its setter only stores the new value, and the
/// glides of a whole pack of voices are then started at once.
template <std::floating_point T, std::size_t Count>
struct VoiceSetting : GridGlides<T, Count> {
  Array<T, Count> wanted; ///< not yet clamped
  Array<T, Count> wanted_steps;

  STEREOFIELD_INLINE void set(std::size_t voice, T value, T steps) noexcept {
    if (!is_nan(value) && !equal(value, wanted[voice])) {
      wanted[voice] = value;
      wanted_steps[voice] = steps;
    }
  }

  template <class P = Scalar<T>>
  [[nodiscard]] STEREOFIELD_INLINE P clamped(std::size_t voice,
                                             const Range<T>& range) const noexcept {
    return clamp(P::load(wanted.at + voice), range.low, range.high);
  }

  /// Starts a glide to each new value. A glide whose target has not changed continues as it was.
  template <class P>
  STEREOFIELD_INLINE void start_wanted(std::size_t voice, const Range<T>& range) noexcept {
    const GridGlide<P> old = this->template load<P>(voice);
    const GridGlide<P> next =
        old.toward(clamped<P>(voice, range), P::load(wanted_steps.at + voice), range);
    const P change = magnitude(next.target - old.target);
    this->template store<P>(voice, {next.target, select_less(P{}, change, next.slope, old.slope),
                                    select_less(P{}, change, next.remaining, old.remaining)});
  }

  void finish(std::size_t voice, const Range<T>& range) noexcept {
    this->jump(voice, clamped(voice, range).value());
  }

  [[nodiscard]] bool is_gliding(std::size_t voice, const Range<T>& range) const noexcept {
    return this->remaining[voice] > 0 || !equal(clamped(voice, range).value(), this->target[voice]);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
