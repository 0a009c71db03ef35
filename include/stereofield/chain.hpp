#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "detail/block/blend.hpp"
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
/// A stage is a processor, a meter, another chain, or a type of your own with `prepare(rate)` or
/// `prepare(rate, most_frames)`, `reset()` and `process(Planar<T>)`, none of which may throw on the
/// audio thread. If yours has `latency_frames`, `tail_frames`, `max_tail_frames`, `set_glide_ms`,
/// `snap` or `is_gliding`, they are used too, const or not. With `static constexpr bool is_meter =
/// true` and `process(Planar<const T>)` it is a meter. So is a chain of meters. Meters after the
/// last processor read what the chain puts out.
///
/// `prepare`, `set_glide_ms`, `snap` and `is_gliding` cover every stage. `prepare` allocates, and
/// also returns false if a stage of your own does. `process_mono` hands mono to the first
/// processor if that takes it, and else to both its channels.
template <std::floating_point T, class... Stages>
class Chain : public TakesMono<T, Processor<T, Chain<T, Stages...>>> {
  static_assert((detail::Stage<Stages, T> && ...),
                "each stage needs process(Planar<T>), or as a meter process(Planar<const T>)");

public:
  static constexpr Range<T> mix_range{0, 1, 1}; ///< The share of the stages' output.
  /// No block that a stage is given is longer.
  static constexpr std::size_t max_stage_frames = detail::longest_pass<T>;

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

  /// The sum of the stages' tails, or the latency once only the dry signal is heard.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return enabled_.rests_at(0) || is_mix_dry() ? latency_frames() : stages_.tail_frames();
  }

  /// The sum of the most that the stages' tails can become.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return detail::maximum(stages_.max_tail_frames(), latency_frames());
  }

  /// Sets the share of the stages' output. The rest is the delayed input, turned in phase as the
  /// filters among the stages turn the mid, so that there is no notch. Both ends are bit-exact.
  void set_mix(T share) noexcept {
    this->change(mix_, share);
    if constexpr (turns_phase) {
      this->change(turned_, mix() > 0);
    }
  }
  [[nodiscard]] T mix() const noexcept { return mix_.target(); } ///< The target.

  /// Switches the stages, with a crossfade over the glide time. Off is the delayed input bit for
  /// bit, and only meters still run. The stages then start afresh, so they play no stale audio:
  /// their input fades in over the glide time, and the crossfade follows once that has come
  /// through.
  void set_enabled(bool on) noexcept {
    stages_.enabled = on;
    if (on && skipped_) {
      restart();
    } else {
      this->change(enabled_, on);
    }
  }
  [[nodiscard]] bool enabled() const noexcept { return enabled_.on(); } ///< True at first.

  /// \cond
  using DryTwin = detail::DryTwinOf<T, Stages...>;
  /// \endcond

