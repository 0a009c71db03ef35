#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "detail/pan/arc.hpp"
#include "detail/pan/rules.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"
#include "processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Places a mono signal by a `PanLaw`, or shifts a stereo one by a `StereoMode`, with a volume.
///
/// Mono input goes to `process_mono` or `mix_mono`, and stereo input to `process` or `mix`. A glide
/// moves the pan, not the gains, so the law holds on every frame. At a gain of 1, a hard pan of
/// mono input is the input bit for bit beside exact silence.
template <std::floating_point T>
class Panner : public TakesMono<T, Automatable<T, Panner<T>>> {
  using Base = TakesMono<T, Automatable<T, Panner>>;

public:
  static constexpr Range<T> pan_range = detail::pan_range<T>; ///< From left to right.
  static constexpr Range<T> gain_range{0, 16, 1};             ///< A factor, not decibels.
  static constexpr Range<double> crossfade_ms_range = detail::glide_time_range; ///< In ms.

  /// Starts at the center, with the constant-power law.
  Panner() noexcept : Base(pan_range) {}
  /// Starts with another law.
  explicit Panner(PanLaw pan_law) noexcept : Panner() { set_law(pan_law); }

  /// Sets the position, from -1 (left) to 1 (right).
  void set_pan(T position) noexcept { this->change(this->setting(), position); }
  [[nodiscard]] T pan() const noexcept { return this->setting().target(); } ///< The target.

  /// Sets the volume, which glides in a straight line. At rest, 0 is exact silence.
  void set_gain(T factor) noexcept { this->change(gain_, factor); }
  [[nodiscard]] T gain() const noexcept { return gain_.target(); } ///< The target.

  /// Sets the law. For stereo input it plays a part only in `StereoMode::per_channel`.
  void set_law(PanLaw pan_law) noexcept { set_rule({{pan_law, unity()}, stereo_mode()}); }
  [[nodiscard]] PanLaw law() const noexcept { return rule_.target().curve.law; } ///< The target.

  /// Sets where the law's gain is 1.
  void set_unity(Unity place) noexcept { set_rule({{law(), place}, stereo_mode()}); }
  [[nodiscard]] Unity unity() const noexcept { return rule_.target().curve.unity; } ///< The target.

  /// Sets what happens to stereo input. The default is `StereoMode::balance`.
  void set_stereo_mode(StereoMode mode) noexcept { set_rule({rule_.target().curve, mode}); }
  /// The target.
  [[nodiscard]] StereoMode stereo_mode() const noexcept { return rule_.target().mode; }

  /// Sets how long a change of law, unity or stereo mode takes. At the default of 0 it can click.
  void set_crossfade_ms(double ms) noexcept {
    crossfade_ms_ = detail::accept(crossfade_ms_range, ms, crossfade_ms_);
  }
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_ms_; } ///< That time.

  /// What `process` does to stereo input at the target pan and gain.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(mixer(rule_.target()));
  }

  using Base::process_mono;

  /// Pans a mono block with one pan for each frame, as `process` takes them.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, in, out, pans);
  }

  /// Does the same for 16-bit samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t process_mono(const Pcm& in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan(in), out, pans);
  }

  /// Adds a mono block into `out`, to sum voices. Returns the frames done.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// Does the same for 16-bit samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out) noexcept {
    return detail::enter(*this, detail::PcmSpan(in), detail::AddedTo<Out>{out});
  }

  /// Adds a mono block into `out`, with one pan for each frame.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out}, pans);
  }

  /// Does the same for 16-bit samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan(in), detail::AddedTo<Out>{out}, pans);
  }

  /// Adds a stereo block into `out`. Returns the frames done.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// Adds a stereo block into `out`, with one pan for each frame.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out, std::span<const T> pans) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out}, pans);
  }

private:
  friend detail::Passes<T, Panner>;

  using Rule = detail::PanRule;

  void set_rule(Rule rule) noexcept { this->change(rule_, rule, crossfade_ms_); }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    visit(gain_);
    visit(rule_);
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    const Rule rule = rule_.target();
    const bool needs_scratch = moving && (!rule_.settled() || rule.curve != detail::PanCurve{} ||
                                          rule.mode == StereoMode::web_audio);
    return needs_scratch ? detail::scratch_frames<T> : SIZE_MAX;
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::Mixer<T> mixer(Rule rule) const noexcept {
    if (rule.mode == StereoMode::web_audio) {
      const auto [ll, lr, rl, rr] = detail::web_audio_matrix(detail::Scalar<T>(pan()));
      return detail::Mixer<T>(
          detail::Matrix<detail::Scalar<T>>{ll * gain(), lr * gain(), rl * gain(), rr * gain()});
    }
    const Frame<T> gains = rule.gains_at(pan());
    return detail::Mixer<T>(Frame<T>{gains.left * gain(), gains.right * gain()});
  }

  STEREOFIELD_INLINE void settle(bool mono) noexcept {
    resting_ = mixer(rule_.target().for_input(mono));
  }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) const noexcept {
    if constexpr (Pass::mono) {
      resting_.with_gains_kernel(pass);
    } else {
      resting_.template with_kernel<detail::Shape::gains>(pass);
    }
  }

  template <class Pass>
  STEREOFIELD_INLINE void in_motion(const Pass& pass, const auto&... values) const noexcept {
    const auto& pans = this->values_or_ramp(values...);
    const Rule rule = rule_.target().for_input(Pass::mono);
    if (gain_.rests_at(0)) [[unlikely]] {
      mute(pass);
    } else if (rule.is_default_law() && !rule_.moving()) {
      detail::pan_by_default_law(pass.frames, pass.in, pass.out, pans, gain_.ramp());
    } else {
      if constexpr (!Pass::mono) {
        if (rule.is_balance() && !rule_.moving()) {
          return pass(detail::PanBy<detail::Balance>{}, pans, gain_.ramp().line);
        }
      }
      by_rules(pass, pans);
    }
  }

  template <class Pass>
  STEREOFIELD_NOINLINE static void mute(Pass pass) noexcept {
    pass(detail::Routing<T>{});
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void by_rules(Pass pass, const auto& pans) const noexcept {
    detail::RuleScratch<typename Pass::Frames, T> scratch;
    const detail::MatrixStream<T> matrices{scratch.all().first, scratch.all().spacing};
    detail::map(pass.frames, detail::Rarely<detail::Copy>{}, scratch.channel(4), pans);
    if (!detail::render_rules(pass.frames, rule_, Pass::mono, scratch.channel(4).samples,
                              matrices)) {
      pass(detail::Rarely<detail::ApplyGains>{}, matrices.pair(), gain_.ramp().line);
    } else if constexpr (!Pass::mono) {
      pass(detail::Rarely<detail::ApplyMatrixStream>{}, matrices, gain_.ramp().line);
    }
  }

  detail::Glide<T> gain_{gain_range};
  detail::Crossfade<T, Rule> rule_{Rule{}};
  detail::Mixer<T> resting_;
  double crossfade_ms_ = crossfade_ms_range.initial;
};

} // namespace stereofield::inline STEREOFIELD_ABI
