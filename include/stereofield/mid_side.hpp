#pragma once

#include <concepts>
#include <cstddef>
#include <numbers>

#include "detail/block/compile_once.hpp"
#include "detail/block/driver.hpp"
#include "detail/block/mid_side.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// The gains between left/right and mid/side.
enum class MidSideScale {
  half,        ///< M = (L + R) / 2 and L = M + S. Exact for 16- and 24-bit PCM values
  orthonormal, ///< M = (L + R) / sqrt(2) and L = (M + S) / sqrt(2). Keeps power
};

inline namespace STEREOFIELD_ABI {

/// Converts left/right to mid/side and back. In a block, the mid takes the left channel's place.
///
/// A round trip is within 3 epsilon of the larger input. To only scale the side, use `StereoWidth`:
/// it is one pass, and exact at width 1. See docs/processors.md.
template <std::floating_point T>
class MidSide {
public:
  /// Starts with `MidSideScale::half`.
  constexpr MidSide() noexcept = default;
  /// Starts with that scale.
  constexpr explicit MidSide(MidSideScale convention) noexcept { set_scale(convention); }

  /// Sets the scale. It does not glide.
  constexpr void set_scale(MidSideScale convention) noexcept {
    const bool half = convention == MidSideScale::half;
    encoder_.sum = encoder_.difference = half ? static_cast<T>(0.5) : root_half;
    decoder_.sum = decoder_.difference = half ? 1 : root_half;
  }
  /// The scale.
  [[nodiscard]] constexpr MidSideScale scale() const noexcept {
    return decoder_.sum < 1 ? MidSideScale::orthonormal : MidSideScale::half;
  }

  /// Encodes one frame.
  [[nodiscard]] constexpr MidSideFrame<T> encode(Frame<T> frame) const noexcept {
    const auto [mid, side] = detail::map_frame(encoder_, frame);
    return {mid, side};
  }

  /// Decodes one frame.
  [[nodiscard]] constexpr Frame<T> decode(MidSideFrame<T> frame) const noexcept {
    return detail::map_frame(decoder_, Frame<T>{frame.mid, frame.side});
  }

  /// Encodes a block, and returns the length of the shorter view, in frames.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t encode(In in, Out out) const noexcept {
    return detail::enter(*this, in, out);
  }

  /// Decodes a block, and returns the length of the shorter view, in frames.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t decode(In in, Out out) const noexcept {
    // Decoding is encoding with other gains, so both share one compiled loop.
    MidSide inverse = *this;
    inverse.encoder_ = decoder_;
    return inverse.encode(in, out);
  }

  /// Encodes a block in place.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t encode(InOut in_out) const noexcept {
    return encode(in_out, in_out);
  }

  /// Decodes a block in place.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t decode(InOut in_out) const noexcept {
    return decode(in_out, in_out);
  }

  /// Encodes two plain pointers in place. A negative count is zero frames.
  STEREOFIELD_INLINE std::size_t encode(T* left, T* right,
                                        std::integral auto frames) const noexcept {
    return encode(Planar<T>{left, right, frames});
  }

  /// Decodes two plain pointers in place.
  STEREOFIELD_INLINE std::size_t decode(T* mid, T* side, std::integral auto frames) const noexcept {
    return decode(Planar<T>{mid, side, frames});
  }

private:
  template <class, class...>
  friend struct detail::Entry;

  STEREOFIELD_INLINE void run_block(std::size_t frames, auto in, auto out) const noexcept {
    detail::map(frames, encoder_, out, in);
  }

  static constexpr T root_half = std::numbers::sqrt2_v<T> / 2;

  detail::SumAndDifference<T> encoder_{static_cast<T>(0.5), static_cast<T>(0.5)};
  detail::SumAndDifference<T> decoder_{1, 1};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
