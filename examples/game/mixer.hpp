#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <stereofield/voice_mixer.hpp>

#include "music.hpp"
#include "playback.hpp"

/// A pool of mono sounds that move, beside stereo music. Only the constructor and `prepare`
/// allocate. Make every call on one thread.
class GameMixer {
public:
  using Place = stereofield::PanAndGain<float>;

  /// Each has a gain and a pause. The stereo track belongs to `music`.
  enum class Group : std::uint8_t { music, effects, speech };

  /// Names one playing of a sound. Once that has ended, calls with it do nothing.
  struct Handle {
    std::size_t slot = SIZE_MAX;
    std::uint64_t serial = 0;
  };

  struct Sound {
    std::span<const float> samples; ///< They must outlive the playing.
    bool loops = false;
    float send = 0;   ///< its share in the reverb
    int priority = 0; ///< It never loses its voice to a lower one.
    Group group = Group::effects;
  };

  /// Each of the `sounds` that can play at once has a voice, and a spare one for crossfades.
  GameMixer(std::size_t sounds, double sample_rate)
      : slots_(std::min(sounds, Mixer::max_size / 2)), mixer_(2 * slots_.size()),
        playbacks_(mixer_.size()) {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      slots_[slot].voice = slot;
      spares_.push_back(slots_.size() + slot);
    }
    mixer_.set_glide_ms(20);
    if (!prepare(sample_rate)) {
      prepare(48'000); // as the library's own classes do
    }
  }

  /// Follows a change of the device's sample rate. Every sound keeps its handle, and fades in again
  /// at its next sample. Nothing is resampled. Returns false, with nothing changed, for a bad rate.
  bool prepare(double sample_rate) {
    for (const Slot& slot : slots_) {
      playbacks_[slot.voice].ends = playbacks_[slot.voice].ends || !is_taken(slot);
    }
    if (!mixer_.prepare(sample_rate)) {
      return false;
    }
    music_.prepare(sample_rate);
    // A fade starts at the mixer's next step of 32 frames, and lasts whole steps.
    tail_frames_ = static_cast<std::size_t>(sample_rate * fade_ms / 1000) + 64;
    tails_.resize(mixer_.size() * tail_frames_);
    for (const Slot& slot : slots_) {
      if (!playbacks_[slot.voice].ends && !playbacks_[slot.voice].held) {
        start(slot);
      }
    }
    return true;
  }

  /// Starts a sound at once, with its attack. A full pool steals from the lowest priority, then
  /// the quietest, then the oldest. If that would be this sound, its handle has already ended. A
  /// stolen sound's handle ends at once, while a copy of its next 10 ms fades out.
  Handle play(const Sound& sound, Place place) noexcept {
    Handle chosen{.serial = ++serial_};
    Rank lowest{true, sound.priority, place.gain * bus_of(sound.group).gain, chosen.serial};
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if (const Rank rank = rank_of(slots_[slot]); rank < lowest) {
        chosen.slot = slot;
        lowest = rank;
      }
    }
    if (chosen.slot < slots_.size()) {
      Slot& slot = slots_[chosen.slot];
      change_voice(slot);
      slot = {.sound = sound, .place = place, .serial = chosen.serial, .voice = slot.voice};
      playbacks_[slot.voice] = {.rest = sound.samples,
                                .loop = sound.loops ? sound.samples : std::span<const float>{}};
      start(slot);
      update(slot);
    }
    return chosen;
  }

  /// True for a paused sound too.
  [[nodiscard]] bool is_playing(Handle handle) const noexcept {
    return handle.slot < slots_.size() && slots_[handle.slot].serial == handle.serial &&
           is_taken(slots_[handle.slot]);
  }

  void move(Handle handle, Place place) noexcept {
    if (is_playing(handle)) {
      slots_[handle.slot].place = place;
      update(slots_[handle.slot]);
    }
  }

  void stop(Handle handle) noexcept {
    if (is_playing(handle)) {
      playbacks_[slots_[handle.slot].voice].ends = true;
      mixer_.stop(slots_[handle.slot].voice, fade_ms);
    }
  }

  /// A paused sound fades out, and keeps its handle and its voice. It resumes at its next sample,
  /// once neither it nor its group is paused.
  void set_paused(Handle handle, bool paused) noexcept {
    if (is_playing(handle)) {
      slots_[handle.slot].paused = paused;
      update(slots_[handle.slot]);
    }
  }

  void set_paused(Group group, bool paused) noexcept {
    bus_of(group).paused = paused;
    update_all();
  }

  void set_gain(Group group, float gain) noexcept {
    bus_of(group).gain = gain;
    update_all();
  }

  void play_music(const Music::Track& track) noexcept { music_.play(track); }
  void stop_music() noexcept { music_.play({}); }
  void set_headphones(bool on) noexcept { mixer_.set_headphones(on ? 1 : 0); }

  /// Fills the bus, and the input of a reverb, which is as long.
  void mix(stereofield::Planar<float> bus, std::span<float> send) noexcept {
    bus.clear();
    std::ranges::fill(send, 0.0F);
    mixer_.mix(bus, send, [&](std::size_t voice, std::span<float> scratch) {
      return stereofield::Borrowed{playbacks_[voice].take(scratch)};
    });
    music_.mix(bus, bus_of(Group::music).gain, bus_of(Group::music).paused);
  }

