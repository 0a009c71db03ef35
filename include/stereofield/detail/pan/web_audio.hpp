#pragma once

// What `StereoPannerNode` does to stereo input. For pan > 0 that is L cos a and R + L sin a, with
// a = pan * pi / 2. Below 0 it is mirrored.

#include "../block/matrix.hpp"
#include "../simd/sine.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Gives cos a and sin a for a pan.
struct WebAudioAngle {
  static constexpr int quarter_turn = 1;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const P& pan) const noexcept {
    const CosineSine<P> angle = cosine_sine(magnitude(pan));
    return {angle.cosine, times_sign(angle.sine, pan)};
  }
};

/// The matrix for those two, times a volume.
template <class P>
STEREOFIELD_INLINE Matrix<P> web_audio_matrix(const Stereo<P>& angle, const P& volume) noexcept {
  const P cosine = maximum(angle.left, P{}) * volume; // an arc's rounding can take it below 0
  const P sine = angle.right * volume;
  return {.ll = select_less(P{}, sine, cosine, volume),
          .lr = maximum(-sine, P{}),
          .rl = maximum(sine, P{}),
          .rr = select_less(sine, P{}, cosine, volume)};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
