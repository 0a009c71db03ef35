#pragma once

// A stream hides a memory layout from the loops: `load<P>(i)` reads the frames from `i` on that
// fill a pack `P`, `store` writes them, and `from(i)` is the same stream starting at frame `i`.
// An output's `frame_address()` is its address in frames, from which a loop finds its alignment.

#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "../../frame.hpp"
#include "../../views.hpp"
#include "../simd/address.hpp"
#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::floating_point T>
STEREOFIELD_INLINE Frame<T> to_frame(const Stereo<Scalar<T>>& stereo) noexcept {
  return {stereo.left.value(), stereo.right.value()};
}

template <std::floating_point T>
STEREOFIELD_INLINE Stereo<Scalar<T>> to_stereo(Frame<T> frame) noexcept {
  return {frame.left, frame.right};
}

/// A larger sample, like NaN, would poison a filter or a sum. Its frame counts as silence.
inline constexpr float loudest_sample = 0x1p40F;

template <std::floating_point T>
STEREOFIELD_INLINE bool is_sound(Frame<T> frame) noexcept {
  constexpr auto limit = static_cast<T>(loudest_sample);
  return is_within(frame.left, limit) && is_within(frame.right, limit);
}

template <std::floating_point T>
STEREOFIELD_INLINE Frame<Wide<T>> sanitized(Frame<T> frame) noexcept {
  if (is_sound(frame)) [[likely]] {
    return {static_cast<Wide<T>>(frame.left), static_cast<Wide<T>>(frame.right)};
  }
  return {0, 0};
}

template <class P>
STEREOFIELD_INLINE Stereo<P> sanitized(const Stereo<P>& in) noexcept {
  using T = typename P::Sample;
  if constexpr (std::same_as<P, Scalar<T>>) {
    return is_sound(to_frame(in)) ? in : Stereo<P>{P{}, P{}};
  } else {
    constexpr T epsilon = std::numeric_limits<T>::epsilon();
    const P beyond = static_cast<T>(loudest_sample) * (1 + epsilon);
#ifdef STEREOFIELD_DETAIL_FAST_MATH
    const Stereo<P> size{magnitude(replace_nan(in.left, beyond)),
                         magnitude(replace_nan(in.right, beyond))};
#else
    const Stereo<P> size{magnitude(in.left), magnitude(in.right)}; // NaN is not less than anything
#endif
    const P worst = select_less(size.left, beyond, size.right, beyond);
    return {select_less(worst, beyond, in.left, P{}), select_less(worst, beyond, in.right, P{})};
  }
}

/// A stream names its type through a pointer. On 32-bit ARM, GCC prints an ABI note wherever a
/// struct with an alias of `double` is passed.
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
    return {left + i, in_register(right + i)};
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

/// One channel, read as the same signal on both.
template <std::floating_point T>
struct MonoStream {
  using Pointer = const T*;
  const T* samples;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    const P mono = P::load(samples + i);
    return {mono, mono};
  }
  [[nodiscard]] STEREOFIELD_INLINE MonoStream from(std::size_t i) const noexcept {
    return {samples + i};
  }
};

template <std::floating_point T>
STEREOFIELD_INLINE PlanarStream<const T> reader(Planar<T> view) noexcept {
  return {view.left, in_register(view.right)};
}
template <std::floating_point T>
STEREOFIELD_INLINE InterleavedStream<const T> reader(Interleaved<T> view) noexcept {
  return {view.samples};
}
template <std::floating_point T>
STEREOFIELD_INLINE PlanarStream<T> writer(Planar<T> view) noexcept {
  return {view.left, in_register(view.right)};
}
template <std::floating_point T>
STEREOFIELD_INLINE InterleavedStream<T> writer(Interleaved<T> view) noexcept {
  return {view.samples};
}

template <class Stream>
STEREOFIELD_INLINE auto frame_at(const Stream& stream, std::size_t i) noexcept {
  return to_frame(stream.template load<Scalar<SampleOf<Stream>>>(i));
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
