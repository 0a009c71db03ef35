#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <stereofield/voice_mixer.hpp>

/// A pool of mono sounds that move. Only the constructor allocates. Make every call on one thread.
class GameMixer {
public:
  using Place = stereofield::PanAndGain<float>;

  /// Names one playing of a sound. Once that has ended, calls with it do nothing.
  struct Handle {
    std::size_t slot = SIZE_MAX;
    std::uint64_t generation = 0;
  };

  struct Sound {
    std::span<const float> samples; ///< They must outlive the playing.
    bool loops = false;
    float send = 0; ///< its share in the reverb
  };

  GameMixer(std::size_t voices, double sample_rate) : mixer_(voices), slots_(mixer_.size()) {
    mixer_.set_glide_ms(20);
    mixer_.prepare(sample_rate);
  }

  /// Starts a sound at once, with its attack. In a full pool it cuts the quietest sound, unless it
  /// is no louder itself. Then the handle is one that has already ended.
  Handle play(const Sound& sound, Place place) noexcept {
    Handle chosen;
    float quietest = place.gain;
    for (std::size_t slot = 0; slot < slots_.size() && quietest >= 0; ++slot) {
      if (const float level = mixer_.is_playing(slot) ? mixer_.level(slot) : -1; level < quietest) {
        chosen = {slot, slots_[slot].generation + 1};
        quietest = level;
      }
    }
    if (chosen.slot < slots_.size()) {
      slots_[chosen.slot] = {sound, sound.samples, chosen.generation};
      mixer_.set_pan(chosen.slot, place.pan);
      mixer_.set_gain(chosen.slot, place.gain);
      mixer_.set_send(chosen.slot, sound.send);
      mixer_.start(chosen.slot);
    }
    return chosen;
  }

  [[nodiscard]] bool is_playing(Handle handle) const noexcept {
    return mixer_.is_playing(handle.slot) && slots_[handle.slot].generation == handle.generation;
  }

  void move(Handle handle, Place place) noexcept {
    mixer_.set_pan(voice_of(handle), place.pan);
    mixer_.set_gain(voice_of(handle), place.gain);
  }

  void stop(Handle handle) noexcept { mixer_.stop(voice_of(handle)); }
  void set_headphones(bool on) noexcept { mixer_.set_headphones(on ? 1 : 0); }

  /// Fills the bus, and the input of a reverb, which is as long.
  void mix(stereofield::Planar<float> bus, std::span<float> send) noexcept {
    bus.clear();
    std::ranges::fill(send, 0.0F);
    mixer_.mix(bus, send,
               [&](std::size_t slot, std::span<float> room) { return slots_[slot].take(room); });
  }

private:
  struct Slot {
    Sound sound;
    std::span<const float> rest;
    std::uint64_t generation = 0;

    /// Samples are copied only where a loop wraps around.
    std::span<const float> take(std::span<float> room) noexcept {
      if (room.size() <= rest.size() || !sound.loops || sound.samples.empty()) {
        const auto taken = rest.first(std::min(room.size(), rest.size()));
        rest = rest.subspan(taken.size());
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

  /// The mixer ignores a voice that is out of range.
  [[nodiscard]] std::size_t voice_of(Handle handle) const noexcept {
    return is_playing(handle) ? handle.slot : SIZE_MAX;
  }

  stereofield::VoiceMixer<float> mixer_;
  std::vector<Slot> slots_;
};
