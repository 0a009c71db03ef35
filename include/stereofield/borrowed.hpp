#pragma once

#include <span>
#include <type_traits>

#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// Samples that a `VoiceMixer` reads in place, instead of copying them. A source that returns this
/// promises that they stay valid and unchanged until `mix` returns, or asks for that voice again.
///
///     mixer.mix(bus, [&](std::size_t voice, std::span<float> scratch) {
///       return Borrowed{sounds[voice].next(scratch.size())};
///     });
template <InterleavedSample T>
struct Borrowed {
  std::span<const T> samples; ///< The voice's next samples.

  /// Holds no samples. A source returns this to end its voice.
  STEREOFIELD_INLINE constexpr Borrowed() noexcept = default;

  /// Takes a span, or a container that is not a temporary.
  template <detail::LastingRangeOf<const T> Samples>
  STEREOFIELD_INLINE constexpr explicit Borrowed(Samples&& range) noexcept : samples(range) {}
};

/// \cond
template <class Samples>
Borrowed(Samples&&) -> Borrowed<std::remove_const_t<detail::ElementOf<Samples>>>;
/// \endcond

} // namespace stereofield
STEREOFIELD_DETAIL_END
