#pragma once

// The audio path of the model in head.hpp. Its pole is the same for all voices, so their bass is
// summed on a bus of its own, and filtered once.

#include <concepts>
#include <cstddef>

#include "../block/buffer.hpp"
#include "../filter/filter_bank.hpp"
#include "../filter/one_pole.hpp"
#include "group.hpp"
#include "history.hpp"
#include "sum.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Reads a signal at a fractional delay, with linear interpolation.
template <std::floating_point T>
struct DelayedRead {
  const T* samples;
  T fraction;

  STEREOFIELD_INLINE static DelayedRead of(const T* now, T frames) noexcept {
    const int whole = truncated(frames);
    return {now - whole, frames - static_cast<T>(whole)};
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    const P later = P::load(samples + i);
    return later + (P::load(samples + i - 1) - later) * fraction;
  }
};

/// Adds one voice into both ears of the bus and of the bass bus.
template <std::floating_point T>
struct EarLoop {
  static constexpr bool whole_packs = true; ///< It handles leftover frames itself.

  Chunk chunk;
  const StepPlan<T>* plans;
  Array<T*, 2> bus;
  Array<T*, 2> bass;

  /// The voice's history lies before `line`.
  template <class P>
  STEREOFIELD_INLINE void run(std::size_t frames, const T* line, std::size_t voice) const noexcept {
    const EarLoop loop = *this; // stores cannot alias a local, so it stays in registers
    loop.chunk.each_step(0, frames,
                         [&](std::size_t step, std::size_t first, std::size_t end)
                             STEREOFIELD_INLINE_LAMBDA {
                               for (std::size_t ear = 0; ear < 2; ++ear) {
                                 loop.add_step<P>(loop.plans[step], voice, ear, line, first, end);
                               }
                             });
  }

private:
  template <class P>
  STEREOFIELD_INLINE void add_step(const StepPlan<T>& plan, std::size_t voice, std::size_t ear,
                                   const T* line, std::size_t i, std::size_t end) const noexcept {
    const StepRamp<T> gain = plan[left_gain + ear].of(voice);
    const StepRamp<T> bass_gain = plan[left_bass_gain + ear].of(voice);
    const T* fractions = chunk.fractions_from<T>(i);
    T* const direct = bus[ear];
    T* const shadowed = bass[ear];
    const auto add = [&](const auto& read) STEREOFIELD_INLINE_LAMBDA {
      const auto add_pack = [&]<class Q>(const Q& fraction) STEREOFIELD_INLINE_LAMBDA {
        const Q signal = read(fraction);
        (Q::load(direct + i) + signal * gain.at(fraction)).store(direct + i);
        (Q::load(shadowed + i) + signal * bass_gain.at(fraction)).store(shadowed + i);
        fractions += Q::lanes;
      };
      for (; i + P::lanes <= end; i += P::lanes) {
        add_pack(P::load(fractions));
      }
      if constexpr (P::lanes > 1) {
        for (; i < end; ++i) {
          add_pack(Scalar<T>::load(fractions));
        }
      }
    };
    const auto [first_delay, change] = plan[left_delay + ear].of(voice);
    const T last_delay = first_delay + change;
    if (maximum(first_delay, last_delay) <= 0) {
      add([&]<class Q>(const Q& /*fraction*/)
              STEREOFIELD_INLINE_LAMBDA { return Q::load(line + i); });
    } else {
      // A moving delay is a crossfade between the reads at the step's ends, which needs no gather.
      const auto from = DelayedRead<T>::of(line, first_delay);
      const auto to = DelayedRead<T>::of(line, last_delay);
      add([&]<class Q>(const Q& fraction) STEREOFIELD_INLINE_LAMBDA {
        const Q start = from.template load<Q>(i);
        return start + (to.template load<Q>(i) - start) * fraction;
      });
    }
  }
};

/// Renders voices for headphones, and holds the state of the low-pass.
template <std::floating_point T>
class Ears {
public:
  /// `history_frames` is how long a sample can take to reach the far ear. Call `clear_bass` after
  /// it.
  void prepare(std::size_t history_frames, double rate) {
    history_frames_ = history_frames;
    line_.resize(line_start() + Chunk::most_frames);
    bass_.resize(2 * Chunk::most_frames);
    low_pass_.set_sample_rate(rate);
  }

  /// The low-pass takes about 2 ms to fall by 130 dB. At the lowest rates its pole is near -1, and
  /// it takes up to 250 frames. No logarithm is used, since this decides when audio stops.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    const double rate = low_pass_.design().rate.hz;
    return history_frames_ + (rate < 8000 ? 256 : nearest_frames(2, rate));
  }

  void clear_bass() noexcept { low_pass_.clear(); }

  /// The sample that an ear heard at `now`, with the ear's delay at `fraction` of the step.
  [[nodiscard]] static Scalar<T> heard_at(const T* now, StepRamp<T> delay, T fraction) noexcept {
    const auto read = [&](T frames) {
      return DelayedRead<T>::of(now, frames).template load<Scalar<T>>(0);
    };
    return read(delay.from) + (read(delay.from + delay.change) - read(delay.from)) * fraction;
  }

  [[nodiscard]] ArrayStream<T, 2> bass() noexcept { return {bass_.data(), Chunk::most_frames}; }

  void begin(const Chunk& chunk) noexcept { bass().clear(chunk.frames); }

  /// Adds a voice's samples, and then some frames of silence.
  template <class Stored>
  void add(const Chunk& chunk, const StepPlan<T>* plans, const Sound<T, Stored>& sound,
           std::size_t silence, History<T>& history, PlanarStream<T> bus) noexcept {
    const std::size_t frames = sound.frames + silence;
    T* const line = line_.data() + line_start();
    copy_samples(history_frames_, MonoStream<T>{history.end_of(sound.voice) - history_frames_},
                 line - history_frames_);
    copy_samples(sound.frames, sound.samples, line);
    set_to_zero(line + sound.frames, silence);
    const PlanarStream<T> low = bass().pair();
    dispatch<T>(EarLoop<T>{chunk, plans, {bus.left, bus.right}, {low.left, low.right}}, frames,
                static_cast<const T*>(line), sound.lane);
    history.append(sound.voice, MonoStream<T>{line}, frames,
                   history_frames_ + history.bass_frames());
  }

  /// Filters the bass, and adds it to the bus. A bad frame is silence, so it cannot stick.
  void end(const Chunk& chunk, PlanarStream<T> bus) noexcept {
    const PlanarStream<T> low = bass().pair();
    map(chunk.frames, Clean{}, low, low);
    low_pass_.run(chunk.frames, {low.left, low.right}, static_cast<T>(head_shadow_hz));
    map(chunk.frames, Copy{}, Bus<PlanarStream<T>>{bus}, low);
  }

private:
  struct Clean {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
      return sanitized(in);
    }
  };

  /// This is the history in whole cache lines, so that the new samples are aligned.
  [[nodiscard]] std::size_t line_start() const noexcept { return (history_frames_ + 15) / 16 * 16; }

  std::size_t history_frames_ = 0;
  Buffer<T> line_; ///< one voice's history, and then its chunk
  Buffer<T> bass_;
  FilterBank<T, OnePole, OnePole::LowPass, OnePole::LowPass> low_pass_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
