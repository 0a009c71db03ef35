#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <stereofield/panner.hpp>

/// One block of a sound in the game, and where it is heading.
struct Voice {
  std::span<const float> samples;
  float pan;
};

/// Sums moving mono voices into one stereo bus. Only the constructor allocates.
class GameMixer {
public:
  GameMixer(std::size_t voice_count, double sample_rate, double glide_ms) : panners_(voice_count) {
    for (auto& panner : panners_) {
      panner.set_glide_ms(glide_ms);
      panner.prepare(sample_rate);
    }
  }

  /// Call this when a slot gets a new sound, so that it does not slide in from the old one's place.
  void restart(std::size_t slot) { panners_.at(slot).reset(); }

  /// Voices beyond the mixer's count are not heard.
  void mix(std::span<const Voice> voices, stereofield::Planar<float> bus) noexcept {
    std::fill_n(bus.left, bus.frames, 0.0F);
    std::fill_n(bus.right, bus.frames, 0.0F);
    for (std::size_t slot = 0; slot < std::min(voices.size(), panners_.size()); ++slot) {
      panners_[slot].set_pan(voices[slot].pan);
      panners_[slot].mix_mono(voices[slot].samples, bus);
    }
  }

private:
  std::vector<stereofield::Panner<float>> panners_;
};
