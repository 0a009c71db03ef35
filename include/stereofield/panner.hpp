#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "detail/block/mixer.hpp"
#include "detail/motion/crossfade.hpp"
#include "detail/motion/processor.hpp"
#include "detail/simd/sine.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"

namespace stereofield {

/// What a `Panner` does to stereo input.
enum class StereoMode {
  balance,     ///< turns the far channel down: L * min(1, 1 - pan), R * min(1, 1 + pan)
  web_audio,   ///< moves the far channel into the near one, as `StereoPannerNode` does
  per_channel, ///< the law's gains, each on its own channel, as JUCE does
};

inline namespace STEREOFIELD_ABI {

/// Places a mono signal by a `PanLaw`, or shifts a stereo one by a `StereoMode`.
///
/// A glide moves the pan, not the gains, so the law holds on every frame. A hard pan of mono input
/// is the input bit for bit beside exact silence.
template <std::floating_point T>
class Panner : public detail::Automatable<T, Panner<T>> {
public:
  Panner() noexcept : detail::Automatable<T, Panner>(detail::pan_range<T>) {}
  explicit Panner(PanLaw pan_law) noexcept : Panner() { set_law(pan_law); }

  /// -1 (left) to 1 (right), default 0.
  void set_pan(T position) noexcept { this->change(this->setting(), position); }
  [[nodiscard]] T pan() const noexcept { return this->setting().target(); }

  void set_law(PanLaw pan_law) noexcept { set_rule({{pan_law, unity()}, stereo_mode()}); }
  [[nodiscard]] PanLaw law() const noexcept { return rule_.target().curve.law; }

  void set_unity(Unity place) noexcept { set_rule({{law(), place}, stereo_mode()}); }
  [[nodiscard]] Unity unity() const noexcept { return rule_.target().curve.unity; }

  void set_stereo_mode(StereoMode mode) noexcept { set_rule({rule_.target().curve, mode}); }
  [[nodiscard]] StereoMode stereo_mode() const noexcept { return rule_.target().mode; }

  /// For a change of law, unity or stereo mode: 0 (default, at once) to 10000.
  void set_crossfade_ms(double ms) noexcept {
    crossfade_ms_ = detail::glide_time_range.accept(ms, crossfade_ms_);
  }
  [[nodiscard]] double crossfade_ms() const noexcept { return crossfade_ms_; }

  /// What `process` does to stereo input at the target pan.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(mixer(rule_.target()));
  }

  STEREOFIELD_INLINE Frame<T> process_mono(T sample) noexcept {
    return this->template run_frame<detail::MonoStream<T>>({sample, sample});
  }

  /// `in` may be either channel of a planar `out`. Returns the frames done.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out) noexcept {
    return run_mono(in, out.frames, detail::writer(out));
  }

  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out,
                                              std::span<const T> pans) noexcept {
    return run_mono(in, out.frames, detail::writer(out), this->setting(), pans);
  }

  /// As `process_mono`, but adds into `out`, to sum voices.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out) noexcept {
    return run_mono(in, out.frames, detail::bus(out));
  }

  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out,
                                          std::span<const T> pans) noexcept {
    return run_mono(in, out.frames, detail::bus(out), this->setting(), pans);
  }

