#pragma once

// Integer samples of both widths, as numbers from -1 to 1.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "../simd/address.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The span of the integers that a container holds.
template <class Samples>
using PcmSpan = std::span<const std::conditional_t<
    SpanOf<Samples, std::int16_t>, std::int16_t,
    std::conditional_t<SpanOf<Samples, std::int32_t>, std::int32_t, OtherWord>>>;

/// A sample is its value over this.
template <std::floating_point T, PcmSample Stored>
inline constexpr T pcm_full_scale = static_cast<T>(std::uint32_t{1} << (8 * sizeof(Stored) - 1));

template <PcmSample Stored, class P>
STEREOFIELD_INLINE P from_pcm(const P& whole) noexcept {
  return whole * (1 / pcm_full_scale<typename P::Sample, Stored>);
}

/// Scales, and limits to what a pack's store takes. NaN becomes 0.
template <PcmSample Stored, class P>
STEREOFIELD_INLINE P to_pcm(const P& samples) noexcept {
  constexpr auto scale = pcm_full_scale<typename P::Sample, Stored>;
  return clamp(replace_nan(samples, P{}) * scale, -scale, scale - 1);
}

/// The nearest whole numbers, and at a tie the even one. From `large` on, every number is whole.
template <class P>
STEREOFIELD_INLINE P nearest_whole(const P& value) noexcept {
  constexpr auto large = 1 / epsilon_of<typename P::Sample>;
  const P offset = times_sign(P(large), value);
  return select_less(magnitude(value), P(large), opaque(value + offset) - offset, value);
}

/// Interleaved integer frames for a processor of `T`. `Stored` is const for an input.
template <std::floating_point T, PcmSample Stored>
struct PcmStream {
  using Pointer = T*;
  Stored* samples;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE Stereo<P> load(std::size_t i) const noexcept {
    Stereo<P> frames{P{}, P{}};
    P::load_pcm_pairs(samples + 2 * i, frames.left, frames.right);
    return {from_pcm<Stored>(frames.left), from_pcm<Stored>(frames.right)};
  }

  /// Rounds to nearest even and saturates. Packs round 16-bit samples as they store them.
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const Stereo<P>& frames) const noexcept {
    const Stereo<P> scaled{to_pcm<Stored>(frames.left), to_pcm<Stored>(frames.right)};
    if constexpr (sizeof(Stored) == 2) {
      P::store_pcm_pairs(samples + 2 * i, scaled.left, scaled.right);
    } else {
      P::store_pcm_pairs(samples + 2 * i, nearest_whole(scaled.left), nearest_whole(scaled.right));
    }
  }
  [[nodiscard]] STEREOFIELD_INLINE PcmStream from(std::size_t i) const noexcept {
    return {samples + 2 * i};
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(samples) / (2 * sizeof(Stored));
  }
};

/// One channel of `T` or of integer samples.
template <class Samples, class T>
concept MonoInput = SpanOf<Samples, T> || MonoPcm<Samples>;

template <std::floating_point T, MonoInput<T> Samples>
STEREOFIELD_INLINE auto mono_span(const Samples& samples) noexcept {
  if constexpr (MonoPcm<Samples>) {
    return PcmSpan<Samples>(samples);
  } else {
    return std::span<const T>(samples);
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
