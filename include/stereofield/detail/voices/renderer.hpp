#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../block/buffer.hpp"
#include "ears.hpp"
#include "group.hpp"
#include "history.hpp"
#include "states.hpp"
#include "steal_ramps.hpp"
#include "sum.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t endless = SIZE_MAX;

template <std::floating_point T>
struct Buses {
  PlanarStream<T> stereo;
  T* send; ///< or null
};

/// Adds batches of voices to the buses, for loudspeakers or for headphones. It also holds what is
/// still heard after a sound ends: the far ear's delay, the ringing of the head-shadow filter, and
/// the ramps of stolen voices.
template <std::floating_point T>
class Renderer {
public:
  /// Call it before any other use, and `reset` after it.
  void prepare(std::size_t voices, double rate) {
    drains_.resize(voices);
    history_.prepare(voices, rate);
    plans_.resize(Chunk::most_steps);
    ears_.prepare(history_.ear_frames(), rate);
    ramps_.prepare(rate);
  }

  [[nodiscard]] std::size_t headphone_tail_frames() const noexcept { return ears_.tail_frames(); }
  [[nodiscard]] bool uses_headphones() const noexcept { return headphone_frames_ > 0; }
  [[nodiscard]] bool has_ramps() const noexcept { return ramps_.is_heard(); }

  /// The frames until rendering switches from headphones to loudspeakers. No chunk may be longer.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_mode() const noexcept {
    return uses_headphones() ? headphone_frames_ : endless;
  }

  void reset() noexcept {
    ears_.clear_bass();
    drop_ramps();
  }

  void drop_ramps() noexcept { ramps_.clear(); }

  void switch_headphones(bool on) noexcept { headphone_frames_ = on ? endless : 0; }

  /// After a fade-out of `frames`, headphone rendering continues until its tail has died away.
  void fade_headphones(bool on, std::size_t frames) noexcept {
    if (!uses_headphones()) {
      ears_.clear_bass();
    }
    headphone_frames_ =
        on ? endless : maximum(frames, has_ramps() ? ramps_.longest() : 0) + ears_.tail_frames();
  }

  /// Clears a voice's history, before it starts a new sound.
  void forget(std::size_t voice) noexcept { history_.forget(voice); }

  /// A voice that has ended goes on with silence, until its last sample has reached the far ear.
  STEREOFIELD_INLINE void drain(std::size_t voice) noexcept {
    drains_.data()[voice] = history_.ear_frames();
  }

  /// Ramps a voice's last output down, so that its end makes no step. `phase` is the frames of the
  /// step under way that are done.
  void ramp_down(std::size_t voice, const VoiceGroup<T>& group, std::size_t phase) noexcept {
    const T fraction = step_fractions<T>[(phase + grid_frames - 1) % grid_frames];
    const auto ramp = [&](std::size_t term) { return group.ramp(term, voice % group_voices); };
    const auto leave = [&](std::size_t channel, std::size_t gain, StepRamp<T> delay) {
      const Scalar<T> heard = Ears<T>::heard_at(history_.end_of(voice) - 1, delay, fraction);
      ramps_.add(channel, (heard * ramp(gain).at(Scalar<T>(fraction))).value(),
                 ramp_frames(voice, delay.at(Scalar<T>(fraction)).value()));
    };
    leave(StealRamps<T>::send, send_gain, {});
    for (std::size_t ear = 0; ear < 2; ++ear) {
      leave(StealRamps<T>::left + ear, left_gain + ear, ramp(left_delay + ear));
      leave(StealRamps<T>::left_bass + ear, left_bass_gain + ear, ramp(left_delay + ear));
    }
    if (uses_headphones()) { // they must outlast the ramps of the bass
      headphone_frames_ = maximum(headphone_frames_, ramps_.longest() + ears_.tail_frames());
    }
  }

  /// A chunk is `begin`, an `add` for each batch, and `end`.
  STEREOFIELD_INLINE void begin(const Chunk& chunk) noexcept {
    if (uses_headphones()) {
      ears_.begin(chunk);
    }
  }

  /// Adds a batch to the buses, advances its voices, and empties it.
  template <class Stored>
  STEREOFIELD_NOINLINE void add(const Chunk& chunk, VoiceGroup<T>& group, const Head<T>& head,
                                VoiceStates& states, Sounds<T, Stored>& batch,
                                const Buses<T>& buses) noexcept {
    const auto plan = [&](const auto& loop) STEREOFIELD_INLINE_LAMBDA {
      dispatch<T, group_voices>(loop, group_voices, &group, &head, plans_.data());
    };
    const std::span sounds(batch.list.at, batch.count);
    if (uses_headphones()) {
      plan(PlanLoop<T, headphone_terms>{chunk});
      for (const auto& sound : sounds) {
        add_to_ears(chunk, sound, states, buses.stereo);
      }
    } else {
      plan(PlanLoop<T, loudspeaker_terms>{chunk});
      SumLoop<T, left_gain, 2>{chunk, plans_.data(), {buses.stereo.left, buses.stereo.right}}.add(
          batch);
      // An ear's delay starts from 0 when the headphones come on, so it needs no older samples.
      for (const auto& sound : sounds) {
        sound.frames == chunk.frames
            ? history_.append(sound.voice, sound.samples, sound.frames, history_.bass_frames())
            : forget(sound.voice); // it has ended, or has been muted
      }
    }
    if (buses.send != nullptr) {
      SumLoop<T, send_gain, 1>{chunk, plans_.data(), {buses.send}}.add(batch);
    }
    batch.clear();
  }

  void end(const Chunk& chunk, const Buses<T>& buses) noexcept {
    if (has_ramps()) [[unlikely]] {
      const PlanarStream<T> bass = uses_headphones() ? ears_.bass().pair() : PlanarStream<T>{};
      ramps_.mix(chunk.frames,
                 {buses.stereo.left, buses.stereo.right, bass.left, bass.right, buses.send});
    }
    if (uses_headphones()) {
      ears_.end(chunk, buses.stereo);
      headphone_frames_ -= headphone_frames_ == endless ? 0 : chunk.frames;
    }
  }

private:
  /// A sound rose from zero in the frames since it last changed sign, so a ramp that takes as many
  /// is no steeper than the sound itself. A longer one would be a pulse of DC, and thump.
  [[nodiscard]] std::size_t ramp_frames(std::size_t voice, T delay) noexcept {
    const std::size_t frames = history_.frames_of_one_sign(voice, static_cast<std::size_t>(delay));
    return frames < history_.bass_frames() ? frames : ramps_.longest();
  }

  template <class Stored>
  void add_to_ears(const Chunk& chunk, const Sound<T, Stored>& sound, VoiceStates& states,
                   PlanarStream<T> bus) noexcept {
    const bool is_playing = states.is(&GroupState::playing, sound.voice);
    std::size_t silence = 0;
    if (!is_playing) {
      std::size_t& rest = drains_.data()[sound.voice];
      silence = minimum(rest, chunk.frames - sound.frames);
      rest -= silence;
      states.set(&GroupState::draining, sound.voice, rest > 0 && chunk.frames < headphone_frames_);
    }
    ears_.add(chunk, plans_.data(), sound, silence, history_, bus);
    if (is_playing && sound.frames < chunk.frames) { // it has been muted
      forget(sound.voice);
    }
  }

  /// The frames of silence that each voice has yet to play after its end.
  Buffer<std::size_t> drains_;
  History<T> history_;
  Buffer<StepPlan<T>> plans_;
  Ears<T> ears_;
  StealRamps<T> ramps_;
  std::size_t headphone_frames_ = 0; ///< until the headphones have faded out and stopped ringing
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
