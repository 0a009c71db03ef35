#pragma once

// A call with the wrong buffers picks a deleted overload, whose error is a few lines long and
// carries the advice in a type. Unlike a static_assert, that keeps a `requires` expression false.

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../../frame.hpp"
#include "../../views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::size_t Size>
struct Text {
  // NOLINTBEGIN(*-avoid-c-arrays): compilers print only an array as text
  constexpr Text(const char (&literal)[Size]) noexcept {
    for (std::size_t i = 0; i < Size; ++i) {
      text[i] = literal[i];
    }
  }
  char text[Size]{};
  // NOLINTEND(*-avoid-c-arrays)
};

template <Text>
struct Advice {};

// These are only declared, to find the sample type of an argument.
template <class Sample>
Sample* samples_of(const Planar<Sample>&);
template <class Sample>
Sample* samples_of(const Interleaved<Sample>&);
template <class Sample>
Sample* samples_of(const Frame<Sample>&);
template <std::floating_point Sample>
Sample* samples_of(Sample* const&);
template <class Samples>
ElementOf<const Samples>* samples_of(const Samples&);

template <class Argument>
using SampleIn = std::remove_pointer_t<decltype(detail::samples_of(std::declval<Argument>()))>;

template <class Argument, class T>
concept OfAnotherType =
    std::floating_point<SampleIn<Argument>> && !std::same_as<const SampleIn<Argument>, const T>;

/// A vector, an array or a span, which is one channel or else needs a view.
template <class Argument, class T>
concept BareSamples =
    InterleavedSample<ElementOf<Argument>> && !std::convertible_to<Argument, Frame<T>>;

/// A vector, an array or a span of frames.
template <class Argument>
concept BareFrames =
    !std::same_as<typename SampleWithin<ElementOf<Argument>>::Type, ElementOf<Argument>>;

template <class Argument, class T>
concept ReadOnly =
    (StereoInput<Argument, T> && !StereoOutput<Argument, T>) || std::same_as<Argument, const T*>;

enum class Call { reads, writes, takes_mono };

/// Returns an `Advice`, or nothing for arguments that may be right.
template <std::floating_point T, Call Kind, class First = void, class Second = void, class... Rest>
constexpr auto advise() noexcept {
  if constexpr (OfAnotherType<First, T> || OfAnotherType<Second, T> ||
                (OfAnotherType<Rest, T> || ...)) {
    return Advice<"The samples have another type than this class. Use Class<float> for float "
                  "samples, and Class<double> for double.">{};
  } else if constexpr (Kind != Call::reads &&
                       (ReadOnly<Second, T> ||
                        (ReadOnly<First, T> && !StereoInput<Second, T> && Kind == Call::writes))) {
    return Advice<"The output is const. Pass a writable view, or two views as in "
                  "process(in, out).">{};
  } else if constexpr (Kind != Call::takes_mono && BareSamples<First, T> &&
                       BareSamples<Second, T>) {
    return Advice<"Two channels need a view. Write process(Planar{left, right}).">{};
  } else if constexpr (Kind != Call::takes_mono && BareSamples<First, T>) {
    return Advice<"process takes stereo. For one channel write process_mono(in, out), or "
                  "Planar{in, in} as the input. For left, right, left, right write "
                  "Interleaved{samples}.">{};
  } else if constexpr (BareFrames<First> || BareFrames<Second>) {
    return Advice<"A range of frames needs a view. Write Interleaved{frames}.">{};
  }
}

/// The advice for a call with these arguments. There is no such type for a right call.
template <std::floating_point T, Call Kind, class... Arguments>
  requires(!std::is_void_v<decltype(advise<T, Kind, std::decay_t<Arguments>...>())>)
using AdviceFor = decltype(advise<T, Kind, std::decay_t<Arguments>...>());

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
