#pragma once

#include <concepts>
#include <cstddef>

#include "../simd/address.hpp"
#include "../simd/math.hpp"
#include "integrator.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The frames of one step. It is the same on every instruction set, and so are the bits.
inline constexpr std::size_t step_frames = 8;

/// A pack of more than 32 bytes would be mostly idle for the state, and on Intel slower.
template <std::floating_point T>
inline constexpr std::size_t widest_pack = 32 / sizeof(T);

/// A linear filter with feedback, in block state-space form. It advances in steps of eight frames.
/// Each output of a step, and each increment of the state, is a weighted sum of the step's inputs
/// and its initial state, so the frames can be computed in parallel. The weights come from running
/// `Path`, the filter's formula for one frame, on impulses.
///
/// Every sum is taken in one order, whether in a pack for a whole step or alone for one frame.
template <std::floating_point T, class Path>
class Stepper {
  static constexpr std::size_t states = Path::states;
  static constexpr std::size_t terms = step_frames + states; ///< inputs, then state
  static constexpr std::size_t alignment = widest_pack<T>;
  static constexpr std::size_t padded_states = (states + alignment - 1) / alignment * alignment;
  static constexpr std::size_t row_length = step_frames + padded_states;

  template <class P>
  static constexpr std::size_t state_packs = (states + P::lanes - 1) / P::lanes;
  template <class P>
  using State = Array<Integrator<P>, state_packs<P>>;

public:
  void clear() noexcept { values_ = carries_ = {}; }

  void flush() noexcept {
    Running<Scalar<T>> running(this, nullptr);
    running.flush();
    running.keep();
  }

  template <class Coefficients>
  void tabulate(const Coefficients& coefficients) noexcept {
    // So small a factor changes nothing, and its products could be subnormal.
    const auto kept = [](const Scalar<T>& factor) {
      return zero_below(factor, epsilon_of<T> / 1000).value();
    };
    first_factor_ = (alignment - address_of(table_.at) / sizeof(T) % alignment) % alignment;
    for (std::size_t term = 0; term < terms; ++term) {
      const auto impulse = [term](std::size_t row) { return Scalar<T>(row == term ? 1 : 0); };
      State<Scalar<T>> state;
      for (std::size_t n = 0; n < states; ++n) {
        state[n] = impulse(step_frames + n);
      }
      for (std::size_t frame = 0; frame < step_frames; ++frame) {
        factors(term)[frame] = kept(Path::step(state.at, impulse(frame), coefficients));
      }
      for (std::size_t n = 0; n < padded_states; ++n) {
        factors(term)[step_frames + n] =
            n < states ? kept(opaque(state[n].value - impulse(step_frames + n)) + state[n].carry)
                       : 0;
      }
    }
  }

  /// Updates the state for the frames of an unfinished step, when a setting changes in the middle.
  template <class Coefficients>
  void abandon_step(std::size_t frames, const Coefficients& coefficients) noexcept {
    FrameByFrame running = frame_by_frame(inputs_.at);
    for (std::size_t i = 0; i < frames; ++i) {
      running.step(i, coefficients);
    }
    running.keep();
  }

  /// Rescales the state for a lower cutoff, just before the frame `in`.
  template <class Coefficients>
  void rescale_state(T in, const Coefficients& from, const Coefficients& to) noexcept {
    Running<Scalar<T>> running(this, nullptr);
    Path::rescale_state(running.state.at, Scalar<T>(in), from, to);
    running.keep();
  }

  /// Runs the frame at `position` in its step.
  STEREOFIELD_INLINE T run_frame(std::size_t position, T in) noexcept {
    inputs_[position] = in;
    const auto row = [&](std::size_t index) STEREOFIELD_INLINE_LAMBDA {
      return sums<Scalar<T>, 1>(index, inputs_.at, values_.at, factors(0))[0];
    };
    const T out = row(position % step_frames).value();
    if (position == step_frames - 1) {
      Running<Scalar<T>> running(this, nullptr);
      for (std::size_t n = 0; n < states; ++n) {
        running.state[n].add(row(step_frames + n));
      }
      running.keep();
    }
    return out;
  }

  /// A loop's own copy of the state, in packs `P`, so that it can stay in registers.
  template <class P>
  struct Running {
    static constexpr std::size_t packs = state_packs<P>;

