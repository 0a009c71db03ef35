#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

#include "../block/buffer.hpp"
#include "../simd/cpu.hpp"
#include "group.hpp"
#include "renderer.hpp"
#include "source.hpp"
#include "states.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The voices of a `VoiceMixer`: which of them sound, and in which batches they are rendered.
/// Its calls take only valid voices and values.
template <std::floating_point T>
class VoiceBank {
public:
  VoiceBank(std::size_t voices, double rate) : size_(voices) { prepare(rate); }

  /// Keeps the voices' settings, unless the bank was moved from.
  void prepare(double rate) {
    states_.resize(size_);
    if (groups_.size() != states_.groups() + 1) {
      make_groups();
    }
    scratch_.resize((spare_scratch + 1) * scratch_spacing);
    renderer_.prepare(size_, rate);
    head_.longest_delay = static_cast<T>(ms_to_frames(longest_ear_delay_ms, rate));
    reset();
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t size() const noexcept { return size_; }
  [[nodiscard]] STEREOFIELD_INLINE VoiceGroup<T>& group_of(std::size_t voice) noexcept {
    return groups_.data()[voice / group_voices];
  }
  [[nodiscard]] const VoiceGroup<T>& group_of(std::size_t voice) const noexcept {
    return groups_.data()[voice / group_voices];
  }
  [[nodiscard]] const Renderer<T>& renderer() const noexcept { return renderer_; }
  [[nodiscard]] T headphones() const noexcept { return head_.amount.target[0]; }

  void reset() noexcept {
    states_.clear();
    head_.amount.jump(0, headphones());
    renderer_.reset();
    renderer_.switch_headphones(headphones() > 0);
    phase_ = 0;
    started_ = false;
  }

  void snap() noexcept {
    head_.amount.jump(0, headphones());
    for (std::size_t voice = 0; voice < size_; ++voice) {
      auto& fade = group_of(voice).fade;
      fade.jump(voice % group_voices, fade.target[voice % group_voices]);
      group_of(voice).snap(voice % group_voices, head_);
      states_.set(playing, voice, is_playing(voice) && !states_.is(stopping, voice));
      states_.set(fresh, voice, false);
    }
    renderer_.drop_ramps();
    started_ = true;
  }

  /// The move takes `steps`, and `least_steps` while anything plays.
  void set_headphones(T amount, T steps, T least_steps) noexcept {
    if (equal(amount, headphones())) {
      return;
    }
    if (!started_) {
      head_.amount.jump(0, amount);
      renderer_.switch_headphones(amount > 0);
      states_.each_playing(
          [&](std::size_t voice) { group_of(voice).hold(voice % group_voices, head_); });
      return;
    }
    states_.each_playing([&](std::size_t /*voice*/) { steps = maximum(steps, least_steps); });
    head_.amount.start(0, amount, steps);
    renderer_.fade_headphones(amount > 0, frames_until(steps));
  }

  /// With no steps there is no fade.
  void start(std::size_t voice, T fade_steps) noexcept {
    if (is_playing(voice) || states_.is(draining, voice)) {
      renderer_.ramp_down(voice, group_of(voice), phase_);
    }
    VoiceGroup<T>& group = group_of(voice);
    const std::size_t lane = voice % group_voices;
    group.fade.jump(lane, fade_steps > 0 ? T{0} : T{1});
    if (fade_steps > 0) {
      group.fade.start(lane, 1, fade_steps);
    }
    group.snap(lane, head_);
    renderer_.forget(voice);
    states_.set(playing, voice, true);
    states_.set(fresh, voice, true);
    states_.set(stopping, voice, false);
    states_.set(draining, voice, false);
  }

  void stop(std::size_t voice, T fade_steps) noexcept {
    auto& fade = group_of(voice).fade;
    if (!states_.is(stopping, voice) || fade_steps < fade.remaining[voice % group_voices]) {
      fade.start(voice % group_voices, 0, fade_steps);
      states_.set(stopping, voice, true);
    }
  }

  [[nodiscard]] bool is_playing(std::size_t voice) const noexcept {
    return states_.is(playing, voice);
  }

  [[nodiscard]] T level(std::size_t voice) const noexcept {
    const VoiceGroup<T>& group = group_of(voice);
    const std::size_t lane = voice % group_voices;
    if (states_.is(fresh, voice)) {
      return group.gain.clamped(lane, voice_gain_range<T>).value();
    }
    return phase_ == 0
               ? group.next[voice_level][lane]
               : group.ramp(voice_level, lane).at(Scalar<T>(step_fractions<T>[phase_])).value();
  }

  [[nodiscard]] bool is_gliding() const noexcept {
    bool found = head_.amount.remaining[0] > 0 || renderer_.has_ramps();
    states_.each_playing([&](std::size_t voice) {
      const VoiceGroup<T>& group = group_of(voice);
      const std::size_t lane = voice % group_voices;
      found = found || group.fade.remaining[lane] > 0 ||
              (!states_.is(fresh, voice) && group.is_gliding(lane, phase_ > 0));
    });
    return found;
  }

  /// `send` may be null. Any layout but planar is mixed on a copy, so the loops are compiled once.
  template <class Out, class Source>
  void mix(std::size_t frames, Out bus, T* send, Source& source) {
    learn_simd_level();
    for (std::size_t done = 0; done < frames;) {
      const Chunk chunk{
          phase_, minimum(minimum(frames - done, Chunk::most_frames), renderer_.frames_in_mode())};
      T* const sent = send == nullptr ? nullptr : send + done;
      if constexpr (std::same_as<Out, PlanarStream<T>>) {
        mix_chunk(chunk, {bus.from(done), sent}, source);
      } else {
        const PlanarStream<T> planar{scratch(group_voices), scratch(group_voices + 1)};
        map(chunk.frames, Copy{}, planar, bus.from(done));
        mix_chunk(chunk, {planar, sent}, source);
        map(chunk.frames, Copy{}, bus.from(done), planar);
      }
      done += chunk.frames;
    }
  }

private:
  static constexpr VoiceStates::Flag playing = &GroupState::playing;
  static constexpr VoiceStates::Flag fresh = &GroupState::fresh;
  static constexpr VoiceStates::Flag stopping = &GroupState::stopping;
  static constexpr VoiceStates::Flag draining = &GroupState::draining;

  void make_groups() {
    groups_.resize(states_.groups() + 1);
    for (std::size_t voice = 0; voice < groups_.size() * group_voices; ++voice) {
      VoiceGroup<T>::each_setting(group_of(voice), [&](auto& setting, const Range<T>& /*range*/) {
        setting.wanted_steps[voice % group_voices] = 1; // free voices are divided by it too
      });
      group_of(voice).gain.wanted[voice % group_voices] = 1;
    }
  }

  STEREOFIELD_INLINE T* scratch(std::size_t index) noexcept {
    return scratch_.data() + index * scratch_spacing;
  }

  /// What has been set since a voice's start acts at once.
  STEREOFIELD_NOINLINE void snap_fresh_voices(std::size_t index) noexcept {
    for (unsigned rest = std::exchange(states_.of_group(index).fresh, 0); rest != 0;
         rest &= rest - 1) {
      groups_.data()[index].snap(static_cast<std::size_t>(std::countr_zero(rest)), head_);
    }
  }

  /// The frames from now to so many steps after the next point.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_until(T steps) const noexcept {
    return Chunk{phase_, 0}.frames_to_point() + static_cast<std::size_t>(steps) * grid_frames;
  }

