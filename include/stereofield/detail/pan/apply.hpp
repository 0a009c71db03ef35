#pragma once

// The two ways to apply a moving pan. A straight-line law is worked out in the loop that applies
// it. Any other is rendered to scratch first, and then applied.

#include <concepts>

#include "../block/fixed_matrix.hpp"
#include "render.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Applies a gain to each channel, times the volume if there is one.
struct ApplyGains {
  static constexpr bool compute_bound = true;

  template <class P, class... Volume>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& gains,
                                          const Volume&... volume) const noexcept {
    return {in.left * (gains.left * ... * volume), in.right * (gains.right * ... * volume)};
  }
};

/// Pans each input channel as a mono signal, and adds the two.
struct ApplyDualGains {
  static constexpr bool compute_bound = true;

  template <class P, class... Volume>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& from_left,
                                          const Stereo<P>& from_right,
                                          const Volume&... volume) const noexcept {
    return sum_of(ApplyGains{}(Stereo<P>{in.left, in.left}, from_left, volume...),
                  ApplyGains{}(Stereo<P>{in.right, in.right}, from_right, volume...));
  }
};

/// Pans by a law that is a straight line, which costs less to work out than to store and load.
template <PanLaw Law>
struct PanOnLine {
  template <class P, class... Volume>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& pan,
                                          const Volume&... volume) const noexcept {
    return ApplyGains{}(in, law_gains<Law>(pan, {}), volume...);
  }
};

struct ApplyWebAudio {
  static constexpr bool compute_bound = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& angle,
                                          const P& volume) const noexcept {
    return web_audio_matrix(angle, volume)(in);
  }
};

/// Applies the four gains of a crossfade to or from Web Audio's mode.
struct ApplyCrossedGains {
  static constexpr bool baseline_only = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& own,
                                          const Stereo<P>& across, const P& volume) const noexcept {
    return sum_of(ApplyGains{}(in, own, volume),
                  ApplyGains{}(Stereo<P>{in.right, in.left}, across, volume));
  }
};

/// Whether a setting has one value for the whole pass. The caller's values are not searched.
template <std::floating_point T>
STEREOFIELD_INLINE bool stays_at(const Ramp<T>& ramp, T value) noexcept {
  return ramp.remaining == 0 && equal(ramp.target, value);
}
template <std::floating_point T>
STEREOFIELD_INLINE bool stays_at(const SettingStream<T>& /*values*/, T /*value*/) noexcept {
  return false;
}

/// Does a pass, and leaves out a volume that stays at 1.
template <template <std::floating_point> class Volumes, std::floating_point T>
STEREOFIELD_DETAIL_INLINE_FOR_SPEED void with_volume(const auto& pass, const Volumes<T>& volumes,
                                                     const auto& kernel,
                                                     const auto&... streams) noexcept {
  stays_at(volumes, T{1}) ? pass(kernel, streams...) : pass(kernel, streams..., volumes);
}

STEREOFIELD_INLINE void pan_on_line(const auto& pass, PanLaw law, const auto& pans,
                                    const auto& volumes) noexcept {
  law == PanLaw::balanced ? with_volume(pass, volumes, PanOnLine<PanLaw::balanced>{}, pans)
                          : with_volume(pass, volumes, PanOnLine<PanLaw::linear>{}, pans);
}

template <class AnyPass, std::floating_point T>
STEREOFIELD_INLINE void render_and_apply(const AnyPass& pass, const PanRules<T>& rules,
                                         const auto& pans, const auto& volumes) noexcept {
  constexpr bool mono = AnyPass::mono;
  GainScratch<typename AnyPass::Frames, T> scratch;
  PlanarStream<T> gains = scratch.template channels<2>().pair();
  if (rules.moving()) [[unlikely]] {
    const ArrayStream<T, 6> six = scratch.template channels<6>();
    gains = six.pair();
    [[maybe_unused]] const bool crosses =
        render_crossfade<mono>(pass.frames, rules, pans, {six.first, six.spacing}, six.pair(4));
    if constexpr (!mono) {
      if (crosses) {
        return pass(ApplyCrossedGains{}, gains, six.pair(2), volumes);
      }
    }
  } else if (!rules.target().crosses(mono)) {
    gains = render_gains(pass.frames, rules.target().curve_for(mono), pans, gains);
  } else if constexpr (!mono) {
    return pass(ApplyWebAudio{}, render_arc<WebAudioAngle>(pass.frames, pans, gains), volumes);
  }
  with_volume(pass, volumes, ApplyGains{}, gains);
}

/// Does a pass of a `Panner` in motion. The pans and the volumes are each a ramp or the caller's
/// values.
template <class AnyPass, std::floating_point T, class Pans>
STEREOFIELD_INLINE void move_pan(const AnyPass& pass, const PanRules<T>& rules, const Pans& pans,
                                 const auto& volumes) noexcept {
  const bool has_one_curve = !rules.moving() && !rules.target().crosses(AnyPass::mono);
  const PanCurve<T>& curve = rules.target().curve_for(AnyPass::mono);
  if (stays_at(volumes, T{0})) [[unlikely]] {
    return pass(Routing<T>{}); // exact silence
  }
  if constexpr (std::same_as<Pans, Ramp<T>>) {
    if (has_one_curve && pans.remaining == 0) {
      return pass(ApplyGains{}, ConstantFrames<T>{curve.gains_at(pans.target)}, volumes);
    }
  }
  if (has_one_curve && curve.is_straight()) {
    return pan_on_line(pass, curve.law, pans, volumes);
  }
  render_and_apply(pass, rules, pans, volumes);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
