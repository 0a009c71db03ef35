#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "../examples/game/mixer.hpp"
#include "harness.hpp"

namespace bench {
namespace {

/// Every voice gets a new pan for each block, and glides for 50 ms as JUCE's does.
auto game_mixer(const Buffers<float>& b) {
  const auto sounds = std::make_shared<Buffers<float>>(voice_count * b.frames, 0);
  std::vector<Voice> voices(voice_count);
  for (std::size_t slot = 0; slot < voice_count; ++slot) {
    voices[slot] = {{sounds->in_left + slot * b.frames, b.frames}, sounds->values[slot]};
  }
  return [&b, sounds, voices, mixer = GameMixer(voice_count, 48'000, 50)]() mutable {
    for (Voice& voice : voices) {
      voice.pan = -voice.pan;
    }
    mixer.mix(voices, {b.out_left, b.out_right, b.frames});
  };
}

const Cases cases([] {
  for (const std::size_t frames : game_block_sizes) {
    for (const std::string& level : levels()) {
      add<float>("game", "planar", frames, game_mixer, voice_count, level);
    }
  }
});

} // namespace
} // namespace bench