  /// A group that is mostly free would waste its lanes, so its voices join a batch with others.
  template <class Source>
  void mix_chunk(const Chunk& chunk, const Buses<T>& buses, Source& source) {
    Sounds<T, Mixed<Source, T>> batch;
    renderer_.begin(chunk);
    for (std::size_t index = 0; index < states_.groups(); ++index) {
      if (states_.of_group(index).fresh != 0) [[unlikely]] {
        snap_fresh_voices(index);
      }
      const unsigned audible = states_.of_group(index).playing | states_.of_group(index).draining;
      const bool own_batch = audible != 0 && std::popcount(audible) > int{group_voices / 2};
      if (own_batch && batch.count > 0) {
        render_gathered(chunk, batch, buses);
      }
      for (unsigned rest = audible; rest != 0; rest &= rest - 1) {
        const auto lane = static_cast<std::size_t>(std::countr_zero(rest));
        take(chunk, index * group_voices + lane, own_batch ? lane : batch.count, source, batch);
        if (!own_batch && batch.count == group_voices) {
          render_gathered(chunk, batch, buses);
        }
      }
      if (own_batch) {
        renderer_.add(chunk, groups_.data()[index], head_, states_, batch, buses);
      }
    }
    if (batch.count > 0) {
      render_gathered(chunk, batch, buses);
    }
    finish(chunk, buses);
  }