    Stepper* owner;
    T* samples;
    State<P> state;

    STEREOFIELD_INLINE Running(Stepper* stepper, T* channel) noexcept
        : owner(stepper), samples(channel) {
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        state[n] = {P::load(owner->values_.at + n * P::lanes),
                    P::load(owner->carries_.at + n * P::lanes)};
      }
    }

    STEREOFIELD_INLINE void flush() noexcept {
      STEREOFIELD_DETAIL_UNROLL for (Integrator<P>& each : state.at) {
        each.flush();
      }
    }

    STEREOFIELD_INLINE void keep() const noexcept {
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        state[n].value.store(owner->values_.at + n * P::lanes);
        state[n].carry.store(owner->carries_.at + n * P::lanes);
      }
    }
  };

  /// Runs frame by frame on the formula, outside any step.
  struct FrameByFrame : Running<Scalar<T>> {
    template <class Coefficients>
    STEREOFIELD_INLINE void step(std::size_t i, const Coefficients& coefficients) noexcept {
      flush_tiny(Path::step(this->state.at, Scalar<T>(this->samples[i]), coefficients))
          .store(this->samples + i);
    }
  };

  /// Runs whole steps.
  template <class P>
  struct Whole : Running<P> {
    using Running<P>::packs;

    const T* table;

    STEREOFIELD_INLINE void step(std::size_t i) noexcept {
      constexpr std::size_t outputs = step_frames / P::lanes;
      alignas(P) Array<T, packs * P::lanes> values;
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        this->state[n].value.store(values.at + n * P::lanes);
      }
      const auto rows = sums<P, outputs + packs>(0, this->samples + i, values.at, table);
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < outputs; ++n) {
        rows[n].store(this->samples + i + n * P::lanes);
      }
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < packs; ++n) {
        this->state[n].add(rows[outputs + n]);
      }
    }
  };

  STEREOFIELD_INLINE FrameByFrame frame_by_frame(T* samples) noexcept { return {{this, samples}}; }

  template <class P>
  STEREOFIELD_INLINE Whole<P> whole(T* samples) noexcept {
    return {{this, samples}, factors(0)};
  }

private:
  /// A term's factor on each output and then on each increment, padded to whole packs.
  [[nodiscard]] STEREOFIELD_INLINE T* factors(std::size_t term) noexcept {
    return table_.at + first_factor_ + term * row_length;
  }

  /// Sums `Count` packs of rows from `first` on, side by side so that none waits for its own last
  /// addition. An output does not depend on later inputs: their products are zero, and may be left
  /// out. Each sum goes through `negligible`, as in `flush_tiny`.
  template <class P, std::size_t Count>
  STEREOFIELD_INLINE static Array<P, Count> sums(std::size_t first, const T* inputs,
                                                 const T* values, const T* table) noexcept {
    Array<P, Count> totals;
    const auto each = [&](const auto& update) STEREOFIELD_INLINE_LAMBDA {
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Count; ++n) {
        update(totals[n], first + n * P::lanes);
      }
    };
    const auto add_term = [&](std::size_t term, const P& signal) STEREOFIELD_INLINE_LAMBDA {
      each([&](P& total, std::size_t row) STEREOFIELD_INLINE_LAMBDA {
        if (term >= step_frames || term < row + P::lanes) {
          total = opaque(total + P::load(table + term * row_length + row) * signal);
        }
      });
    };
    each([](P& total, std::size_t /*row*/) STEREOFIELD_INLINE_LAMBDA { total = negligible<T>; });
    STEREOFIELD_DETAIL_UNROLL for (std::size_t i = 0; i < step_frames; ++i) {
      add_term(i, inputs[i]);
    }
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < states; ++n) {
      add_term(step_frames + n, values[n]);
    }
    each([](P& total, std::size_t /*row*/)
             STEREOFIELD_INLINE_LAMBDA { total = opaque(total - negligible<T>); });
    return totals;
  }

  Array<T, terms * row_length + alignment - 1> table_{};
  std::size_t first_factor_ = 0;   ///< It aligns the table. A copy of the object may be slower.
  Array<T, step_frames> inputs_{}; ///< of the step under way
  Array<T, padded_states> values_{};
  Array<T, padded_states> carries_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
