#pragma once

// Every law, unity and stereo mode, and the crossfades between them. A panner reaches this code
// only through the pointers that its setters store, and none of it depends on the audio's layout.

#include <concepts>
#include <cstddef>

#include "../block/mixer.hpp"
#include "../motion/crossfade.hpp"
#include "arc.hpp"
#include "laws.hpp"
#include "web_audio.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most frames of a pass here, since six channels of gains can be on the stack at once.
template <std::floating_point T>
inline constexpr std::size_t frames_by_rules = scratch_frames<T> * 3 / 4 / 16 * 16;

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

  /// The curve of each channel's gain, in any mode but Web Audio's.
  [[nodiscard]] PanCurve channel_curve() const noexcept {
    return is_balance() ? PanCurve{PanLaw::balanced, Unity::edge} : curve;
  }
};

/// An input of ones, for which a pan's output is its gains.
struct Ones {
  static constexpr bool mono = true;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE static Stereo<P> load(std::size_t /*i*/) noexcept {
    return {P(1), P(1)};
  }
  [[nodiscard]] STEREOFIELD_INLINE static Ones from(std::size_t /*i*/) noexcept { return {}; }
};

/// Where the pans of a pass come from: a glide, or the caller's values.
template <std::floating_point T>
class Pans {
public:
  /// The argument must outlive it.
  explicit Pans(const Ramp<T>& glide) noexcept : ramp_(&glide) {}
  explicit Pans(const SettingStream<T>& values) noexcept : values_(&values) {}

  [[nodiscard]] const Ramp<T>* ramp() const noexcept { return ramp_; }

  void write(std::size_t frames, ChannelStream<T> out) const noexcept {
    ramp_ != nullptr ? map(frames, Copy{}, out, *ramp_) : map(frames, Copy{}, out, *values_);
  }

private:
  const Ramp<T>* ramp_ = nullptr;
  const SettingStream<T>* values_ = nullptr;
};

/// A matrix for each frame of a pass: the gains within each channel, then those across.
template <std::floating_point T>
using MatrixStream = PacksStream<T, 4>;

/// Applies a volume, and then a matrix from a `MatrixStream`.
struct ApplyMatrixStream {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Packs<P, 4>& entries,
                                          const P& volume) const noexcept {
    return Matrix<P>{entries[0], entries[2], entries[3],
                     entries[1]}(Stereo<P>{in.left * volume, in.right * volume});
  }
};

/// Pointers to the functions below, for a panner to store.
template <std::floating_point T>
struct PanRules {
  Matrix<T> (*matrix_at)(PanRule rule, T pan) noexcept = nullptr;
  bool (*render)(std::size_t frames, const Crossfade<T, PanRule>& rules, bool mono, Pans<T> pans,
                 MatrixStream<T> out) noexcept = nullptr;
};

template <std::floating_point T>
Matrix<T> matrix_by_rule(PanRule rule, T pan) noexcept {
  if (rule.mode == StereoMode::web_audio) {
    return Mixer<T>(web_audio_matrix(Scalar<T>(pan))).matrix();
  }
  const Frame<T> gains = rule.channel_curve().gains_at(pan);
  return {gains.left, 0, 0, gains.right};
}

template <std::floating_point T>
STEREOFIELD_NOINLINE void render_curve(std::size_t frames, PanCurve curve, Pans<T> pans,
                                       PlanarStream<T> gains) noexcept {
  if (curve.law == PanLaw::constant_power && pans.ramp() != nullptr) {
    pan_by_default_law(Stretch<>{frames}, Ones{}, gains, *pans.ramp(), full_volume<T>);
  } else {
    const ChannelStream<T> written{gains.left};
    pans.write(frames, written);
    with_law(curve.law,
             [&](auto law) STEREOFIELD_INLINE_LAMBDA { map(frames, law, gains, written); });
  }
  if (curve.unity == Unity::center) {
    map(frames, curve.centering<T>(), gains, gains);
  }
}

/// Writes the matrices of the rules that are heard, each by its share, for at most
/// `frames_by_rules`. Returns whether it wrote the entries across the channels, which mono input
/// never needs.
template <std::floating_point T>
bool render_rules(std::size_t frames, const Crossfade<T, PanRule>& rules, bool mono, Pans<T> pans,
                  MatrixStream<T> out) noexcept {
  bool across = false;
  rules.each_heard([&](PanRule heard, const Share<T>& /*share*/) {
    across = across || heard.for_input(mono).mode == StereoMode::web_audio;
  });
  if (!rules.moving() && rules.target().for_input(mono).mode != StereoMode::web_audio) {
    render_curve(frames, rules.target().for_input(mono).channel_curve(), pans, out.pair());
    return false;
  }
  across ? out.clear(frames) : PacksStream<T, 2>{out.first, out.spacing}.clear(frames);
  Scratch<T, 2, frames_by_rules<T>> part;
  rules.each_heard([&](PanRule heard, const Share<T>& share) {
    if (const PanRule rule = heard.for_input(mono); rule.mode == StereoMode::web_audio) {
      pans.write(frames, part.channel(0));
      map(frames, AddWebAudio{}, out, out, part.channel(0), share);
    } else {
      render_curve(frames, rule.channel_curve(), pans, part.pair());
      map(frames, AddShare{}, out.pair(), out.pair(), part.pair(), share);
    }
  });
  return across;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
