#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "../examples/game/mixer.hpp"
#include "voices.hpp"

namespace bench {
namespace {

/// The example's mixer, with glides of 20 ms.
auto game_mixer(const Buffers<float>& b, const Scene& start) {
  using Mixer = GameMixer<float>;
  const auto mixer = std::make_shared<Mixer>(voice_count, 48'000, 20);
  std::vector<Mixer::Voice*> voices(voice_count);
  for (std::size_t n = 0; n < voice_count; ++n) {
    voices[n] = mixer->play({start.sound(n), b.frames}, start.pan(n), start.gain());
    voices[n]->panner.snap();
  }
  return [&b, mixer, voices, scene = start]() mutable {
    scene.next_block();
    for (std::size_t n = 0; n < voice_count; ++n) {
      voices[n]->rest = {scene.sound(n), b.frames};
      voices[n]->panner.set_pan(scene.pan(n));
      voices[n]->panner.set_gain(scene.gain());
    }
    mixer->mix({b.out_left, b.out_right, b.frames});
  };
}

const Cases cases([] {
  for (const std::string& level : levels()) {
    add_game("game", game_mixer, level);
  }
});

} // namespace
} // namespace bench
