#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include <stereofield/voice_mixer.hpp>

#include "music.hpp"

/// A pool of mono sounds that move, beside stereo music. Only the constructor allocates. Make every
/// call on one thread.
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

  GameMixer(std::size_t voices, double sample_rate)
      : mixer_(voices), slots_(mixer_.size()), music_(sample_rate) {
    mixer_.set_glide_ms(20);
    mixer_.prepare(sample_rate);
  }

  /// Starts a sound at once, with its attack. A full pool steals from the lowest priority, then
  /// the quietest, then the oldest. If that would be this sound, its handle has already ended.
  Handle play(const Sound& sound, Place place) noexcept {
    Handle chosen{.serial = ++serial_};
    Rank lowest{true, sound.priority, place.gain * bus_of(sound.group).gain, chosen.serial};
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if (const Rank rank = rank_of(slot); rank < lowest) {
        chosen.slot = slot;
        lowest = rank;
      }
    }
    if (chosen.slot < slots_.size()) {
      slots_[chosen.slot] = {.sound = sound, .rest = sound.samples, .serial = chosen.serial};
      mixer_.set_send(chosen.slot, sound.send);
      mixer_.start(chosen.slot);
      move(chosen, place);
    }
    return chosen;
  }

  /// True for a paused sound too.
  [[nodiscard]] bool is_playing(Handle handle) const noexcept {
    return handle.slot < slots_.size() && slots_[handle.slot].serial == handle.serial &&
           is_taken(handle.slot);
  }

  void move(Handle handle, Place place) noexcept {
    if (is_playing(handle)) {
      slots_[handle.slot].gain = place.gain;
      mixer_.set_pan(handle.slot, place.pan);
      update(handle.slot);
    }
  }

  void stop(Handle handle) noexcept {
    if (is_playing(handle)) {
      slots_[handle.slot].ends = true;
      mixer_.stop(handle.slot, fade_ms);
    }
  }

  /// A paused sound fades out, and keeps its handle and its voice. It resumes at its next sample,
  /// once neither it nor its group is paused.
  void set_paused(Handle handle, bool paused) noexcept {
    if (is_playing(handle)) {
      slots_[handle.slot].paused = paused;
      update(handle.slot);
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
    mixer_.mix(bus, send,
               [&](std::size_t slot, std::span<float> room) { return slots_[slot].take(room); });
    music_.mix(bus, bus_of(Group::music).gain, bus_of(Group::music).paused);
  }

private:
  /// Whether a slot is taken, and then its priority, its level and its serial number.
  using Rank = std::tuple<bool, int, float, std::uint64_t>;

  static constexpr double fade_ms = 10;

  struct Bus {
    float gain = 1;
    bool paused = false;
  };

  struct Slot {
    Sound sound;
    std::span<const float> rest;
    std::uint64_t serial = 0;
    float gain = 0;
    bool paused = false; ///< by its own handle
    bool held = false;   ///< Its voice has been stopped for a pause.
    bool begun = false;  ///< It has given a sample.
    bool ends = false;   ///< It has been stopped, or has run out.

    /// Samples are copied only where a loop wraps around.
    std::span<const float> take(std::span<float> room) noexcept {
      if (held && !begun) { // it was paused before its first sample, and keeps its attack
        return {};
      }
      begun = true;
      if (room.size() <= rest.size() || !sound.loops || sound.samples.empty()) {
        const auto taken = rest.first(std::min(room.size(), rest.size()));
        rest = rest.subspan(taken.size());
        ends = ends || taken.size() < room.size();
        return taken;
      }
      for (float& sample : room) {
        rest = rest.empty() ? sound.samples : rest;
        sample = rest.front();
        rest = rest.subspan(1);
      }
      return room;
    }
  };

  Bus& bus_of(Group group) noexcept { return buses_.at(static_cast<std::size_t>(group)); }

  [[nodiscard]] bool is_taken(std::size_t slot) const noexcept {
    return mixer_.is_playing(slot) || (slots_[slot].held && !slots_[slot].ends);
  }

  /// A paused sound ranks as it will sound, so that a menu's clicks do not take its voice first.
  [[nodiscard]] Rank rank_of(std::size_t slot) const noexcept {
    const Slot& owner = slots_[slot];
    return {is_taken(slot), owner.sound.priority,
            owner.ends ? mixer_.level(slot) : mixer_.gain(slot), owner.serial};
  }

  /// Gives a voice its gain, and stops or starts it for a pause.
  void update(std::size_t index) noexcept {
    Slot& slot = slots_[index];
    const Bus& bus = bus_of(slot.sound.group);
    mixer_.set_gain(index, slot.gain * bus.gain);
    if (const bool held = slot.paused || bus.paused; held != slot.held && !slot.ends) {
      slot.held = held;
      held ? mixer_.stop(index, fade_ms) : mixer_.start(index, slot.begun ? fade_ms : 0);
    }
  }

  void update_all() noexcept {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      if (is_taken(slot)) {
        update(slot);
      }
    }
  }

  stereofield::VoiceMixer<float> mixer_;
  std::vector<Slot> slots_;
  Music music_;
  std::array<Bus, 3> buses_{};
  std::uint64_t serial_ = 0;
};
