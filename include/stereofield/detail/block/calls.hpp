#pragma once

// Traits that tell a class's sample type, whether it is a meter, and which block calls it has.

#include <concepts>
#include <cstddef>
#include <span>

#include "../../views.hpp"
#include "streams.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The base of every class that only reads the audio.
template <std::floating_point T>
struct Listener {};

/// The two ends of a block that a meter gets in several pieces.
enum class BlockEdge : bool { start, end };

/// The most settings for which one call can take per-frame values.
inline constexpr std::size_t most_automated = 3;

/// A pointer to each setting's per-frame values, or null for a setting that has none.
template <std::floating_point T>
using ValuePointers = Array<const T*, most_automated>;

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
concept TakesGains = requires(Class& object, Planar<T> view, std::span<const T> gains) {
  object.mix(view, view, {.gain = gains});
};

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
  using Several = ValuePointers<T>;
  using More = T*;

  template <class Stream>
  static constexpr bool takes = (!std::same_as<Stream, OneIn> || TakesOneChannel<Class, T>) &&
                                (!std::same_as<Stream, Sum> || Mixes<Class, T>) &&
                                (!std::same_as<Stream, Values> || TakesValues<Class, T>) &&
                                (!std::same_as<Stream, Several> || TakesGains<Class, T>) &&
                                (!std::same_as<Stream, More> || Splits<Class, T>);

  template <class... Streams>
  static constexpr bool has =
      Listens<Class> == (sizeof...(Streams) == 1) && (takes<Streams> && ...);
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