private:
  friend detail::Passes<T, Chain>;
  template <std::floating_point, class...>
  friend struct detail::StageList;
  template <class, class...>
  friend struct detail::Entry;

  static constexpr bool turns_phase = !std::same_as<DryTwin, detail::NoTwin>;

  /// Two channels for the stages' audio, and two for the dry signal once it is turned.
  static constexpr std::size_t wet_size = (turns_phase ? 4 : 2) * max_stage_frames;

  auto& stages() noexcept { return stages_; }

  /// Both buffers are made anew, since a chain that was moved from has neither.
  void set_sample_rate(double /*rate*/) {
    dry_ = detail::StereoDelay<T>(latency_frames(), detail::InOnePiece::pass);
    wet_ = detail::Buffer<T>(wet_size);
  }

  void each_motion(const auto& visit) noexcept {
    visit(mix_);
    visit(enabled_);
    visit(restart_.count);
    if constexpr (turns_phase) {
      visit(turned_);
    }
  }

  void clear() noexcept {
    stages_.reset();
    dry_.clear();
    restart_.cancel();
    skipped_ = false;
  }

  /// An outer chain calls this when it leaves its bypass.
  void forget_audio() noexcept {
    stages_.forget_audio();
    this->finish_motions();
    dry_.clear();
    restart_.cancel();
    skipped_ = false;
  }

  /// An outer chain calls this in its bypass, and always if this holds only meters.
  void run_as_meter(Planar<const T> audio, bool same_block) noexcept {
    if constexpr ((detail::MeterStage<Stages> && ...)) {
      this->finish_motions(); // its mix and its bypass change nothing
    }
    stages_.same_block = same_block;
    stages_.run_meters(audio);
    stages_.same_block = false;
  }

  STEREOFIELD_INLINE void run_block(std::size_t frames, auto in, auto out) noexcept {
    detail::Passes<T, Chain>::run_block(frames, in, out);
    stages_.same_block = false;
  }

  void restart() noexcept {
    stages_.forget_audio();
    skipped_ = false;
    const std::int32_t frames =
        restart_.begin(detail::maximum(this->glide_frames(), 1), dry_.length());
    this->change_over(0, enabled_, true);
    this->change_over(0, restart_.count, T{0});
    this->change_over(frames, restart_.count, static_cast<T>(frames));
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool /*moving*/) const noexcept {
    return restart_.wait() > 0 ? detail::minimum(restart_.wait(), max_stage_frames)
                               : max_stage_frames;
  }

  template <class Pass>
  static constexpr bool writes_planar = std::same_as<decltype(Pass::out), detail::PlanarStream<T>>;

  template <class Pass>
  static constexpr bool is_block = !std::same_as<typename Pass::Frames, detail::OneFrame>;

  void in_motion(const auto& pass) noexcept { run_with_dry(pass); }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) noexcept {
    if constexpr (std::same_as<decltype(Pass::in), detail::PlanarStream<const T>> &&
                  writes_planar<Pass>) {
      // Without latency or an allpass, the input itself is the dry signal, so nothing is copied.
      const bool is_partly_wet = !turns_phase && mix() > 0 && mix() < 1;
      if ((is_partly_wet || mix_.rests_at(1)) && enabled() && dry_.length() == 0) {
        const detail::PlanarStream<T> wet = is_partly_wet ? wet_buffer() : pass.out;
        rest_twins(pass.frames);
        stages_.template run<false>(view_of(pass.in, pass.frames), view_of(wet, pass.frames));
        if (is_partly_wet) {
          pass(detail::BlendPartly<T>{mix()}, detail::PlanarStream<const T>{wet.left, wet.right});
        }
        stages_.run_output_meters(view_of(pass.out, pass.frames));
        stages_.same_block = is_block<Pass>;
        return;
      }
    }
    run_with_dry(pass);
  }

  /// Planar output holds the stages' audio itself, which spares a copy.
  template <class Pass>
  STEREOFIELD_NOINLINE void run_with_dry(const Pass& pass) noexcept {
    dry_.record(pass);
    // NOLINTNEXTLINE(misc-const-correctness): it changes for planar output
    detail::PlanarStream<T> work = wet_buffer();
    if constexpr (writes_planar<Pass>) {
      work = pass.out;
    }
    const detail::PlanarStream<const T> result = render<Pass::mono>(pass.frames, work);
    if (const bool delivered = writes_planar<Pass> && result.left == work.left; !delivered) {
      detail::map(pass.frames, detail::Bypass{}, pass.out, result);
    }
    dry_.advance(pass.frames);
    restart_.advance(pass.frames);
    stages_.same_block = is_block<Pass>;
  }

  /// Returns where the output is: in `work`, or in the dry signal's delay.
  template <bool IsMono>
  STEREOFIELD_NOINLINE detail::PlanarStream<const T> render(std::size_t frames,
                                                            detail::PlanarStream<T> work) noexcept {
    const detail::PlanarStream<const T> dry = dry_.delayed(dry_.length());
    if (enabled_.rests_at(0)) {
      skipped_ = skipped_ || frames > 0;
      stages_.run_meters(view_of(dry, frames));
      return dry;
    }
    const bool only_dry = is_mix_dry() || restart_.wait() > 0;
    const bool mixes_turned = turns_phase && !only_dry && !mix_.rests_at(1);
    mixes_turned ? turn_dry(frames, dry) : rest_twins(frames);

    detail::PlanarStream<const T> input = dry_.delayed(0);
    if (restart_.count.moving()) {
      detail::map(frames, detail::ApplyFade{}, work, input, restart_.input_gains());
      input = {work.left, work.right};
    }
    stages_.template run<IsMono>(view_of(input, frames), view_of(work, frames));
    if (only_dry) {
      stages_.run_output_meters(view_of(dry, frames));
      return dry;
    }

    const detail::PlanarStream<const T> result{work.left, work.right};
    const detail::PlanarStream<const T> partner = mixes_turned ? turned_dry<const T>() : dry;
    if (mix_.moving()) {
      detail::map(frames, detail::Blend{}, work, partner, result, mix_.ramp());
    } else if (mix() < 1) {
      detail::map(frames, detail::BlendPartly<T>{mix()}, work, partner, result);
    }
    if (enabled_.moving() || restart_.count.moving()) {
      detail::map(frames, detail::OnBaseline<detail::Blend>{}, work, dry, result, enabled_.ramp(),
                  restart_.wet_shares());
    }
    stages_.run_output_meters(view_of(result, frames));
    return result;
  }

  [[nodiscard]] bool is_mix_dry() const noexcept { return mix_.rests_at(0) && !turned_.moving(); }

  [[nodiscard]] STEREOFIELD_INLINE detail::PlanarStream<T> wet_buffer() noexcept {
    return {wet_.data(), wet_.data() + max_stage_frames};
  }

  template <class Sample = T>
  [[nodiscard]] detail::PlanarStream<Sample> turned_dry() noexcept {
    return {wet_.data() + 2 * max_stage_frames, wet_.data() + 3 * max_stage_frames};
  }

  /// Call it before the stages run, since their twins start from where they are.
  void turn_dry([[maybe_unused]] std::size_t frames,
                [[maybe_unused]] detail::PlanarStream<const T> dry) noexcept {
    if constexpr (turns_phase) {
      if (frames > 0) {
        detail::map(frames, detail::Bypass{}, turned_dry(), dry);
        stages_.dry_twins.follow_stages(*this, true, this->glide_ms());
        stages_.dry_twins.process(view_of(turned_dry(), frames));
      }
      if (turned_.moving()) {
        detail::map(frames, detail::Blend{}, turned_dry(), dry, turned_dry<const T>(),
                    turned_.ramp());
      }
    }
  }

  /// Twins that are not heard do not run. They start afresh when their share rises from 0 again.
  STEREOFIELD_INLINE void rest_twins(std::size_t frames) noexcept {
    if (frames > 0) {
      stages_.dry_twins.reset();
    }
  }

  detail::StageList<T, Stages...> stages_;
  detail::StereoDelay<T> dry_{latency_frames(), detail::InOnePiece::pass};
  detail::Buffer<T> wet_{wet_size};
  detail::Glide<T> mix_{mix_range};
  detail::Switch<T> enabled_{true};
  detail::Switch<T> turned_{true}; ///< The dry signal is turned, as it is at any mix but 0.
  detail::Restart<T> restart_;
  bool skipped_ = false; ///< the stages have missed some input
};

} // namespace stereofield::inline STEREOFIELD_ABI
