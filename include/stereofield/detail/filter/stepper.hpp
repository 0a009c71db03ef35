#pragma once

#include <concepts>
#include <cstddef>

#include "../simd/address.hpp"
#include "../simd/math.hpp"
#include "sections.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of one step. It is the same on every instruction set, and so are the bits.
inline constexpr std::size_t step_frames = 8;

/// A wider pack would be mostly idle for the state, and on Intel slower.
inline constexpr std::size_t widest_pack = 4;

/// A linear filter with feedback, advanced a step at a time. A step's outputs and next state are
/// sums of products of its inputs and first state, so frames need not wait for each other. The
/// factors come from running `Path`, the filter's formula for one frame, on impulses.
///
/// Every sum is taken in one order, whether in a pack for a whole step or alone for one frame.
template <std::floating_point T, class Path>
class Stepper {
  static constexpr std::size_t states = Path::states;
  static constexpr std::size_t terms = step_frames + states; ///< inputs, then state
  static constexpr std::size_t row_length = (terms + widest_pack - 1) / widest_pack * widest_pack;

public:
  using State = Packs<Scalar<T>, states>;

  void clear() noexcept { state_ = {}; }
  [[nodiscard]] STEREOFIELD_INLINE State& state() noexcept { return state_; }

  template <class Coefficients>
  void tabulate(const Coefficients& coefficients) noexcept {
    first_factor_ = (widest_pack - address_of(table_.at) / sizeof(T) % widest_pack) % widest_pack;
    for (std::size_t term = 0; term < terms; ++term) {
      State state{};
      if (term >= step_frames) {
        state[term - step_frames] = 1;
      }
      for (std::size_t frame = 0; frame < step_frames; ++frame) {
        factors(term)[frame] =
            Path::step(state.at, Scalar<T>(frame == term ? 1 : 0), coefficients).value();
      }
      for (std::size_t n = 0; n < states; ++n) {
        factors(term)[step_frames + n] = state[n].value();
      }
    }
  }

  /// Brings the state up to the first frames of a step that will not be completed.
  template <class Coefficients>
  void abandon_step(std::size_t frames, const Coefficients& coefficients) noexcept {
    for (std::size_t i = 0; i < frames; ++i) {
      Path::step(state_.at, Scalar<T>(inputs_[i]), coefficients);
    }
  }

  /// Rescales the state for a lower cutoff, just before the frame `in`.
  template <class Coefficients>
  void rescale_state(T in, const Coefficients& from, const Coefficients& to) noexcept {
    Path::rescale_state(state_.at, Scalar<T>(in), from, to);
  }

  /// Runs the frame at `position` in its step.
  STEREOFIELD_INLINE T run_frame(std::size_t position, T in) noexcept {
    inputs_[position] = in;
    const auto row = [&](std::size_t index) STEREOFIELD_INLINE_LAMBDA {
      return sums<Scalar<T>, 1>(
          index, inputs_.at, state_,
          [&](std::size_t term, std::size_t /*pack*/)
              STEREOFIELD_INLINE_LAMBDA { return Scalar<T>(factors(term)[index]); })[0];
    };
    const T out = row(position % step_frames).value();
    if (position == step_frames - 1) {
      State next;
      for (std::size_t n = 0; n < states; ++n) {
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
    template <class Coefficients>
    STEREOFIELD_INLINE void step(std::size_t i, const Coefficients& coefficients) noexcept {
      const Scalar<T> out = Path::step(this->state.at, Scalar<T>(this->samples[i]), coefficients);
      STEREOFIELD_DETAIL_UNROLL for (Scalar<T>& value : this->state.at) {
        value = computed_now(value);
      }
      (out + negligible<T> - negligible<T>).store(this->samples + i);
    }
  };

  /// Runs whole steps.
  template <class P>
  struct Whole : Running {
    static constexpr std::size_t packs = (terms + P::lanes - 1) / P::lanes;

    const T* table;

    STEREOFIELD_INLINE void step(std::size_t i) noexcept {
      T* const frames = this->samples + i;
      const Packs<P, packs> rows = sums<P, packs>(
          0, frames, this->state, [&](std::size_t term, std::size_t n) STEREOFIELD_INLINE_LAMBDA {
            return P::load(table + term * row_length + n * P::lanes);
          });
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
    return {{this, samples, state_}, factors(0)};
  }

private:
  /// A term's factor on each output and then on each state, padded to whole packs.
  [[nodiscard]] STEREOFIELD_INLINE T* factors(std::size_t term) noexcept {
    return table_.at + first_factor_ + term * row_length;
  }

  /// Sums `Count` packs of rows from `first` on, side by side so that none waits for its own last
  /// addition. An output owes nothing to later inputs: their products are zero, and may be left
  /// out. Going through `negligible` rounds a vanishing output to +0, so that it cannot be
  /// subnormal as a `float`.
  template <class P, std::size_t Count, class Factor>
  STEREOFIELD_INLINE static Packs<P, Count>
  sums(std::size_t first, const T* inputs, const State& state, const Factor& factor) noexcept {
    Packs<P, Count> totals;
    const auto each = [&](const auto& update) STEREOFIELD_INLINE_LAMBDA {
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Count; ++n) {
        update(totals[n], first + n * P::lanes, n);
      }
    };
    each([](P& total, std::size_t row, std::size_t /*n*/)
             STEREOFIELD_INLINE_LAMBDA { total = row < step_frames ? negligible<T> : 0; });
    STEREOFIELD_DETAIL_UNROLL for (std::size_t i = 0; i < step_frames; ++i) {
      const P input = inputs[i];
      each([&](P& total, std::size_t row, std::size_t n) STEREOFIELD_INLINE_LAMBDA {
        if (i < row + P::lanes) {
          total = computed_now(total + factor(i, n) * input);
        }
      });
    }
    STEREOFIELD_DETAIL_UNROLL for (std::size_t k = 0; k < states; ++k) {
      const P value = state[k].value();
      each([&](P& total, std::size_t /*row*/, std::size_t n) STEREOFIELD_INLINE_LAMBDA {
        total = computed_now(total + factor(step_frames + k, n) * value);
      });
    }
    each([](P& total, std::size_t row, std::size_t /*n*/) STEREOFIELD_INLINE_LAMBDA {
      total = row < step_frames ? total - negligible<T> : total;
    });
    return totals;
  }

  Packs<T, terms * row_length + widest_pack - 1> table_{};
  std::size_t first_factor_ = 0;   ///< It aligns the table. A copy of the object may be slower.
  Packs<T, step_frames> inputs_{}; ///< of the step under way
  State state_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
