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

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Runs several processors and meters in order, with a dry/wet mix and a bypass. The dry signal is
/// delayed to match the stages' latency.
///
///     Chain<float, StereoWidth<float>, BassMono<float>, CorrelationMeter<float>> chain;
///     chain.get<StereoWidth<float>>().set_width(1.5F);
///     chain.process(audio);
///
/// A stage is a processor, a meter, another chain, or a type of your own. Yours needs only
/// `process(Planar<T>)`, which must not throw. The chain also uses these if yours has them, const
/// or not: `prepare(rate)` or `prepare(rate, most_frames)`, `reset`, `latency_frames`,
/// `tail_frames`, `max_tail_frames`, `set_glide_ms`, `snap` and `is_gliding`.
///
/// A type with `static constexpr bool is_meter = true` and `process(Planar<const T>)` counts as a
/// meter, and so does a chain of meters. Meters after the last processor read the chain's output.
///
/// `prepare`, `set_glide_ms`, `snap` and `is_gliding` cover every stage. `prepare` allocates, and
/// also returns false if a stage of your own does. `process_mono` calls that of the first processor
/// if it has one, and otherwise copies the input to both channels. See docs/chain.md.
template <std::floating_point T, class... Stages>
class Chain : public TakesMono<T, Processor<T, Chain<T, Stages...>>> {
  static_assert((detail::Stage<Stages, T> && ...),
                "each stage needs process(Planar<T>), or as a meter process(Planar<const T>)");

public:
  /// From 0 (dry) to 1 (wet), and 1 by default.
  static constexpr Range<T> mix_range = detail::mix_range<T>;
  /// The longest block that a stage is given. On a microcontroller it is 64 frames.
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
  /// The stage at an index, for a const chain.
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const noexcept {
    return std::get<Index>(stages_.stages);
  }

  /// The stage of a type, which must occur only once in the chain.
  template <class Stage>
  [[nodiscard]] Stage& get() noexcept {
    return std::get<Stage>(stages_.stages);
  }
  /// The stage of a type, for a const chain.
  template <class Stage>
  [[nodiscard]] const Stage& get() const noexcept {
    return std::get<Stage>(stages_.stages);
  }

  /// The sum of the stages' latencies, whether the chain is enabled or not.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return stages_.latency_frames(); }

  /// The sum of the stages' tails, or the latency once only the dry signal is heard.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return fades_.is_dry() ? latency_frames() : stages_.tail_frames();
  }

  /// The sum of the stages' `max_tail_frames`.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return detail::maximum(stages_.max_tail_frames(), latency_frames());
  }

  /// Sets the dry/wet mix. The dry signal is the delayed input. It gets the same phase shift as
  /// `BassMono` and `MultibandWidth` give the mid, so that the mix has no notch. Both ends are
  /// bit-exact: that shift fades out over 20 ms once the mix is at 0, and fades in when the mix
  /// leaves 0.
  void set_mix(T share) noexcept {
    this->change(fades_.mix, share);
    if (!this->has_started()) {
      fades_.mix.finish();
    }
  }
  /// The mix that was last set. A glide may not have reached it yet.
  [[nodiscard]] T mix() const noexcept { return fades_.mix.wet().target(); }

  /// Enables or bypasses the stages, with a crossfade over the glide time. The bypass is an exact
  /// copy of the delayed input, and only meters still run. When enabled again, the stages are
  /// reset, so that they play no old audio. Their input fades in over the glide time, and the
  /// crossfade begins after their latency.
  void set_enabled(bool on) noexcept {
    stages_.enabled = on;
    if (on && skipped_) {
      restart();
    } else {
      this->change(fades_.enabled, on);
    }
  }
  [[nodiscard]] bool enabled() const noexcept { return fades_.enabled.on(); } ///< True by default.

  /// \cond
  using DryAllpass = detail::DryAllpassOf<T, Stages...>;
  /// \endcond

