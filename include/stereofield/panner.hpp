#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "detail/pan/moving.hpp"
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

  /// Gives a change of law, unity or stereo mode a time of its own, in place of the glide time.
  void set_crossfade_ms(double ms) noexcept { crossfade_.set(ms); }
  /// That time, which until then is the glide time.
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_.ms(this->glide_ms()); }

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

  using Kernel = detail::PanKernel;

  void set_rule(Rule rule) noexcept {
    this->change(rule_, rule, crossfade_);
    mono_kernel_ = rule.for_input(true).kernel();
    stereo_kernel_ = rule.kernel();
    is_plain_ = mono_kernel_ != Kernel::other && stereo_kernel_ != Kernel::other &&
                rule.curve.unity == Unity::edge;
  }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    visit(gain_);
    visit(rule_);
  }

  /// Where gains may go through scratch, a glide's last frame is a pass of its own.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    if (!moving || (is_plain_ && !rule_.moving())) [[likely]] {
      return SIZE_MAX;
    }
    const std::size_t before_last = this->setting().frames_in_motion() - 1;
    return detail::clamp<std::size_t>(before_last, 1, detail::scratch_frames<T>);
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::FixedMatrix<T> mixer(Rule rule) const noexcept {
    if (rule.mode == StereoMode::web_audio) {
      const auto [ll, lr, rl, rr] = detail::web_audio_matrix(detail::Scalar<T>(pan()));
      return detail::FixedMatrix<T>(
          detail::Matrix<detail::Scalar<T>>{ll * gain(), lr * gain(), rl * gain(), rr * gain()});
    }
    const Frame<T> gains = rule.gains_at(pan());
    return detail::FixedMatrix<T>(Frame<T>{gains.left * gain(), gains.right * gain()});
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
    const bool pan_moves = sizeof...(values) > 0 || this->setting().moving();
    if (is_plain_ && !rule_.moving() && pan_moves && !gain_.rests_at(0)) [[likely]] {
      detail::move_pan(Pass::mono ? mono_kernel_ : stereo_kernel_, pass, pans, gain_.ramp());
    } else {
      in_other_motion<decltype(pass.in), decltype(pass.out)>(pass.frames, pass.in.from(0),
                                                             pass.out.from(0), values...);
    }
  }

  /// A pass that went to a call whole would be kept on the stack in `in_motion` too.
  template <class In, class Out, class Count, class... Values>
  STEREOFIELD_NOINLINE void in_other_motion(Count frames, detail::Passed<In> in,
                                            detail::Passed<Out> out,
                                            const Values&... values) const noexcept {
    using Pass = detail::Pass<In, Out, Count>;
    const Pass pass{frames, detail::received(in), detail::received(out)};
    const auto& pans = this->values_or_ramp(values...);
    const Rule rule = rule_.target().for_input(Pass::mono);
    const Kernel kernel = Pass::mono ? mono_kernel_ : stereo_kernel_;
    const bool boosted = rule.channel_curve().unity == Unity::center;
    constexpr bool has_values = sizeof...(Values) > 0;
    if (gain_.rests_at(0)) {
      return pass(detail::Routing<T>{});
    }
    if (rule_.moving() || rule.mode == StereoMode::web_audio) {
      return by_rules(pass, pans);
    }
    if constexpr (!has_values) {
      if (!this->setting().moving()) {
        return pass(detail::ApplyGains{}, detail::ConstantFrames<T>{rule.gains_at(pan())},
                    gain_.ramp());
      }
    }
    // A boost in the volume rounds differently, so frames that must equal those at rest avoid it.
    if (kernel == Kernel::other ||
        (boosted && (has_values || this->setting().frames_in_motion() == 1))) {
      return by_rules(pass, pans);
    }
    detail::move_pan(kernel, pass, pans,
                     boosted ? gain_.ramp() / rule.curve.template center_gain<T>() : gain_.ramp());
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void by_rules(const Pass& pass, const auto& pans) const noexcept {
    detail::RuleScratch<typename Pass::Frames, T> scratch;
    const detail::MatrixStream<T> matrices{scratch.all().first, scratch.all().spacing};
    detail::map(pass.frames, detail::OnBaseline<detail::Copy>{}, scratch.channel(4), pans);
    if (!detail::render_rules(pass.frames, rule_, Pass::mono, scratch.channel(4).samples,
                              matrices)) {
      pass(detail::OnBaseline<detail::ApplyGains>{}, matrices.pair(), gain_.ramp());
    } else if constexpr (!Pass::mono) {
      pass(detail::OnBaseline<detail::ApplyMatrixStream>{}, matrices, gain_.ramp());
    }
  }

  detail::Glide<T> gain_{gain_range};
  detail::Crossfade<T, Rule> rule_{Rule{}};
  detail::FixedMatrix<T> resting_;
  Kernel mono_kernel_ = Kernel::arc;       ///< of the target rule
  Kernel stereo_kernel_ = Kernel::balance; ///< of the target rule
  bool is_plain_ = true;                   ///< That rule has both kernels, and unity at the edges.
  detail::CrossfadeTime crossfade_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
