#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "detail/block/buffer.hpp"
#include "detail/chain/fades.hpp"
#include "detail/chain/stage_list.hpp"
#include "detail/filter/delay_line.hpp"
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
///
/// `prepare`, `set_glide_ms`, `snap` and `is_gliding` cover every stage. `prepare` also returns
/// false if a stage of your own does, and `set_glide_ms` also sets each stage's crossfade time.
template <std::floating_point T, class... Stages>
class Chain : public Processor<T, Chain<T, Stages...>> {
  static_assert((detail::Stage<Stages, T> && ...), "each stage needs process(Planar<T>)");

public:
  static constexpr Range<T> mix_range{0, 1, 1}; ///< The share of the stages' output.

  /// Starts with each stage's defaults.
  Chain() = default;
  /// Starts with copies of these stages.
  explicit Chain(Stages... initial)
    requires(sizeof...(Stages) > 0)
      : stages_{std::tuple<Stages...>(std::move(initial)...)} {}

  /// The stage at an index, counted from 0.
  template <std::size_t Index>
  [[nodiscard]] auto& get() noexcept {
    return std::get<Index>(stages_.stages);
  }
  /// The same for a const chain.
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const noexcept {
    return std::get<Index>(stages_.stages);
  }

  /// The one stage of a type.
  template <class Stage>
  [[nodiscard]] Stage& get() noexcept {
    return std::get<Stage>(stages_.stages);
  }
  /// The same for a const chain.
  template <class Stage>
  [[nodiscard]] const Stage& get() const noexcept {
    return std::get<Stage>(stages_.stages);
  }

  /// The sum of the stages' latencies, whether the chain is enabled or not.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return stages_.latency_frames(); }

  /// The sum of the stages' tails, or the latency if only the dry signal is heard.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return enabled() && mix() > 0 ? stages_.tail_frames() : latency_frames();
  }

  /// Sets the share of the stages' output. The rest is the delayed input. Both ends are bit-exact.
  void set_mix(T share) noexcept { this->change(mix_, share); }
  [[nodiscard]] T mix() const noexcept { return mix_.target(); } ///< The target.

  /// Switches the stages, with a crossfade over the glide time. Off is the delayed input bit for
  /// bit, and only meters still run. The stages then start afresh, so they play no stale audio.
  void set_enabled(bool on) noexcept {
    stages_.enabled = on;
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
  friend struct detail::StageList;

  static constexpr std::size_t wet_size = 2 * detail::longest_pass<T>;

  auto& stages() noexcept { return stages_; }

  /// Both buffers are made anew, since a chain that was moved from has neither.
  void set_sample_rate(double /*rate*/) {
    dry_ = detail::StereoDelay<T>(latency_frames(), detail::InOnePiece::pass);
    wet_ = detail::Buffer<T>(wet_size);
  }

  void each_motion(const auto& visit) noexcept {
    visit(mix_);
    visit(enabled_);
    visit(since_restart_);
  }

  void clear() noexcept {
    stages_.reset();
    dry_.clear();
    skipped_ = false;
  }

  /// An outer chain calls this when it leaves its bypass.
  void forget_audio() noexcept {
    stages_.forget_audio();
    this->finish_motions();
    dry_.clear();
    skipped_ = false;
  }

  /// A stage that has just been reset would play the start of its input as a click, however late.
  /// So the fade is on the stages' input, and the dry signal fades out one latency later.
  void restart() noexcept {
    stages_.forget_audio();
    skipped_ = false;
    const std::int32_t fade = detail::maximum(this->glide_frames(), 1);
    const auto latency = static_cast<std::int32_t>(dry_.length());
    fade_in_ = {static_cast<T>(fade), static_cast<T>(latency)};
    this->change_over(0, enabled_, true);
    this->change_over(0, since_restart_, T{0});
    this->change_over(fade + latency, since_restart_, static_cast<T>(fade + latency));
  }

  void in_motion(const auto& pass) noexcept { run_with_dry(pass); }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) noexcept {
    if constexpr (std::same_as<Pass,
                               detail::Pass<detail::PlanarStream<const T>, detail::PlanarStream<T>,
                                            typename Pass::Frames>>) {
      if (mix_.rests_at(1) && enabled() && dry_.length() == 0) {
        stages_.run(view_of(pass.in, pass.frames), view_of(pass.out, pass.frames));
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
      stages_.run_meters(view_of(dry, pass.frames));
      detail::map(pass.frames, detail::Bypass{}, pass.out, dry);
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
      detail::map(pass.frames, fade_in_, wet, input, since_restart_.ramp().line);
      input = {wet.left, wet.right};
    }
    stages_.run(view_of(input, pass.frames), view_of(wet, pass.frames));
    return wet;
  }

  template <class Pass>
  void blend(const Pass& pass, detail::PlanarStream<const T> dry,
             detail::PlanarStream<T> wet) noexcept {
    if (mix_.rests_at(0)) {
      detail::map(pass.frames, detail::Bypass{}, pass.out, dry);
    } else if (mix_.moving() || enabled_.moving() || since_restart_.moving()) {
      detail::map(pass.frames, detail::MovingBlend<T>{fade_in_}, pass.out, dry, wet, mix_.ramp(),
                  enabled_.ramp(), since_restart_.ramp().line);
    } else if (mix() < 1) {
      detail::map(pass.frames, detail::Blend{}, pass.out, dry, wet,
                  detail::ConstantStream<T>{mix()});
    } else if constexpr (!std::same_as<decltype(pass.out), detail::PlanarStream<T>>) {
      detail::map(pass.frames, detail::Bypass{}, pass.out, wet);
    }
  }

  detail::StageList<T, Stages...> stages_;
  detail::StereoDelay<T> dry_{latency_frames(), detail::InOnePiece::pass};
  detail::Buffer<T> wet_{wet_size};
  detail::Glide<T> mix_{mix_range};
  detail::Switch<T> enabled_{true};
  detail::Glide<T> since_restart_{{0, 1'000'000'000, 1}}; ///< in frames
  detail::FadeIn<T> fade_in_{1, 0};
  bool skipped_ = false; ///< the stages have missed some input
};

} // namespace stereofield::inline STEREOFIELD_ABI