private:
  using Mixer = stereofield::VoiceMixer<float>;

  /// Whether a slot is taken, and then its priority, its level and its serial number.
  using Rank = std::tuple<bool, int, float, std::uint64_t>;

  static constexpr double fade_ms = 10;

  struct Bus {
    float gain = 1;
    bool paused = false;
  };

  struct Slot {
    Sound sound{};
    Place place{};
    std::uint64_t serial = 0;
    std::size_t voice = 0;
    bool paused = false; ///< by its own handle
  };

  Bus& bus_of(Group group) noexcept { return buses_.at(static_cast<std::size_t>(group)); }

  [[nodiscard]] bool is_taken(const Slot& slot) const noexcept {
    const Playback& playback = playbacks_[slot.voice];
    return mixer_.is_playing(slot.voice) || (playback.held && !playback.ends);
  }

  /// A paused sound ranks as it will sound, so that a menu's clicks do not take its voice first.
  [[nodiscard]] Rank rank_of(const Slot& slot) const noexcept {
    return {is_taken(slot), slot.sound.priority,
            playbacks_[slot.voice].ends ? mixer_.level(slot.voice) : mixer_.gain(slot.voice),
            slot.serial};
  }

  /// A sound that has begun fades in, and a new one keeps its attack.
  void start(const Slot& slot) noexcept {
    mixer_.start(slot.voice, playbacks_[slot.voice].begun ? fade_ms : 0);
  }

  /// If a slot's voice can be heard, that fades out, and the slot takes the quietest spare.
  void change_voice(Slot& slot) noexcept {
    if (!mixer_.is_playing(slot.voice) || !playbacks_[slot.voice].begun) {
      return;
    }
    std::size_t& spare = *std::ranges::min_element(
        spares_, {}, [&](std::size_t voice) { return std::pair{mixer_.level(voice), voice}; });
    playbacks_[spare] = playbacks_[slot.voice];
    std::swap(slot.voice, spare);
    playbacks_[spare].detach(std::span(tails_).subspan(spare * tail_frames_, tail_frames_));
    mixer_.stop(spare, fade_ms);
  }

  /// Stops or starts a sound for a pause, and gives its voice its settings.
  void update(Slot& slot) noexcept {
    const Bus& bus = bus_of(slot.sound.group);
    const bool held = slot.paused || bus.paused;
    if (held != playbacks_[slot.voice].held && !playbacks_[slot.voice].ends) {
      if (held) {
        mixer_.stop(slot.voice, fade_ms);
      } else {
        change_voice(slot); // if it is still fading out
        start(slot);
      }
      playbacks_[slot.voice].held = held;
    }
    mixer_.set_pan(slot.voice, slot.place.pan);
    mixer_.set_gain(slot.voice, slot.place.gain * bus.gain);
    mixer_.set_send(slot.voice, slot.sound.send);
  }

  void update_all() noexcept {
    for (Slot& slot : slots_) {
      if (is_taken(slot)) {
        update(slot);
      }
    }
  }

  std::vector<Slot> slots_;
  Mixer mixer_;
  std::vector<Playback> playbacks_; ///< one for each voice
  std::vector<std::size_t> spares_; ///< the voices that no slot has
  std::vector<float> tails_;        ///< for each voice, what it plays while it fades out as a spare
  std::size_t tail_frames_ = 0;
  Music music_;
  std::array<Bus, 3> buses_{};
  std::uint64_t serial_ = 0;
};
