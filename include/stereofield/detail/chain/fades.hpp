#pragma once

#include <concepts>

#include "../simd/math.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Fades the stages' input in after a restart, by the count of frames since then.
template <std::floating_point T>
struct FadeIn {
  static constexpr bool rare = true;

  T frames;
  T latency;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P share(const P& count) const noexcept {
    return clamp(count / frames, 0, 1);
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& count) const noexcept {
    const P gain = share(count);
    return {in.left * gain, in.right * gain};
  }
};

/// Blends the dry and the wet signal. The dry one also makes up for what a `FadeIn` has held back.
template <std::floating_point T>
struct MovingBlend {
  FadeIn<T> fade_in;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& dry, const Stereo<P>& wet, const P& mix,
                                          const P& enabled, const P& count) const noexcept {
    const P wet_gain = mix * enabled;
    const P dry_gain = P(1) - wet_gain * fade_in.share(count - fade_in.latency);
    return {dry.left * dry_gain + wet.left * wet_gain, dry.right * dry_gain + wet.right * wet_gain};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
