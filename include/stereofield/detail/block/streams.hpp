#pragma once

// A stream hides a memory layout from the loops: `load<P>(i)` reads the frames from `i` on that
// fill a pack `P`, `store` writes them, and `from(i)` is the same stream starting at frame `i`.
// An output's `frame_address()` is its address in frames, from which a loop finds its alignment.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "../simd/address.hpp"
#include "../simd/math.hpp"
#include "frames.hpp"
#include "pcm.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A stream declares its sample type as the alias `Pointer`. On 32-bit ARM, GCC prints an ABI note
/// wherever a struct with an alias of `double` is passed.
template <class Stream>
using SampleOf = std::remove_const_t<std::remove_pointer_t<typename Stream::Pointer>>;

template <std::floating_point T>
struct PlanarStream {
  using Pointer = T*;
  T* left;
  T* right;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    return {P::load(left + i), P::load(right + i)};
  }
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const Stereo<P>& frames) const noexcept {
    frames.left.store(left + i);
    frames.right.store(right + i);
  }
  [[nodiscard]] STEREOFIELD_INLINE PlanarStream from(std::size_t i) const noexcept {
    return {left + i, right + i};
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(left) / sizeof(T);
  }
};

template <std::floating_point T, FrameOrder Order = FrameOrder::in_sequence>
struct InterleavedStream {
  using Pointer = T*;
  T* samples;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    Stereo<P> frames{P{}, P{}};
    P::template load_pairs<Order>(samples + 2 * i, frames.left, frames.right);
    return frames;
  }
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const Stereo<P>& frames) const noexcept {
    P::template store_pairs<Order>(samples + 2 * i, frames.left, frames.right);
  }
  [[nodiscard]] STEREOFIELD_INLINE InterleavedStream from(std::size_t i) const noexcept {
    return {samples + 2 * i};
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(samples) / (2 * sizeof(T));
  }
};

/// One number per frame.
template <std::floating_point T>
struct ChannelStream {
  using Pointer = T*;
  T* samples;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return P::load(samples + i);
  }
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const P& values) const noexcept {
    values.store(samples + i);
  }
  [[nodiscard]] STEREOFIELD_INLINE ChannelStream from(std::size_t i) const noexcept {
    return {samples + i};
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(samples) / sizeof(T);
  }
};

/// An output whose kernel works in packs of another type than it stores.
template <std::floating_point T, class Out>
struct ComputedIn : Out {
  using Pointer = T*;
};

/// The same number for every frame.
template <std::floating_point T>
struct ConstantStream {
  T value;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t /*i*/) const noexcept {
    return value;
  }
};

/// The same frame throughout.
template <std::floating_point T>
struct ConstantFrames {
  Frame<T> frame;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t /*i*/) const noexcept {
    return {frame.left, frame.right};
  }
};

/// One channel, read as the same signal on both. It holds `T` or integer samples.
template <std::floating_point T, class Stored = T>
struct MonoStream {
  static constexpr bool mono = true;

  using Pointer = const T*;
  const Stored* samples;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    if constexpr (PcmSample<Stored>) {
      const P both = from_pcm<Stored>(P::load_pcm(samples + i));
      return {both, both};
    } else {
      const P both = P::load(samples + i);
      return {both, both};
    }
  }
  [[nodiscard]] STEREOFIELD_INLINE MonoStream from(std::size_t i) const noexcept {
    return {samples + i};
  }
};

/// An input whose two channels are the same.
template <class Stream>
concept Mono = Stream::mono;

/// An output that is added to instead of overwritten.
template <class Out>
struct Bus {
  using Pointer = typename Out::Pointer;
  Out stream;

  /// A loop whose packs overlap must not call this, since it would add some frames twice.
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const Stereo<P>& voice) const noexcept {
    stream.store(i, sum_of(stream.template load<P>(i), voice));
  }
  [[nodiscard]] STEREOFIELD_INLINE Bus from(std::size_t i) const noexcept {
    return {stream.from(i)};
  }
};

/// These give the stream through which a processor of `T` reads or writes a view.
template <std::floating_point T, class Stored>
STEREOFIELD_INLINE PlanarStream<const T> reader(Planar<Stored> view) noexcept {
  return {view.left, view.right};
}
template <std::floating_point T, class Stored>
STEREOFIELD_INLINE auto reader(Interleaved<Stored> view) noexcept {
  if constexpr (PcmSample<Stored>) {
    return PcmStream<T, const Stored>{view.samples};
  } else {
    return InterleavedStream<const T>{view.samples};
  }
}
template <std::floating_point T, class Stored>
STEREOFIELD_INLINE MonoStream<T, Stored> reader(std::span<const Stored> mono) noexcept {
  return {mono.data()};
}
template <std::floating_point T>
STEREOFIELD_INLINE PlanarStream<T> writer(Planar<T> view) noexcept {
  return {view.left, view.right};
}
template <std::floating_point T, class Stored>
STEREOFIELD_INLINE auto writer(Interleaved<Stored> view) noexcept {
  if constexpr (PcmSample<Stored>) {
    return PcmStream<T, Stored>{view.samples};
  } else {
    return InterleavedStream<T>{view.samples};
  }
}

/// An output view that is added to instead of overwritten.
template <class View>
struct AddedTo : View {};

template <std::floating_point T, class View>
STEREOFIELD_INLINE auto writer(AddedTo<View> view) noexcept {
  return Bus<decltype(writer<T>(View(view)))>{writer<T>(View(view))};
}

template <class View>
STEREOFIELD_INLINE std::size_t frames_of(const View& view) noexcept {
  return view.frames;
}
template <class Stored>
STEREOFIELD_INLINE std::size_t frames_of(const std::span<Stored>& mono) noexcept {
  return mono.size();
}

template <std::floating_point T>
STEREOFIELD_INLINE Planar<T> view_of(PlanarStream<T> stream, std::size_t frames) noexcept {
  return {stream.left, stream.right, frames};
}

template <class Stream>
STEREOFIELD_INLINE auto frame_at(const Stream& stream, std::size_t i) noexcept {
  return to_frame(stream.template load<Scalar<SampleOf<Stream>>>(i));
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
