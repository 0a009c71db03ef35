#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "detail/block/buffer.hpp"
#include "detail/filter/delay_line.hpp"
#include "detail/motion/stages.hpp"
#include "processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Runs its stages in order, with a dry/wet mix and a bypass that are in step with their latency.
///
///     Chain<float, StereoWidth<float>, BassMono<float>, CorrelationMeter<float>> chain;
///     chain.get<StereoWidth<float>>().set_width(1.5F);
///     chain.process(audio);
///
/// A stage is a processor, a meter, another chain, or a type of your own with `prepare(rate)`,
/// `reset()` and `process(Planar<T>)`, none of which may throw on the audio thread. If yours has
/// `latency_frames`, `tail_frames`, `set_glide_ms`, `snap` or `is_gliding`, they are used too. The
/// dry signal is delayed by the latency at the latest `prepare`, which allocates.
template <std::floating_point T, class... Stages>
class Chain : public Processor<T, Chain<T, Stages...>> {
  static_assert((detail::Stage<Stages, T> && ...), "each stage needs process(Planar<T>)");

  using Base = Processor<T, Chain>;

public:
  static constexpr Range<T> mix_range{0, 1, 1}; ///< The share of the stages' output.

  /// Starts with each stage's defaults.
  Chain() = default;
  /// Starts with copies of these stages.
  explicit Chain(Stages... initial)
    requires(sizeof...(Stages) > 0)
      : stages_(std::move(initial)...) {}

  /// The stage at an index, counted from 0.
  template <std::size_t Index>
  [[nodiscard]] auto& get() noexcept {
    return std::get<Index>(stages_);
  }
  /// The same for a const chain.
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const noexcept {
    return std::get<Index>(stages_);
  }

  /// The one stage of a type.
  template <class Stage>
  [[nodiscard]] Stage& get() noexcept {
    return std::get<Stage>(stages_);
  }
  /// The same for a const chain.
  template <class Stage>
  [[nodiscard]] const Stage& get() const noexcept {
    return std::get<Stage>(stages_);
  }

  /// Calls `prepare(sample_rate)` on every stage. Returns false, with nothing changed, for a rate
  /// outside 1 kHz to 1536 kHz. It also returns false if a stage of your own does.
  bool prepare(double sample_rate) {
    if (!detail::is_valid_sample_rate(sample_rate)) {
      return false;
    }
    bool accepted = true;
    each(stages_,
         [&](auto& stage) { accepted = detail::prepare_stage(stage, sample_rate) && accepted; });
    dry_ = detail::StereoDelay<T>(latency_frames(), detail::InOnePiece::pass);
    return Base::prepare(sample_rate) && accepted;
  }

  /// Sets the chain's glide time, and every stage's glide and crossfade times.
  void set_glide_ms(double ms) noexcept {
    Base::set_glide_ms(ms);
    each(stages_, [&](auto& stage) { detail::set_stage_glide_ms(stage, ms); });
  }

  /// Ends the moves of the chain and of every stage.
  void snap() noexcept {
    Base::snap();
    each(stages_, [](auto& stage) { detail::snap_stage(stage); });
  }

  /// Whether the chain, or a stage that is being run, is still moving.
  [[nodiscard]] bool is_gliding() const noexcept {
    bool gliding = false;
    each(stages_, [&](const auto& stage) { gliding = gliding || detail::is_stage_gliding(stage); });
    return Base::is_gliding() || (gliding && enabled());
  }

  /// The sum of the stages' latencies, whether the chain is enabled or not.
  [[nodiscard]] std::size_t latency_frames() const noexcept {
    std::size_t sum = 0;
    each(stages_, [&](const auto& stage) { sum += detail::latency_of(stage); });
    return sum;
  }

  /// The sum of the stages' tails, or the latency if only the dry signal is heard.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    std::size_t sum = 0;
    each(stages_, [&](const auto& stage) { sum += detail::tail_of(stage); });
    return enabled() && mix() > 0 ? sum : latency_frames();
  }

  /// Sets the share of the stages' output. The rest is the delayed input. Both ends are bit-exact.
  void set_mix(T share) noexcept { this->change(mix_, share); }
  [[nodiscard]] T mix() const noexcept { return mix_.target(); } ///< The target.

  /// Switches the stages, with a crossfade over the glide time. Off is the delayed input bit for
  /// bit, and only meters still run. The stages then start afresh, so they play no stale audio.
  void set_enabled(bool on) noexcept {
    if (on && skipped_) {
      restart();
    } else {
      this->change(enabled_, on);
    }
  }
  [[nodiscard]] bool enabled() const noexcept { return enabled_.on(); } ///< True at first.