private:
  friend DryAllpass;
  friend detail::Passes<T, Chain>;
  template <std::floating_point, class...>
  friend struct detail::StageList;
  template <class, class...>
  friend struct detail::Entry;

  static constexpr bool shifts_phase = detail::DryAllpasses<T, Stages...>::any;

  /// Two channels for the stages' audio, and two for the dry signal behind its allpass.
  static constexpr std::size_t buffer_size = (shifts_phase ? 4 : 2) * max_stage_frames;

  auto& stages() noexcept { return stages_; }

  /// The buffer's size is fixed, but a chain that was moved from has none.
  void set_sample_rate(double rate) {
    dry_.resize(latency_frames(), detail::Contiguous::pass);
    buffer_.resize(buffer_size);
    fades_.mix.set_fade_frames(allpass_fade_frames(rate));
  }

  /// A shorter fade would click, and a longer one would draw out the dip of the bass on its way.
  static std::int32_t allpass_fade_frames(double rate) noexcept {
    return shifts_phase ? static_cast<std::int32_t>(detail::nearest_frames(20, rate)) : 0;
  }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept { fades_.each_motion(visit); }

  void clear() noexcept {
    stages_.reset();
    clear_dry();
  }

  /// An outer chain calls this when it leaves its bypass.
  void forget_audio() noexcept {
    stages_.forget_audio();
    this->finish_motions();
    clear_dry();
  }

  void clear_dry() noexcept {
    dry_.clear();
    fades_.restart.cancel();
    skipped_ = false;
  }

  /// An outer chain calls this in its bypass, and always if this holds only meters.
  void run_as_meter(Planar<const T> audio) noexcept {
    if constexpr ((detail::MeterStage<Stages> && ...)) {
      this->finish_motions(); // its mix and its bypass change nothing
    }
    stages_.run_meters(audio);
  }

  STEREOFIELD_INLINE void run_block(std::size_t frames, auto in, auto out) noexcept {
    stages_.mark_block(detail::BlockEdge::start);
    detail::Passes<T, Chain>::run_block(frames, in, out);
    stages_.mark_block(detail::BlockEdge::end);
  }

  void restart() noexcept {
    stages_.forget_audio();
    skipped_ = false;
    const std::int32_t frames =
        fades_.restart.begin(detail::maximum(this->glide_frames(), 1), dry_.length());
    this->change_over(0, fades_.enabled, true);
    this->change_over(0, fades_.restart.count, T{0});
    this->change_over(frames, fades_.restart.count, static_cast<T>(frames));
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool /*moving*/) const noexcept {
    return fades_.restart.pass_limit(max_stage_frames);
  }

  template <class Pass>
  static constexpr bool writes_planar = std::same_as<decltype(Pass::out), detail::PlanarStream<T>>;

  void in_motion(const auto& pass) noexcept { run_with_dry(pass); }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) noexcept {
    if constexpr (std::same_as<decltype(Pass::in), detail::PlanarStream<const T>> &&
                  writes_planar<Pass>) {
      // Without latency or an allpass, the input itself is the dry signal, so nothing is copied.
      const bool is_partly_wet = !shifts_phase && mix() > 0 && mix() < 1;
      if ((is_partly_wet || fades_.mix.wet().rests_at(1)) && enabled() && dry_.length() == 0) {
        const detail::PlanarStream<T> wet = is_partly_wet ? buffer().pair() : pass.out;
        stages_.dry_allpasses.skip(pass.frames);
        stages_.template run<false>(view_of(pass.in, pass.frames), view_of(wet, pass.frames));
        if (is_partly_wet) {
          pass(detail::BlendPartly<T>{mix()}, detail::PlanarStream<const T>{wet.left, wet.right});
        }
        stages_.run_output_meters(view_of(pass.out, pass.frames));
        return;
      }
    }
    run_with_dry(pass);
  }

  /// With planar output, the stages work in the output buffer, which saves a copy.
  template <class Pass>
  STEREOFIELD_NOINLINE void run_with_dry(const Pass& pass) noexcept {
    dry_.record(pass);
    // NOLINTNEXTLINE(misc-const-correctness): it changes for planar output
    detail::PlanarStream<T> work = buffer().pair();
    if constexpr (writes_planar<Pass>) {
      work = pass.out;
    }
    const detail::PlanarStream<const T> result = render<Pass::mono>(pass.frames, work);
    if (const bool delivered = writes_planar<Pass> && result.left == work.left; !delivered) {
      detail::map(pass.frames, detail::Copy{}, pass.out, result);
    }
    dry_.advance(pass.frames);
    fades_.restart.advance(pass.frames);
  }

  /// Returns where the output is: in `work`, or in the dry signal's delay.
  template <bool IsMono>
  STEREOFIELD_NOINLINE detail::PlanarStream<const T> render(std::size_t frames,
                                                            detail::PlanarStream<T> work) noexcept {
    const auto& [dry_wet, on, restarting] = fades_;
    const detail::PlanarStream<const T> dry = dry_.delayed(dry_.length());
    if (on.rests_at(0)) {
      skipped_ = skipped_ || frames > 0;
      stages_.run_meters(view_of(dry, frames));
      return dry;
    }
    // NOLINTNEXTLINE(misc-const-correctness): it changes in a chain with a filter
    detail::PlanarStream<const T> partner = dry;
    if (fades_.is_dry() || dry_wet.wet().rests_at(1)) {
      stages_.dry_allpasses.skip(frames);
    } else if constexpr (shifts_phase) {
      partner =
          stages_.dry_allpasses.shifted(frames, dry, buffer().pair(2), stages_.stages, dry_wet);
    }

    const detail::PlanarStream<const T> input = restarting.faded_in(frames, dry_.delayed(0), work);
    stages_.template run<IsMono>(view_of(input, frames), view_of(work, frames));
    if (fades_.is_dry() || restarting.wait() > 0) {
      stages_.run_output_meters(view_of(dry, frames));
      return dry;
    }

    const detail::PlanarStream<const T> result{work.left, work.right};
    if (dry_wet.wet().moving()) {
      detail::map(frames, detail::Blend{}, work, partner, result, dry_wet.wet().ramp());
    } else if (mix() < 1) {
      detail::map(frames, detail::BlendPartly<T>{mix()}, work, partner, result);
    }
    if (fades_.crosses_bypass()) {
      detail::map(frames, detail::OnBaseline<detail::Blend>{}, work, dry, result, on.ramp(),
                  restarting.wet_shares());
    }
    stages_.run_output_meters(view_of(result, frames));
    return result;
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::ArrayStream<T, 4> buffer() noexcept {
    return {buffer_.data(), max_stage_frames};
  }

  detail::StageList<T, Stages...> stages_;
  detail::StereoDelay<T> dry_{latency_frames(), detail::Contiguous::pass};
  detail::Buffer<T> buffer_{buffer_size};
  detail::ChainFades<T> fades_{detail::Mix<T>(allpass_fade_frames(detail::default_sample_rate))};
  bool skipped_ = false; ///< The stages have missed some input.
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
