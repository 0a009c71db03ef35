#pragma once

// Every block call goes through `Entry`, which is not inline. So a program can compile the planar
// ones once, with the two macros at the end.

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "../simd/cpu.hpp"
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

template <class Class>
concept HasState = requires(Class& object) { object.reset(); };

template <class Class, class T>
concept TakesValues = requires(Class& object, Planar<T> view, std::span<const T> values) {
  object.process(view, view, values);
};

template <class Class, class T>
concept TakesOneChannel = requires(Class& object, T sample) { object.process_mono(sample); };

template <class Class, class T>
concept Mixes = requires(Class& object, Planar<T> view) { object.mix(view, view); };

template <class Class, class T>
concept Splits =
    requires(Class& object, Planar<T> view, std::span<T> more) { object.split(view, more, view); };

/// The streams of a class's planar calls, and which of those calls it has.
template <class Class>
struct PlanarCalls {
  using T = SampleTypeOf<Class>;
  using In = PlanarStream<const T>;
  using OneIn = MonoStream<T>;
  using Out = PlanarStream<T>;
  using Sum = Bus<Out>;
  using Values = const T*;
  using More = T*;

  template <class Stream>
  static constexpr bool takes = (!std::same_as<Stream, OneIn> || TakesOneChannel<Class, T>) &&
                                (!std::same_as<Stream, Sum> || Mixes<Class, T>) &&
                                (!std::same_as<Stream, Values> || TakesValues<Class, T>) &&
                                (!std::same_as<Stream, More> || Splits<Class, T>);

  template <class... Streams>
  static constexpr bool has =
      Listens<Class> == (sizeof...(Streams) == 1) && (takes<Streams> && ...);
};

/// One kind of call. `Self` makes this a friend, and has `run_block(frames, streams...)`. The
/// macros name every planar call, and the entry of one that `Self` lacks is empty.
template <class Self, class... Streams>
struct Entry {
  using Object = std::conditional_t<HasState<Self>, Self, const Self>;

  STEREOFIELD_NOINLINE static void run(Object& self, std::size_t frames,
                                       Passed<Streams>... streams) noexcept;

private:
  /// `run` ends in this call. A call that returned to it would spill the arguments in every block.
  STEREOFIELD_NOINLINE static void detect_and_run(Object& self, std::size_t frames,
                                                  Passed<Streams>... streams) noexcept;
};

// NOLINTBEGIN(misc-no-recursion): once the level is known, it is not detected again
template <class Self, class... Streams>
void Entry<Self, Streams...>::run([[maybe_unused]] Object& self,
                                  [[maybe_unused]] std::size_t frames,
                                  [[maybe_unused]] Passed<Streams>... streams) noexcept {
  if constexpr (PlanarCalls<Self>::template has<Streams...>) {
    if (is_level_unknown()) [[unlikely]] {
      detect_and_run(self, frames, streams...);
    } else {
      self.run_block(frames, received(streams)...);
    }
  }
}

template <class Self, class... Streams>
void Entry<Self, Streams...>::detect_and_run(Object& self, std::size_t frames,
                                             Passed<Streams>... streams) noexcept {
  learn_simd_level();
  run(self, frames, streams...);
}
// NOLINTEND(misc-no-recursion)

/// Turns a meter's view into a stream for its entry, and returns the frames.
template <class Self, class In>
STEREOFIELD_INLINE std::size_t enter(Self& self, const In& in) noexcept {
  using T = SampleTypeOf<Self>;
  Entry<Self, decltype(reader<T>(in))>::run(self, in.frames, reader<T>(in));
  return in.frames;
}

/// Does the same for an input, an output, and perhaps a span of values or for a second output.
/// The shortest counts.
template <class Self, class In, class Out, class... More>
STEREOFIELD_INLINE std::size_t enter(Self& self, const In& in, const Out& out,
                                     std::span<More>... more) noexcept {
  using T = SampleTypeOf<Self>;
  // NOLINTNEXTLINE(misc-const-correctness): it changes where there are spans
  std::size_t frames = minimum(frames_of(in), out.frames);
  ((frames = minimum(frames, more.size())), ...);
  Entry<std::remove_const_t<Self>, decltype(reader<T>(in)), decltype(writer<T>(out)),
        More*...>::run(self, frames, reader<T>(in), writer<T>(out), more.data()...);
  return frames;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail

// clang-format off
#define STEREOFIELD_DETAIL_STREAM(name, ...) stereofield::detail::PlanarCalls<__VA_ARGS__>::name
#define STEREOFIELD_DETAIL_ENTRY(how, in, out, ...) \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(in, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(out, __VA_ARGS__)>; \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(in, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(out, __VA_ARGS__), STEREOFIELD_DETAIL_STREAM(Values, __VA_ARGS__)>
#define STEREOFIELD_DETAIL_ENTRIES(how, ...) \
  STEREOFIELD_DETAIL_ENTRY(how, In, Out, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, In, Sum, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, OneIn, Out, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, OneIn, Sum, __VA_ARGS__); \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(In, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(Out, __VA_ARGS__), STEREOFIELD_DETAIL_STREAM(More, __VA_ARGS__)>; \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(In, __VA_ARGS__)>
// clang-format on

/// Makes this file call a class's planar block code instead of compiling it. Write it after the
/// includes, outside any namespace: `STEREOFIELD_EXTERN(stereofield::MultibandWidth<float, 3>);`.
#define STEREOFIELD_EXTERN(...) STEREOFIELD_DETAIL_ENTRIES(extern template, __VA_ARGS__)

/// Compiles what `STEREOFIELD_EXTERN` leaves out. Write it in one file, built with the same flags.
#define STEREOFIELD_INSTANTIATE(...) STEREOFIELD_DETAIL_ENTRIES(template, __VA_ARGS__)
