#pragma once

#include <concepts>
#include <cstddef>

#include "../simd/math.hpp"
#include "sections.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of one step. It is the same on every instruction set, and so are the bits.
inline constexpr std::size_t step_frames = 8;

/// A linear filter with feedback, advanced a step at a time. A step's outputs and next state are
/// sums of products of its inputs and first state, so frames need not wait for each other. The
/// factors come from running `Path`, the filter's formula for one frame, on impulses.
///
/// Every sum is taken in one order, whether in a pack for a whole step or alone for one frame.
template <std::floating_point T, class Path>
class Stepper {
  static constexpr std::size_t states = Path::states;
  static constexpr std::size_t terms = step_frames + states; ///< inputs, then state

public:
  using State = Packs<Scalar<T>, states>;

  void clear() noexcept { state_ = {}; }
  [[nodiscard]] STEREOFIELD_INLINE State& state() noexcept { return state_; }

  template <class Tuning>
  void tabulate(const Tuning& tuning) noexcept {
    for (std::size_t term = 0; term < terms; ++term) {
      State state{};
      if (term >= step_frames) {
        state[term - step_frames] = 1;
      }
      for (std::size_t frame = 0; frame < step_frames; ++frame) {
        factors_[term][frame] =
            Path::step(state.at, Scalar<T>(frame == term ? 1 : 0), tuning).value();
      }
      for (std::size_t n = 0; n < states; ++n) {
        factors_[term][step_frames + n] = state[n].value();
      }
    }
  }

  /// Brings the state up to the first frames of a step that will not be completed.
  template <class Tuning>
  void abandon_step(std::size_t frames, const Tuning& tuning) noexcept {
    for (std::size_t i = 0; i < frames; ++i) {
      Path::step(state_.at, Scalar<T>(inputs_[i]), tuning);
    }
  }

  /// The frame at `position` in its step.
  STEREOFIELD_INLINE T run_frame(std::size_t position, T in) noexcept {
    inputs_[position] = in;
    const auto row = [&](std::size_t index) STEREOFIELD_INLINE_LAMBDA {
      return sum<Scalar<T>>(index, inputs_.at, state_,
                            [&](std::size_t term) STEREOFIELD_INLINE_LAMBDA {
                              return Scalar<T>(factors_[term][index]);
                            });
    };
    const T out = row(position % step_frames).value();
    if (position == step_frames - 1) {
      State next;
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < states; ++n) {
        next[n] = row(step_frames + n);
      }
      state_ = next;
    }
    return out;
  }

  /// A loop's own copy of the state, so that it can stay in registers.
  struct Running {
    Stepper* owner;
    T* samples;
    State state;

    STEREOFIELD_INLINE void keep() const noexcept { owner->state_ = state; }
  };

  /// Runs frame by frame on the formula, outside any step.
  struct Sliding : Running {
    template <class Tuning>
    STEREOFIELD_INLINE void step(std::size_t i, const Tuning& tuning) noexcept {
      const Scalar<T> out = Path::step(this->state.at, Scalar<T>(this->samples[i]), tuning);
      (out + negligible<T> - negligible<T>).store(this->samples + i);
    }
  };

  /// Runs whole steps on a copy of the factors, which the stack keeps aligned.
  template <class P>
  struct Whole : Running {
    static constexpr std::size_t packs = (terms + P::lanes - 1) / P::lanes;

    Packs<Packs<P, packs>, terms> factors;

    STEREOFIELD_INLINE explicit Whole(const Running& start) noexcept : Running(start) {
      for (std::size_t term = 0; term < terms; ++term) {
        STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
          factors[term][n] = P::load(&this->owner->factors_[term][n * P::lanes]);
        }
      }
    }

    STEREOFIELD_INLINE void step(std::size_t i) noexcept {
      T* const frames = this->samples + i;
      Packs<P, packs> rows;
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        rows[n] =
            sum<P>(n * P::lanes, frames, this->state,
                   [&](std::size_t term) STEREOFIELD_INLINE_LAMBDA { return factors[term][n]; });
      }
      alignas(P) Packs<T, step_frames> next;
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        const std::size_t row = n * P::lanes;
        rows[n].store(row < step_frames ? frames + row : next.at + (row - step_frames));
      }
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < states; ++n) {
        this->state[n] = next[n];
      }
    }
  };

  STEREOFIELD_INLINE Sliding sliding(T* samples) noexcept { return {{this, samples, state_}}; }

  template <class P>
  STEREOFIELD_INLINE Whole<P> whole(T* samples) noexcept {
    return Whole<P>({this, samples, state_});
  }

private:
  /// The pack of rows from `row` on. An output owes nothing to later inputs: their products are
  /// zero, and may be left out. Going through `negligible` rounds a vanishing output to +0, so that
  /// it cannot be subnormal as a `float`.
  template <class P, class Factor>
  STEREOFIELD_INLINE static P sum(std::size_t row, const T* inputs, const State& state,
                                  const Factor& factor) noexcept {
    const bool output = row < step_frames;
    P total = output ? negligible<T> : 0;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t i = 0; i < step_frames; ++i) {
      if (i < row + P::lanes) {
        total = total + factor(i) * inputs[i];
      }
    }
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < states; ++n) {
      total = total + factor(step_frames + n) * state[n].value();
    }
    return output ? total - negligible<T> : total;
  }

  Packs<Packs<T, 2 * step_frames>, terms>
      factors_{};                  ///< by term: on each output, then on each state
  Packs<T, step_frames> inputs_{}; ///< of the step under way
  State state_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
