#pragma once

#include "../block/matrix.hpp"
#include "../simd/sine.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What `StereoPannerNode` does to stereo input. For pan > 0 that is L cos a and R + L sin a, with
/// a = pan * pi / 2. Below 0 it is mirrored.
template <class P>
STEREOFIELD_INLINE Matrix<P> web_audio_matrix(const P& pan) noexcept {
  const CosineSine<P> angle = cosine_sine(magnitude(pan));
  const P zero{};
  return {.ll = select_less(zero, pan, angle.cosine, P(1)),
          .lr = select_less(pan, zero, angle.sine, zero),
          .rl = select_less(zero, pan, angle.sine, zero),
          .rr = select_less(pan, zero, angle.cosine, P(1))};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