  /// Adds a voice's samples to the batch, and frees the voice if they are its last.
  template <class Source, class Stored>
  STEREOFIELD_INLINE void take(const Chunk& chunk, std::size_t voice, std::size_t lane,
                               Source& source, Sounds<T, Stored>& batch) {
    if (!is_playing(voice)) [[unlikely]] {
      batch.add({{nullptr}, 0, voice, lane});
      return;
    }
    const VoiceGroup<T>& group = group_of(voice);
    const std::size_t until_stop = states_.is(stopping, voice)
                                       ? frames_until(group.fade.remaining[voice % group_voices])
                                       : endless;
    const std::size_t wanted = minimum(chunk.frames, until_stop);
    const std::span<const Stored> samples =
        fetch(source, voice, std::span<T>(scratch(lane), wanted), scratch(spare_scratch));
    Sound<T, Stored> sound{{samples.data()}, samples.size(), voice, lane};
    if (samples.size() < wanted || wanted == until_stop) [[unlikely]] {
      states_.set(playing, voice, false);
      renderer_.drain(voice);
    }
    if (group.gain.wanted[voice % group_voices] <= 0) [[unlikely]] {
      sound.frames = minimum(
          sound.frames, group.frames_until_mute(voice % group_voices, chunk.frames_to_point()));
    }
    batch.add(sound);
  }

  /// Renders voices from several groups, by way of a copy of them in one.
  template <class Stored>
  STEREOFIELD_NOINLINE void render_gathered(const Chunk& chunk, Sounds<T, Stored>& batch,
                                            const Buses<T>& buses) noexcept {
    VoiceGroup<T>& gathered = groups_.data()[states_.groups()];
    const std::span sounds(batch.list.at, batch.count);
    for (const auto& sound : sounds) {
      gathered.copy_voice(sound.lane, group_of(sound.voice), sound.voice % group_voices);
    }
    renderer_.add(chunk, gathered, head_, states_, batch, buses);
    for (const auto& sound : sounds) {
      group_of(sound.voice).copy_voice(sound.voice % group_voices, gathered, sound.lane);
    }
  }

  void finish(const Chunk& chunk, const Buses<T>& buses) noexcept {
    renderer_.end(chunk, buses);
    head_.amount.advance(0, Scalar<T>(frame_indices<T>[chunk.new_steps()]));
    phase_ = (phase_ + chunk.frames) % grid_frames;
    started_ = true;
  }

  /// The extra cache line keeps the scratch buffers from sharing the same sets of the cache.
  static constexpr std::size_t scratch_spacing = Chunk::most_frames + 16;

  /// There is a scratch buffer for each voice of a group, two for the bus, and this spare one.
  static constexpr std::size_t spare_scratch = group_voices + 2;

  std::size_t size_;
  VoiceStates states_;
  Buffer<VoiceGroup<T>> groups_; ///< and one more for a gathered batch
  Buffer<T> scratch_;
  Renderer<T> renderer_;
  Head<T> head_;
  std::size_t phase_ = 0; ///< the frames of the step under way that are done
  bool started_ = false;  ///< Set by the first frame or `snap` after a reset.
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
