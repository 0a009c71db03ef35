#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "driver.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames of a pass that uses `Scratch`. Small, so that scratch stays in the first cache.
template <std::floating_point T>
inline constexpr std::size_t scratch_frames = 2048 / sizeof(T) / 16 * 16;

/// Channels on the stack, for what one kernel hands to the next. Not initialized.
template <std::floating_point T, std::size_t Channels, std::size_t Frames>
class Scratch {
public:
  STEREOFIELD_INLINE Scratch() noexcept {} // NOLINT(*-use-equals-default)

  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<T> channel(std::size_t index) noexcept {
    return {samples_ + index * Frames};
  }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> pair(std::size_t left = 0,
                                                        std::size_t right = 1) noexcept {
    return {samples_ + left * Frames, samples_ + right * Frames};
  }

  /// All channels as one stream of `Packs`.
  struct Stream {
    using Pointer = T*;
    T* first;

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE Packs<P, Channels> load(std::size_t i) const noexcept {
      Packs<P, Channels> packs;
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Channels; ++n) {
        packs[n] = P::load(first + n * Frames + i);
      }
      return packs;
    }
    template <class P>
    STEREOFIELD_INLINE void store(std::size_t i, const Packs<P, Channels>& packs) const noexcept {
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Channels; ++n) {
        packs[n].store(first + n * Frames + i);
      }
    }
    [[nodiscard]] STEREOFIELD_INLINE static std::size_t frame_address() noexcept {
      return 0; // scratch is aligned
    }
  };
  [[nodiscard]] STEREOFIELD_INLINE Stream all() noexcept { return {samples_}; }

  void clear(std::size_t frames) noexcept {
    for (std::size_t n = 0; n < Channels; ++n) {
      std::memset(samples_ + n * Frames, 0, frames * sizeof(T));
    }
  }

private:
  alignas(Frames > 1 ? 64 : alignof(T)) T samples_[Channels * Frames]; // NOLINT(*-avoid-c-arrays)
};

/// A stretch of frames with its input and output: all that a processor's formula sees of a call.
/// With `Single` it is one frame, and each kernel runs inline.
template <class In, class Out, bool Single = false>
struct Pass {
  using Sample = SampleOf<In>;
  static constexpr bool single = Single;
  static constexpr bool mono = std::is_same_v<In, MonoStream<Sample>>;

  std::size_t frames;
  In in;
  Out out;

  /// out = kernel(in, streams...)
  template <class Kernel, class... Streams>
  STEREOFIELD_INLINE void operator()(const Kernel& kernel,
                                     const Streams&... streams) const noexcept {
    fill(out, kernel, in, streams...);
  }

  /// target = kernel(streams...), in the target's precision.
  template <class Target, class Kernel, class... Streams>
  STEREOFIELD_INLINE void fill(const Target& target, const Kernel& kernel,
                               const Streams&... streams) const noexcept {
    if constexpr (Single) {
      target.store(0, kernel(streams.template load<Scalar<SampleOf<Target>>>(0)...));
    } else {
      detail::map(frames, kernel, target, streams...);
    }
  }

  /// out = kernel(streams...), in the precision of filters.
  template <class Kernel, class... Streams>
  STEREOFIELD_INLINE void finish(const Kernel& kernel, const Streams&... streams) const noexcept {
    fill(ComputedIn<Wide<Sample>, Out>{out}, kernel, streams...);
  }

  /// Runs a loop of its own, with packs of at most `lanes`.
  template <std::floating_point T, class Loop, class... Arguments>
  STEREOFIELD_INLINE static void run(const Loop& loop, std::size_t lanes,
                                     const Arguments&... arguments) noexcept {
    if constexpr (Single) {
      loop.template run<Scalar<T>>(1, arguments...);
    } else {
      dispatch<T>(loop, lanes, arguments...);
    }
  }
};

template <class AnyPass, std::floating_point T, std::size_t Channels>
using ScratchFor = Scratch<T, Channels, AnyPass::single ? 1 : scratch_frames<T>>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