private:
  friend detail::Processor<T, Panner>;

  /// All that turns a pan into a matrix.
  struct Rule {
    detail::PanCurve curve{};
    StereoMode mode = StereoMode::balance;

    bool operator==(const Rule&) const = default;

    [[nodiscard]] Rule for_input(bool mono) const noexcept {
      return {curve, mono ? StereoMode::per_channel : mode};
    }
    [[nodiscard]] detail::PanCurve channel_curve() const noexcept {
      return mode == StereoMode::per_channel ? curve
                                             : detail::PanCurve{PanLaw::balanced, Unity::edge};
    }
  };

  void set_rule(Rule rule) noexcept { this->change(rule_, rule, crossfade_ms_); }

  template <class Out, class... Pans>
  STEREOFIELD_INLINE std::size_t run_mono(std::span<const T> in, std::size_t frames, Out out,
                                          Pans&&... pans) noexcept {
    return this->run_block(detail::minimum(in.size(), frames), detail::MonoStream<T>{in.data()},
                           out, pans...);
  }

  void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    visit(rule_);
  }

  [[nodiscard]] detail::Mixer<T> mixer(Rule rule) const noexcept {
    if (rule.mode == StereoMode::web_audio) {
      return detail::Mixer<T>(WebAudio::matrix(detail::Scalar<T>(pan())));
    }
    const Frame<T> gains = rule.channel_curve().gains_at(pan());
    return detail::Mixer<T>(detail::Matrix<T>{gains.left, 0, 0, gains.right});
  }

  STEREOFIELD_NOINLINE void settle() noexcept {
    mono_ = mixer(rule_.target().for_input(true));
    stereo_ = mixer(rule_.target());
  }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) const noexcept {
    (Pass::mono ? mono_ : stereo_).template with_kernel<detail::Shape::gains>(pass);
  }

  template <class Pass>
  STEREOFIELD_INLINE void in_motion(const Pass& pass, const auto&... values) const noexcept {
    const auto& pans = this->values_or_ramp(values...);
    const Rule rule = rule_.target().for_input(Pass::mono);
    if (rule_.moving()) {
      crossfade(pass, pans);
    } else if (rule.mode != StereoMode::web_audio) {
      follow(pass, rule.channel_curve(), pans);
    } else if constexpr (!Pass::mono) {
      pass(WebAudio{}, pans);
    }
  }

  template <class Pass, class Pans>
  STEREOFIELD_INLINE static void follow(const Pass& pass, detail::PanCurve curve,
                                        const Pans& pans) noexcept {
    if constexpr (std::same_as<Pans, detail::SettingStream<T>>) {
      if (curve == detail::PanCurve{}) {
        pass(DefaultLaw{}, pans);
        return;
      }
    }
    detail::GainScratch<Pass, T> scratch;
    pass(detail::ApplyGains{}, curve.render(pass, scratch, pans));
  }

  /// The matrices of the rules that are heard, each by its share.
  template <class Pass>
  STEREOFIELD_NOINLINE void crossfade(const Pass& pass, const auto& pans) const noexcept {
    enum Entry : std::size_t { ll, lr, rl, rr };
    detail::ScratchFor<Pass, T, 4> sum;
    detail::GainScratch<Pass, T> scratch;
    sum.clear(pass.frames);
    rule_.each_heard([&](Rule heard, const detail::Share<T>& share) {
      detail::PlanarStream<T> part = scratch.pair();
      if (const Rule rule = heard.for_input(Pass::mono); rule.mode != StereoMode::web_audio) {
        part = rule.channel_curve().render(pass, scratch, pans);
      } else if constexpr (!Pass::mono) {
        pass.fill(part, WebAudioHalf<true>{}, pans);
        pass.fill(sum.pair(lr, rl), detail::AddShare{}, sum.pair(lr, rl), part, share);
        pass.fill(part, WebAudioHalf<false>{}, pans);
      }
      pass.fill(sum.pair(ll, rr), detail::AddShare{}, sum.pair(ll, rr), part, share);
    });
    if constexpr (Pass::mono) {
      pass(detail::ApplyGains{}, sum.pair(ll, rr));
    } else {
      pass(detail::ApplyMatrix{}, sum.pair(ll, rl), sum.pair(lr, rr));
    }
  }

  /// Per-frame pans in one pass instead of two. Only for this law, since each is compiled for every
  /// layout.
  struct DefaultLaw {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const P& pan) const noexcept {
      return detail::ApplyGains{}(in, detail::LawGains<PanLaw::constant_power>{}(pan));
    }
  };

  /// For pan > 0: L cos a, R + L sin a, with a = pan * pi / 2. Mirrored below 0.
  struct WebAudio {
    template <class P>
    STEREOFIELD_INLINE static detail::Matrix<P> matrix(const P& pan) noexcept {
      const detail::CosineSine<P> angle = detail::cosine_sine(magnitude(pan));
      const P zero{};
      return {.ll = select_less(zero, pan, angle.cosine, P(1)),
              .lr = select_less(pan, zero, angle.sine, zero),
              .rl = select_less(zero, pan, angle.sine, zero),
              .rr = select_less(pan, zero, angle.cosine, P(1))};
    }

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const P& pan) const noexcept {
      return matrix(pan)(in);
    }
  };

  /// That matrix's entries across the channels, or those within each.
  template <bool Across>
  struct WebAudioHalf {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const P& pan) const noexcept {
      const detail::Matrix<P> all = WebAudio::matrix(pan);
      return {Across ? all.lr : all.ll, Across ? all.rl : all.rr};
    }
  };

  detail::Mixer<T> mono_;
  detail::Mixer<T> stereo_;
  detail::Crossfade<T, Rule> rule_{{detail::PanCurve{}, StereoMode::balance}};
  double crossfade_ms_ = 0;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
