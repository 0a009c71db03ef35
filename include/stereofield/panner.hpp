#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "detail/pan/apply.hpp"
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

  /// Gives a change of law, unity or stereo mode a time of its own, in place of the glide time.
  void set_crossfade_ms(double ms) noexcept { crossfade_.set(ms); }
  /// That time, which until then is the glide time.
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_.ms(this->glide_ms()); }

  /// What `process` does to stereo input at the target pan and gain.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(at_target(/*mono=*/false));
  }

  using Base::process_mono;

  /// Pans a mono block with one pan for each frame, as `process` takes them.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, in, out, pans);
  }

  /// Does the same for integer samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t process_mono(const Pcm& in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), out, pans);
  }

  /// Adds a mono block into `out`, to sum voices. Returns the frames done.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// Does the same for integer samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), detail::AddedTo<Out>{out});
  }

  /// Adds a mono block into `out`, with one pan for each frame.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out}, pans);
  }

  /// Does the same for integer samples.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), detail::AddedTo<Out>{out}, pans);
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

  void set_rule(Rule rule) noexcept { this->change(rule_, rule, crossfade_); }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    visit(gain_);
    visit(rule_);
  }

  /// A crossfade needs six channels of scratch.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    return moving && rule_.moving() ? detail::gain_frames<T, 6> : SIZE_MAX;
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::FixedMatrix<T> at_target(bool mono) const noexcept {
    if (rule_.target().crosses(mono)) {
      using Scalar = detail::Scalar<T>;
      return detail::FixedMatrix<T>(
          detail::web_audio_matrix(detail::WebAudioAngle{}(Scalar(pan())), Scalar(gain())));
    }
    const Frame<T> gains = rule_.target().curve_for(mono).inline_gains_at(pan());
    return detail::FixedMatrix<T>(Frame<T>{gains.left * gain(), gains.right * gain()});
  }

  STEREOFIELD_INLINE void settle(bool mono) noexcept { resting_ = at_target(mono); }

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
    const bool pan_rests = sizeof...(values) == 0 && !this->setting().moving();
    const bool has_one_curve = !rule_.moving() && !rule_.target().crosses(Pass::mono);
    const detail::PanCurve curve = rule_.target().curve_for(Pass::mono);
    if (gain_.rests_at(0)) [[unlikely]] {
      pass(detail::Routing<T>{}); // exact silence
    } else if (has_one_curve && pan_rests) {
      pass(detail::ApplyGains{}, detail::ConstantFrames<T>{curve.gains_at(pan())}, gain_.ramp());
    } else if (has_one_curve && curve.is_straight()) {
      detail::pan_on_line(pass, curve.law, pans, gain_.ramp());
    } else {
      detail::render_and_apply(pass, rule_, pans, gain_.ramp());
    }
  }

  detail::Glide<T> gain_{gain_range};
  detail::Crossfade<T, Rule> rule_{Rule{}};
  detail::FixedMatrix<T> resting_;
  detail::CrossfadeTime crossfade_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
