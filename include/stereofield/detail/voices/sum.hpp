#pragma once

// Adds a batch of voices into a bus. A few vectors of the bus stay in registers while all the
// voices are added, so the bus is loaded and stored once for the batch and not once for each voice.

#include <concepts>
#include <cstddef>

#include "../block/streams.hpp"
#include "group.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The samples that one voice has for a chunk.
template <std::floating_point T, class Stored>
struct Sound {
  MonoStream<T, Stored> samples;
  std::size_t frames;
  std::size_t voice;
  std::size_t lane; ///< its place in the plans
};

/// A batch of those, in ascending order of the voices.
template <std::floating_point T, class Stored>
struct Sounds {
  Array<Sound<T, Stored>, group_voices> list;
  std::size_t count = 0;
  std::size_t shortest = Chunk::most_frames;

  STEREOFIELD_INLINE void clear() noexcept {
    count = 0;
    shortest = Chunk::most_frames;
  }

  STEREOFIELD_INLINE void add(const Sound<T, Stored>& sound) noexcept {
    list[count++] = sound;
    shortest = minimum(shortest, sound.frames);
  }

  /// The sounds that are longer than the shortest one.
  [[nodiscard]] Sounds longer_ones() const noexcept {
    Sounds rest;
    for (std::size_t n = 0; n < count; ++n) {
      if (list[n].frames > shortest) {
        rest.add(list[n]);
      }
    }
    return rest;
  }
};

/// Adds sounds into `Channels` channels, with the gains of the terms from `First` on.
template <std::floating_point T, Term First, std::size_t Channels>
struct SumLoop {
  static constexpr bool whole_packs = true; ///< It handles leftover frames itself.

  Chunk chunk;
  const StepPlan<T>* plans;
  Array<T*, Channels> bus;

  /// Adds each sound up to its end.
  template <class Stored>
  STEREOFIELD_INLINE void add(const Sounds<T, Stored>& sounds) const noexcept {
    dispatch<T>(*this, 0, &sounds);
    if (sounds.shortest < chunk.frames) [[unlikely]] {
      add_longer_ones(sounds);
    }
  }

  /// Adds the frames from `begin` to the end of the shortest sound.
  template <class P, class Stored>
  STEREOFIELD_INLINE void run(std::size_t begin, const Sounds<T, Stored>* sounds) const noexcept {
    constexpr auto packs = minimum<std::size_t>(grid_frames / P::lanes, 4);
    const SumLoop loop = *this; // stores cannot alias a local, so it stays in registers
    loop.chunk.each_step(begin, sounds->shortest,
                         [&](std::size_t step, std::size_t i, std::size_t end)
                             STEREOFIELD_INLINE_LAMBDA {
                               for (; i + packs * P::lanes <= end; i += packs * P::lanes) {
                                 loop.add_packs<P, packs>(*sounds, loop.plans[step], i);
                               }
                               for (; i + P::lanes <= end; i += P::lanes) {
                                 loop.add_packs<P, 1>(*sounds, loop.plans[step], i);
                               }
                               if constexpr (P::lanes > 1) {
                                 for (; i < end; ++i) {
                                   loop.add_packs<Scalar<T>, 1>(*sounds, loop.plans[step], i);
                                 }
                               }
                             });
  }

private:
  template <class Stored>
  STEREOFIELD_NOINLINE void add_longer_ones(Sounds<T, Stored> sounds) const noexcept {
    while (sounds.count > 0) {
      const std::size_t begin = sounds.shortest;
      sounds = sounds.longer_ones();
      if (sounds.count > 0) {
        dispatch<T>(*this, begin, &sounds);
      }
    }
  }

  template <class P, std::size_t Count, class Stored>
  STEREOFIELD_INLINE void add_packs(const Sounds<T, Stored>& sounds, const StepPlan<T>& plan,
                                    std::size_t i) const noexcept {
    const T* const fractions = chunk.fractions_from<T>(i);
    Array<P, Channels * Count> sums;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t k = 0; k < Channels * Count; ++k) {
      sums[k] = P::load(bus[k % Channels] + i + k / Channels * P::lanes);
    }
    for (std::size_t n = 0; n < sounds.count; ++n) {
      const auto& sound = sounds.list[n];
      STEREOFIELD_DETAIL_UNROLL for (std::size_t pack = 0; pack < Count; ++pack) {
        const P samples = sound.samples.template load<P>(i + pack * P::lanes).left;
        const P fraction = P::load(fractions + pack * P::lanes);
        STEREOFIELD_DETAIL_UNROLL for (std::size_t channel = 0; channel < Channels; ++channel) {
          P& sum = sums[pack * Channels + channel];
          sum = sum + samples * plan[First + channel].of(sound.lane).at(fraction);
        }
      }
    }
    STEREOFIELD_DETAIL_UNROLL for (std::size_t k = 0; k < Channels * Count; ++k) {
      sums[k].store(bus[k % Channels] + i + k / Channels * P::lanes);
    }
    keep_iterations_apart<P>();
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
