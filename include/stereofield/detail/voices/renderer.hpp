#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../block/buffer.hpp"
#include "ears.hpp"
#include "group.hpp"
#include "remnants.hpp"
#include "states.hpp"
#include "sum.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t endless = SIZE_MAX;

template <std::floating_point T>
struct Buses {
  PlanarStream<T> stereo;
  T* send; ///< or null
};

/// Adds batches of voices to the buses, for loudspeakers or for headphones. It holds what outlasts
/// a sound: its way to the far ear, the ring of the head's shadow, and the remnant of a restart.
template <std::floating_point T>
class Renderer {
public:
  Renderer(std::size_t voices, double rate)
      : drains_(voices), last_samples_(voices), ears_(voices, rate), remnants_(rate) {}

  [[nodiscard]] std::size_t headphone_tail_frames() const noexcept { return ears_.tail_frames(); }
  [[nodiscard]] bool uses_headphones() const noexcept { return headphone_frames_ > 0; }
  [[nodiscard]] bool has_remnants() const noexcept { return remnants_.is_heard(); }

  /// The frames until the headphones give way to loudspeakers. No chunk may be longer.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_mode() const noexcept {
    return uses_headphones() ? headphone_frames_ : endless;
  }

  void reset() noexcept {
    ears_.clear_bass();
    drop_remnants();
  }

  void drop_remnants() noexcept { remnants_.clear(); }

  void switch_headphones(bool on) noexcept { headphone_frames_ = on ? endless : 0; }

  /// Headphones that fade out over so many frames go on until all that is in them has died away.
  void fade_headphones(bool on, std::size_t frames, const VoiceStates& states) noexcept {
    if (!uses_headphones()) { // loudspeakers have kept no history
      ears_.clear_bass();
      states.each_playing([&](std::size_t voice) { ears_.forget(voice); });
    }
    headphone_frames_ =
        on ? endless
           : maximum(frames, has_remnants() ? remnants_.length() : 0) + ears_.tail_frames();
  }

  /// A voice starts with no past.
  void forget(std::size_t voice) noexcept {
    ears_.forget(voice);
    remember(voice, 0);
  }

  /// Takes a playing voice's latest sample, in case it is restarted.
  STEREOFIELD_INLINE void remember(std::size_t voice, T last) noexcept {
    last_samples_.data()[voice] = last;
  }

  /// A voice that has ended goes on with silence, until its last sample has reached the far ear.
  STEREOFIELD_INLINE void drain(std::size_t voice) noexcept {
    drains_.data()[voice] = ears_.history_frames();
  }

  /// A voice's last output goes on as a remnant, so that its end makes no step. `phase` is the
  /// frames of the step under way that are done.
  void leave_remnant(std::size_t voice, const VoiceGroup<T>& group, std::size_t phase) noexcept {
    const T fraction = step_fractions<T>[(phase + grid_frames - 1) % grid_frames];
    const auto ramp = [&](std::size_t term) { return group.ramp(term, voice % group_voices); };
    const auto leave = [&](std::size_t channel, const Scalar<T>& sample, std::size_t gain) {
      remnants_.add(channel, (sample * ramp(gain).at(Scalar<T>(fraction))).value());
    };
    const Scalar<T> last = last_samples_.data()[voice];
    leave(Remnants<T>::send, last, send_gain);
    for (std::size_t ear = 0; ear < 2; ++ear) {
      const Scalar<T> heard =
          uses_headphones() ? ears_.last_heard(voice, ramp(left_delay + ear), fraction) : last;
      leave(Remnants<T>::left + ear, heard, left_gain + ear);
      leave(Remnants<T>::left_bass + ear, uses_headphones() ? heard : 0, left_bass_gain + ear);
    }
    if (uses_headphones()) { // they must outlast the remnant's bass
      headphone_frames_ = maximum(headphone_frames_, remnants_.length() + ears_.tail_frames());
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
    if (uses_headphones()) {
      plan(PlanLoop<T, headphone_terms>{chunk});
      for (const auto& sound : std::span(batch.list.at, batch.count)) {
        add_to_ears(chunk, sound, states, buses.stereo);
      }
    } else {
      plan(PlanLoop<T, loudspeaker_terms>{chunk});
      SumLoop<T, left_gain, 2>{chunk, plans_.data(), {buses.stereo.left, buses.stereo.right}}.add(
          batch);
    }
    if (buses.send != nullptr) {
      SumLoop<T, send_gain, 1>{chunk, plans_.data(), {buses.send}}.add(batch);
    }
    batch.clear();
  }

  void end(const Chunk& chunk, const Buses<T>& buses) noexcept {
    if (has_remnants()) [[unlikely]] {
      const PlanarStream<T> bass = uses_headphones() ? ears_.bass().pair() : PlanarStream<T>{};
      remnants_.mix(chunk.frames,
                    {buses.stereo.left, buses.stereo.right, bass.left, bass.right, buses.send});
    }
    if (uses_headphones()) {
      ears_.end(chunk, buses.stereo);
      headphone_frames_ -= headphone_frames_ == endless ? 0 : chunk.frames;
    }
  }

private:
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
    ears_.add(chunk, plans_.data(), sound, silence, bus);
    if (is_playing && sound.frames < chunk.frames) { // it has been muted
      ears_.forget(sound.voice);
    }
  }

  /// The frames of silence that each voice has yet to play after its end.
  Buffer<std::size_t> drains_;
  Buffer<T> last_samples_;
  Buffer<StepPlan<T>> plans_{Chunk::most_steps};
  Ears<T> ears_;
  Remnants<T> remnants_;
  std::size_t headphone_frames_ = 0; ///< until the headphones have faded out and stopped ringing
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
