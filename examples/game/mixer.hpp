#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <stereofield/panner.hpp>

/// Sums moving mono voices into one stereo bus. `Sample` is `float` or `std::int16_t`. Only the
/// constructor allocates.
template <class Sample = std::int16_t>
class GameMixer {
public:
  /// A sound that is playing. Move it with `panner.set_pan`, and set its volume with `set_gain`.
  struct Voice {
    std::span<const Sample> rest; ///< what is left to play; empty if the voice is free
    stereofield::Panner<float> panner;
    bool stopping = false;

    /// Fades the voice out, and then frees it.
    void stop() noexcept {
      panner.set_gain(0);
      stopping = true;
    }
  };

  GameMixer(std::size_t voice_count, double sample_rate, double glide_ms) : voices_(voice_count) {
    for (Voice& voice : voices_) {
      voice.panner.set_glide_ms(glide_ms);
      voice.panner.prepare(sample_rate);
    }
  }

  /// Fades a sound in at its place. Returns null if no voice is free.
  Voice* play(std::span<const Sample> sound, float pan, float gain) noexcept {
    for (Voice& voice : voices_) {
      if (voice.rest.empty()) {
        voice.rest = sound;
        voice.stopping = false;
        voice.panner.set_pan(pan);
        voice.panner.set_gain(0);
        voice.panner.snap(); // so that it does not slide in from the last sound's place
        voice.panner.set_gain(gain);
        return &voice;
      }
    }
    return nullptr;
  }

  /// Returns how many voices are still playing.
  std::size_t mix(stereofield::Planar<float> bus) noexcept {
    std::size_t playing = 0;
    bus.clear();
    for (Voice& voice : voices_) {
      const std::size_t done = voice.panner.mix_mono(voice.rest, bus);
      const bool faded = voice.stopping && !voice.panner.is_gliding();
      voice.rest = voice.rest.subspan(faded ? voice.rest.size() : done);
      playing += voice.rest.empty() ? 0U : 1U;
    }
    return playing;
  }

private:
  std::vector<Voice> voices_;
};
