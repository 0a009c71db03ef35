#pragma once

// Every block call enters its class's code through `Compiled`. The planar entries are not inline,
// so a program can compile them once with the two macros at the end.

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "arguments.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The base of every class that only reads the audio.
template <std::floating_point T>
struct Listener {};

// These are only declared, to find a class's sample type.
template <class T, class Self>
T sample_type_of(const Processor<T, Self>*);
template <class T>
T sample_type_of(const Listener<T>*);
template <class T>
T sample_type_of(const MidSide<T>*);
template <class T>
T sample_type_of(const StereoMatrix<T>*);

template <class Class>
using SampleTypeOf = decltype(detail::sample_type_of(static_cast<Class*>(nullptr)));

template <class Class>
concept Listens = std::derived_from<Class, Listener<SampleTypeOf<Class>>>;

/// `Self` makes this a friend, and has `run_block(frames, streams...)` for each of its block calls.
/// An entry for a call that `Self` lacks is empty, and is compiled only by the macro.
template <class Self>
struct Compiled {
  using T = SampleTypeOf<Self>;
  using In = Passed<PlanarStream<const T>>;
  using Out = Passed<PlanarStream<T>>;
  using Sum = Passed<Bus<PlanarStream<T>>>;
  using OneIn = Passed<MonoStream<T>>;
  using Values = std::span<const T>;

  static constexpr bool has_state = requires(Self& self) { self.reset(); };
  static constexpr bool writes = !Listens<Self>;
  static constexpr bool takes_values =
      requires(Self& self, Planar<T> view) { self.process(view, view, Values{}); };
  static constexpr bool takes_mono = requires(Self& self) { self.process_mono(T{}); };
  static constexpr bool mixes = requires(Self& self, Planar<T> view) { self.mix(view, view); };
  static constexpr bool splits =
      requires(Self& self, Planar<T> view) { self.split(view, std::span<T>{}, view); };

  using Object = std::conditional_t<has_state, Self, const Self>;

  static void entry(Object& self, std::size_t frames, In in) noexcept;
  static void entry(Object& self, std::size_t frames, In in, Out out) noexcept;
  static void entry(Object& self, std::size_t frames, In in, Out out, const T* values) noexcept;
  static void entry(Object& self, std::size_t frames, In in, Out out,
                    ChannelStream<T> more) noexcept;
  static void entry(Object& self, std::size_t frames, In in, Sum out) noexcept;
  static void entry(Object& self, std::size_t frames, In in, Sum out, const T* values) noexcept;
  static void entry(Object& self, std::size_t frames, OneIn in, Out out) noexcept;
  static void entry(Object& self, std::size_t frames, OneIn in, Out out, const T* values) noexcept;
  static void entry(Object& self, std::size_t frames, OneIn in, Sum out) noexcept;
  static void entry(Object& self, std::size_t frames, OneIn in, Sum out, const T* values) noexcept;

  /// Takes the entry for these streams. Any other layout is compiled where it is called.
  template <class... Streams>
  STEREOFIELD_INLINE static void run(Object& self, std::size_t frames,
                                     Streams... streams) noexcept {
    if constexpr (requires { entry(self, frames, streams...); }) {
      entry(self, frames, streams...);
    } else {
      self.run_block(frames, streams...);
    }
  }

  /// A setter that turns on an option calls this, and `Self` then stores pointers to the option's
  /// code. So a program that never calls the setter never compiles that code.
  static void link_options(Object& self) noexcept;

private:
  template <bool Offered, class... Streams>
  STEREOFIELD_INLINE static void run_if([[maybe_unused]] Object& self,
                                        [[maybe_unused]] std::size_t frames,
                                        [[maybe_unused]] Streams... streams) noexcept {
    if constexpr (Offered) {
      self.run_block(frames, received(streams)...);
    }
  }
};

template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in) noexcept {
  run_if<!writes>(self, frames, in);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in, Out out) noexcept {
  run_if<writes>(self, frames, in, out);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in, Out out,
                           const T* values) noexcept {
  run_if<takes_values>(self, frames, in, out, values);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in, Out out,
                           ChannelStream<T> more) noexcept {
  run_if<splits>(self, frames, in, out, more);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in, Sum out) noexcept {
  run_if<mixes>(self, frames, in, out);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, In in, Sum out,
                           const T* values) noexcept {
  run_if<mixes>(self, frames, in, out, values);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, OneIn in, Out out) noexcept {
  run_if<takes_mono>(self, frames, in, out);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, OneIn in, Out out,
                           const T* values) noexcept {
  run_if<mixes>(self, frames, in, out, values);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, OneIn in, Sum out) noexcept {
  run_if<mixes>(self, frames, in, out);
}
template <class Self>
void Compiled<Self>::entry(Object& self, std::size_t frames, OneIn in, Sum out,
                           const T* values) noexcept {
  run_if<mixes>(self, frames, in, out, values);
}

template <class Self>
void Compiled<Self>::link_options([[maybe_unused]] Object& self) noexcept {
  if constexpr (requires { self.link(); }) {
    self.link();
  }
}

/// Runs a block call between two views, of which the shorter counts, and returns its frames.
template <std::floating_point T, class Self, class In, class Out>
STEREOFIELD_INLINE std::size_t run_views(Self& self, const In& in, const Out& out) noexcept {
  const std::size_t frames = minimum(in.frames, out.frames);
  Compiled<std::remove_const_t<Self>>::run(self, frames, reader<T>(in), writer<T>(out));
  return frames;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail

/// Makes this file call a class's planar block code instead of compiling it. Write it after the
/// includes, outside any namespace: `STEREOFIELD_EXTERN(stereofield::MultibandWidth<float, 3>);`.
#define STEREOFIELD_EXTERN(...) extern template struct stereofield::detail::Compiled<__VA_ARGS__>

/// Compiles what `STEREOFIELD_EXTERN` leaves out. Write it in one file, built with the same flags.
#define STEREOFIELD_INSTANTIATE(...) template struct stereofield::detail::Compiled<__VA_ARGS__>
