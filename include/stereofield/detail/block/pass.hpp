#pragma once

#include <concepts>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "driver.hpp"
#include "streams.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames of a pass that uses `Scratch`. It is small, since audio threads have small
/// stacks. Delay lines and tables follow from it, so on a microcontroller it is smaller still.
template <std::floating_point T>
#ifdef STEREOFIELD_DETAIL_MICROCONTROLLER
inline constexpr std::size_t scratch_frames = 32;
#else
inline constexpr std::size_t scratch_frames = 1024 / sizeof(T) / 16 * 16;
#endif

/// The most frames of a pass in which a setting moves, and by default of any pass.
template <std::floating_point T>
inline constexpr std::size_t longest_pass = 2 * scratch_frames<T>;

/// Several channels, a fixed distance apart, as one stream of `Array`.
template <std::floating_point T, std::size_t Channels>
struct ArrayStream {
  using Pointer = T*;
  T* first;
  std::size_t spacing;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Array<P, Channels> load(std::size_t i) const noexcept {
    Array<P, Channels> packs;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Channels; ++n) {
      packs[n] = P::load(first + n * spacing + i);
    }
    return packs;
  }
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const Array<P, Channels>& packs) const noexcept {
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Channels; ++n) {
      packs[n].store(first + n * spacing + i);
    }
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(first) / sizeof(T);
  }

  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<T> channel(std::size_t index) const noexcept {
    return {first + index * spacing};
  }

  /// The channel with this index, and the next.
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> pair(std::size_t index = 0) const noexcept {
    return {first + index * spacing, first + (index + 1) * spacing};
  }

  void clear(std::size_t frames) const noexcept {
    for (std::size_t n = 0; n < Channels; ++n) {
      std::memset(first + n * spacing, 0, frames * sizeof(T));
    }
  }
};

/// Channels on the stack, for what one kernel hands to the next. They are not initialized.
template <std::floating_point T, std::size_t Channels, std::size_t Frames = scratch_frames<T>>
class Scratch {
public:
  STEREOFIELD_INLINE Scratch() noexcept {} // NOLINT(*-use-equals-default)

  [[nodiscard]] STEREOFIELD_INLINE ArrayStream<T, Channels> all() noexcept {
    return {samples_, Frames};
  }
  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<T> channel(std::size_t index) noexcept {
    return all().channel(index);
  }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream<T> pair(std::size_t index = 0) noexcept {
    return all().pair(index);
  }

private:
  alignas(Frames > 1 ? 64 : alignof(T)) T samples_[Channels * Frames]; // NOLINT(*-avoid-c-arrays)
};

/// `Scratch` for a count of frames. A call for one frame needs only one sample for each channel.
template <class Count, std::floating_point T, std::size_t Channels,
          std::size_t Frames = scratch_frames<T>>
using ScratchFor = Scratch<T, Channels, std::same_as<Count, OneFrame> ? 1 : Frames>;

/// A part of a call, with its input and output: all that a processor's formula sees of it.
template <class In, class Out, class Count = std::size_t>
struct Pass {
  using Frames = Count;
  static constexpr bool mono = Mono<In>;

  Count frames;
  In in;
  Out out;

  /// Sets out = kernel(in, streams...).
  template <class Kernel, class... Streams>
  STEREOFIELD_INLINE void operator()(const Kernel& kernel,
                                     const Streams&... streams) const noexcept {
    // from(0) makes copies that can stay in registers. GCC keeps a whole pass on the stack.
    detail::map(frames, kernel, out.from(0), in.from(0), streams...);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