private:
  friend detail::Passes<T, Chain>;
  template <std::floating_point, class...>
  friend class Chain;

  template <class Tuple>
  STEREOFIELD_INLINE static void each(Tuple& stages, const auto& visit) {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) STEREOFIELD_INLINE_LAMBDA {
      (visit(std::get<Index>(stages)), ...);
    }(std::index_sequence_for<Stages...>{});
  }

  void each_motion(const auto& visit) noexcept {
    visit(mix_);
    visit(enabled_);
    visit(since_restart_);
  }

  void clear() noexcept {
    each(stages_, [](auto& stage) { detail::reset_stage(stage); });
    dry_.clear();
    skipped_ = false;
  }

  /// Resets all but the meters, which have gone on listening.
  void forget_audio() noexcept {
    each(stages_, []<class Stage>(Stage& stage) {
      if constexpr (requires { stage.forget_audio(); }) {
        stage.forget_audio();
        stage.finish_motions();
        stage.dry_.clear();
      } else if constexpr (!detail::Listens<Stage>) {
        detail::reset_stage(stage);
      }
    });
    skipped_ = false;
  }

  /// A stage that has just been reset would play the start of its input as a click, however late.
  /// So the fade is on the stages' input, and the dry signal fades out one latency later.
  void restart() noexcept {
    forget_audio();
    const std::int32_t fade = detail::maximum(this->glide_frames(), 1);
    const auto latency = static_cast<std::int32_t>(dry_.length());
    fade_in_ = {static_cast<T>(fade), static_cast<T>(latency)};
    this->change_over(0, enabled_, true);
    this->change_over(0, since_restart_, T{0});
    this->change_over(fade + latency, since_restart_, static_cast<T>(fade + latency));
  }

  void run_meters(Planar<const T> audio) noexcept {
    each(stages_, [&]<class Stage>(Stage& stage) {
      if constexpr (detail::Listens<Stage>) {
        stage.process(audio);
      } else if constexpr (requires { stage.run_meters(audio); }) {
        stage.run_meters(audio);
      }
    });
  }

  /// Runs the stages from `in` to `out`, which may be the same memory.
  STEREOFIELD_INLINE void run_stages(std::size_t frames, detail::PlanarStream<const T> in,
                                     detail::PlanarStream<T> out) noexcept {
    const Planar<T> audio{out.left, out.right, frames};
    Planar<const T> source{in.left, in.right, frames};
    each(stages_, [&](auto& stage) STEREOFIELD_INLINE_LAMBDA {
      source = detail::run_stage(stage, source, audio);
    });
    detail::copy_unless_in_place(source, audio);
  }

  STEREOFIELD_INLINE static std::size_t max_pass_frames() noexcept {
    return detail::longest_pass<T>;
  }

  void in_motion(const auto& pass) noexcept { run_with_dry(pass); }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) noexcept {
    if constexpr (requires { run_stages(pass.frames, pass.in, pass.out); }) {
      if (mix_.rests_at(1) && enabled() && dry_.length() == 0) {
        run_stages(pass.frames, pass.in, pass.out);
        return;
      }
    }
    run_with_dry(pass);
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void run_with_dry(const Pass& pass) noexcept {
    dry_.record(pass);
    const detail::PlanarStream<const T> dry = dry_.delayed(dry_.length());
    if (enabled_.rests_at(0)) {
      skipped_ = skipped_ || pass.frames > 0;
      run_meters({dry.left, dry.right, pass.frames});
      pass.fill(pass.out, detail::Bypass{}, dry);
    } else {
      blend(pass, dry, render_wet(pass));
    }
    dry_.advance(pass.frames);
  }

  /// Planar output holds the stages' audio itself, which spares a copy.
  template <class Pass>
  detail::PlanarStream<T> render_wet(const Pass& pass) noexcept {
    detail::PlanarStream<T> wet{wet_.data(), wet_.data() + detail::longest_pass<T>};
    if constexpr (std::same_as<decltype(pass.out), detail::PlanarStream<T>>) {
      wet = pass.out;
    }
    detail::PlanarStream<const T> input = dry_.delayed(0);
    if (since_restart_.moving()) {
      pass.fill(wet, fade_in_, input, since_restart_.ramp().line);
      input = {wet.left, wet.right};
    }
    run_stages(pass.frames, input, wet);
    return wet;
  }

  template <class Pass>
  void blend(const Pass& pass, detail::PlanarStream<const T> dry,
             detail::PlanarStream<T> wet) noexcept {
    if (mix_.rests_at(0)) {
      pass.fill(pass.out, detail::Bypass{}, dry);
    } else if (mix_.moving() || enabled_.moving() || since_restart_.moving()) {
      pass.fill(pass.out, detail::MovingBlend<T>{fade_in_}, dry, wet, mix_.ramp(), enabled_.ramp(),
                since_restart_.ramp().line);
    } else if (mix() < 1) {
      pass.fill(pass.out, detail::Blend{}, dry, wet, detail::ConstantStream<T>{mix()});
    } else if constexpr (!std::same_as<decltype(pass.out), detail::PlanarStream<T>>) {
      pass.fill(pass.out, detail::Bypass{}, wet);
    }
  }

  std::tuple<Stages...> stages_{};
  detail::StereoDelay<T> dry_{latency_frames(), detail::InOnePiece::pass};
  detail::Buffer<T> wet_{2 * detail::longest_pass<T>};
  detail::Glide<T> mix_{mix_range};
  detail::Switch<T> enabled_{true};
  detail::Glide<T> since_restart_{{0, 1'000'000'000, 1}}; ///< in frames
  detail::FadeIn<T> fade_in_{1, 0};
  bool skipped_ = false; ///< the stages have missed some input
};

} // namespace stereofield::inline STEREOFIELD_ABI
