#pragma once

// What the caller's source of samples may return.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../../borrowed.hpp"
#include "history.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Source, class T>
using SourceResult = std::invoke_result_t<Source&, std::size_t, std::span<T>>;

template <class Source, class T, class Stored>
concept Lends = std::same_as<std::remove_cvref_t<SourceResult<Source, T>>, Borrowed<Stored>>;

template <class Source, class T, class Stored>
concept Supplies =
    Lends<Source, T, Stored> || LastingRangeOf<SourceResult<Source, T>, const Stored>;

/// The type of the samples that a source returns.
template <class Source, class T>
using Supplied =
    std::conditional_t<Supplies<Source, T, T>, T,
                       std::conditional_t<Supplies<Source, T, std::int16_t>, std::int16_t,
                                          std::conditional_t<Supplies<Source, T, std::int32_t>,
                                                             std::int32_t, OtherWord>>>;

/// The type of the samples that are mixed. Copying converts integers.
template <class Source, class T>
using Mixed = std::conditional_t<Lends<Source, T, Supplied<Source, T>>, Supplied<Source, T>, T>;

/// Asks for a voice's next samples, and returns them in memory that stays valid while other voices
/// are asked: the source's own if it is `Borrowed`, and otherwise `scratch`. A source of integers
/// is offered `spare` instead, since they could not be converted in place.
template <std::floating_point T, class Source>
STEREOFIELD_INLINE std::span<const Mixed<Source, T>>
fetch(Source& source, std::size_t voice, std::span<T> scratch, [[maybe_unused]] T* spare) {
  using Stored = Supplied<Source, T>;
  if constexpr (Lends<Source, T, Stored>) {
    const std::span<const Stored> samples = source(voice, std::span<T>(scratch)).samples;
    return samples.first(minimum(samples.size(), scratch.size()));
  } else {
    auto&& result =
        source(voice, std::span<T>(PcmSample<Stored> ? spare : scratch.data(), scratch.size()));
    const std::span<const Stored> samples(result);
    const std::size_t frames = minimum(samples.size(), scratch.size());
    if (static_cast<const void*>(samples.data()) != scratch.data()) {
      copy_samples(frames, MonoStream<T, Stored>{samples.data()}, scratch.data());
    }
    return scratch.first(frames);
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
