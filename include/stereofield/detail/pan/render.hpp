#pragma once

// Writes each frame's gains to scratch, for any law, unity and stereo mode, and for the crossfades
// between them. None of this depends on the audio's layout.

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../motion/arc.hpp"
#include "../motion/crossfade.hpp"
#include "laws.hpp"
#include "web_audio.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The law, the unity and the stereo mode, which together turn a pan into a matrix.
template <std::floating_point T>
struct PanRule {
  PanCurve<T> curve{};
  StereoMode mode = StereoMode::balance;
  std::int32_t padding = 0; ///< A `Crossfade` needs a choice with no hidden padding.

  bool operator==(const PanRule&) const = default;

  /// Whether one channel feeds the other, by Web Audio's matrix.
  [[nodiscard]] STEREOFIELD_INLINE bool crosses(bool mono) const noexcept {
    return !mono && mode == StereoMode::web_audio;
  }

  /// The curve of each channel's gain, in a mode where neither channel feeds the other.
  [[nodiscard]] STEREOFIELD_INLINE const PanCurve<T>& curve_for(bool mono) const noexcept {
    return !mono && mode == StereoMode::balance ? balance : curve;
  }

private:
  static constexpr PanCurve<T> balance = PanCurve<T>::of(PanLaw::balanced);
};

template <std::floating_point T>
using PanRules = Crossfade<T, PanRule<T>>;

/// An arc's rounding can take a sine past 0 or 1, but only within a thousandth of a hard pan.
template <std::floating_point T>
STEREOFIELD_INLINE bool nears_edge(const Ramp<T>& pans) noexcept {
  return maximum(magnitude(pans.start), magnitude(pans.target)) > static_cast<T>(0.999L);
}
template <std::floating_point T>
STEREOFIELD_INLINE bool nears_edge(const SettingStream<T>& /*pans*/) noexcept {
  return false;
}

/// Turns the sines of each pan, if the law uses any, into its gains.
template <std::floating_point T>
STEREOFIELD_NOINLINE void shape_gains(auto frames, const PanCurve<T>& curve, const auto& pans,
                                      PlanarStream<T> gains) noexcept {
  if (curve.uses_sines() && (!equal(curve.sine_share, 1) || nears_edge(pans))) {
    map(frames, DepthShape<T>{curve.sine_share}, gains, pans, gains);
  }
  if (curve.has_own_shape()) {
    // A law without sines still loads that stream. The scratch buffer is then uninitialized, and
    // x87 would trap on a signaling NaN in it, so any valid numbers take its place.
    const T* const unused = frame_indices<T>.at;
    const auto sines = curve.uses_sines() ? PlanarStream<const T>{gains.left, gains.right}
                                          : PlanarStream<const T>{unused, unused};
    if constexpr (saves_code) {
      map(frames, AnyLaw{curve.law}, gains, pans, sines);
    } else {
      with_shape(curve.law, [&](auto shape) { map(frames, shape, gains, pans, sines); });
    }
  }
  if (curve.unity == Unity::center) {
    map(frames, curve.boost(), gains, gains);
  }
}

/// Writes both gains of each pan, from a ramp or the caller's values, to two channels of a
/// `GainScratch`. Returns the stream to read them from.
template <class Count, std::floating_point T>
STEREOFIELD_DETAIL_INLINE_FOR_SPEED PlanarStream<T>
render_gains(Count frames, const PanCurve<T>& curve, const auto& pans,
             PlanarStream<T> gains) noexcept {
  if (curve.uses_sines()) [[likely]] {
    gains = render_arc<ConstantPower>(frames, pans, gains);
  }
  if (curve != PanCurve<T>{} || nears_edge(pans)) {
    shape_gains(frames, curve, pans, gains);
  }
  return gains;
}

/// Adds Web Audio's share of a crossfade to four gains: left to left, right to right, right to
/// left, and left to right.
struct AddWebAudioShare {
  static constexpr bool baseline_only = true;

  template <class P>
  STEREOFIELD_INLINE Array<P, 4> operator()(const Array<P, 4>& sum, const Stereo<P>& angle,
                                            const P& share) const noexcept {
    const Matrix<P> part = web_audio_matrix(angle, share);
    return {sum[0] + part.ll, sum[1] + part.rr, sum[2] + part.lr, sum[3] + part.rl};
  }
};

/// Writes the gains of a crossfade between rules to `sum`: two direct gains, and for stereo input
/// two cross gains. Returns whether the cross gains are in use. It overwrites `spare`.
template <bool IsMono, std::floating_point T>
STEREOFIELD_NOINLINE bool render_crossfade(auto frames, const PanRules<T>& rules, const auto& pans,
                                           ArrayStream<T, IsMono ? 2 : 4> sum,
                                           PlanarStream<T> spare) noexcept {
  bool crosses = false; // NOLINT(misc-const-correctness): it changes for stereo input
  sum.clear(frames);
  rules.each_input([&](const PanRule<T>& rule, const Share<T>& share) {
    if (!rule.crosses(IsMono)) {
      const PlanarStream<T> gains = render_gains(frames, rule.curve_for(IsMono), pans, spare);
      map(frames, OnBaseline<AddShare>{}, sum.pair(), sum.pair(), gains, share);
    } else if constexpr (!IsMono) {
      const PlanarStream<T> angles = render_arc<WebAudioAngle>(frames, pans, spare);
      map(frames, AddWebAudioShare{}, sum, sum, angles, share);
      crosses = true;
    }
  });
  return crosses;
}

/// Writes the gains of a dual panner's left input (0) or right input (1) to its part of `scratch`.
template <class Count, std::floating_point T>
STEREOFIELD_NOINLINE PlanarStream<T>
render_dual_gains(Count frames, const PanRules<T>& rules, const auto& pans,
                  GainScratch<Count, T>& scratch, std::size_t input) noexcept {
  if (!rules.moving()) [[likely]] {
    return render_gains(frames, rules.target().curve, pans,
                        scratch.template channels<4>().pair(2 * input));
  }
  const ArrayStream<T, 6> six = scratch.template channels<6>();
  render_crossfade<true>(frames, rules, pans, {six.pair(2 * input).left, six.spacing}, six.pair(4));
  return six.pair(2 * input);
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
