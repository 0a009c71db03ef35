#pragma once

// Every law, unity and stereo mode, and the crossfades between them. One loop writes their gains to
// scratch, so none of this depends on the audio's layout.

#include <concepts>
#include <cstddef>

#include "../block/matrix.hpp"
#include "../motion/crossfade.hpp"
#include "laws.hpp"
#include "moving.hpp"
#include "web_audio.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// All that turns a pan into a matrix.
struct PanRule {
  PanCurve curve{};
  StereoMode mode = StereoMode::balance;

  bool operator==(const PanRule&) const = default;

  [[nodiscard]] STEREOFIELD_INLINE PanRule for_input(bool mono) const noexcept {
    return {curve, mono ? StereoMode::per_channel : mode};
  }
  [[nodiscard]] STEREOFIELD_INLINE bool is_balance() const noexcept {
    return mode == StereoMode::balance;
  }
  [[nodiscard]] STEREOFIELD_INLINE bool is_default_law() const noexcept {
    return mode == StereoMode::per_channel && curve == PanCurve{};
  }

  [[nodiscard]] PanKernel kernel() const noexcept {
    if (mode == StereoMode::per_channel) {
      return kernel_for(curve.law);
    }
    return is_balance() ? PanKernel::balance : PanKernel::other;
  }

  /// The curve of each channel's gain, in any mode but Web Audio's.
  [[nodiscard]] PanCurve channel_curve() const noexcept {
    return is_balance() ? PanCurve{PanLaw::balanced, Unity::edge} : curve;
  }

  /// The gains within each channel, in any mode but Web Audio's. The common rules are inline.
  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_INLINE Frame<T> gains_at(T pan) const noexcept {
    if (is_default_law()) {
      return to_frame(ConstantPower{}(Scalar<T>(pan)));
    }
    return is_balance() ? to_frame(Balance{}(Scalar<T>(pan))) : curve.gains_at(pan);
  }
};

/// A matrix for each frame of a pass: the gains within each channel, then those across.
template <std::floating_point T>
using MatrixStream = PacksStream<T, 4>;

/// Room for a `MatrixStream` and, in the fifth channel, its pans. A frame call needs one pack.
template <class Count, std::floating_point T>
using RuleScratch =
    Scratch<T, 5, std::same_as<Count, OneFrame> ? lanes_of<Portable, T> : scratch_frames<T>>;

/// Applies a matrix from a `MatrixStream`, times a volume.
struct ApplyMatrixStream {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Packs<P, 4>& entries,
                                          const P& volume) const noexcept {
    return Matrix<P>{entries[0] * volume, entries[2] * volume, entries[3] * volume,
                     entries[1] * volume}(in);
  }
};

/// Writes one rule's matrix for each pan. In a crossfade it adds that rule's share instead.
template <std::floating_point T>
struct RuleLoop {
  static constexpr bool baseline_only = true;
  static constexpr bool whole_packs = true; ///< since scratch has room for a last, partial one

  PanRule rule;
  const Share<T>* share; ///< null outside a crossfade

  template <class P>
  STEREOFIELD_INLINE void run(std::size_t frames, const T* pans,
                              MatrixStream<T> out) const noexcept {
    const RuleLoop loop = *this; // stores cannot alias a local, so it stays in registers
    const PanCurve curve = rule.channel_curve();
    const T center = curve.center_gain<T>();
    for (std::size_t i = 0; i < frames; i += P::lanes) {
      const P pan = P::load(pans + i);
      if (loop.rule.mode == StereoMode::web_audio) {
        const Matrix<P> matrix = web_audio_matrix(pan);
        loop.write(out.pair(0), i, Stereo<P>{matrix.ll, matrix.rr});
        loop.write(out.pair(2), i, Stereo<P>{matrix.lr, matrix.rl});
      } else {
        loop.write(out.pair(0), i, curve.with_unity(law_gains(curve.law, pan), center));
      }
    }
  }

  template <class P>
  STEREOFIELD_INLINE void write(PlanarStream<T> out, std::size_t i,
                                const Stereo<P>& gains) const noexcept {
    out.store(i, share == nullptr
                     ? gains
                     : AddShare{}(out.template load<P>(i), gains, share->template load<P>(i)));
  }
};

/// Writes the matrix of each of `pans`, which is scratch, by the rules in their present mix.
/// Returns whether it wrote the entries across the channels, which mono input never needs.
template <std::floating_point T>
STEREOFIELD_NOINLINE bool render_rules(std::size_t frames, const Crossfade<T, PanRule>& rules,
                                       bool mono, T* pans, MatrixStream<T> out) noexcept {
  constexpr std::size_t lanes = lanes_of<Portable, T>; // as many as the baseline has
  for (; frames % lanes != 0; ++frames) {
    pans[frames] = 0;
  }
  if (!rules.moving()) {
    const PanRule rule = rules.target().for_input(mono);
    dispatch<T>(RuleLoop<T>{rule, nullptr}, frames, pans, out);
    return rule.mode == StereoMode::web_audio;
  }
  bool across = false;
  mono ? PacksStream<T, 2>{out.first, out.spacing}.clear(frames) : out.clear(frames);
  rules.each_input([&](PanRule input, const Share<T>& share) {
    const PanRule rule = input.for_input(mono);
    dispatch<T>(RuleLoop<T>{rule, &share}, frames, pans, out);
    across = across || rule.mode == StereoMode::web_audio;
  });
  return across;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
