#pragma once

// The headline job: 256 voices, each with a new pan and a new gain for every block.

#include <cmath>
#include <cstddef>
#include <memory>
#include <string>

#include "harness.hpp"

namespace bench {

/// Each voice's sound, and its path. A voice swings about a place of its own, by `swing` each
/// block.
class Scene {
public:
  Scene(const Buffers<float>& buffers, float swing)
      : sounds_(std::make_shared<Buffers<float>>(voice_count * buffers.frames, 0)),
        frames_(buffers.frames), swing_(swing) {}

  void next_block() { swing_ = -swing_; }

  [[nodiscard]] const float* sound(std::size_t voice) const {
    return sounds_->in_left + voice * frames_;
  }
  [[nodiscard]] float pan(std::size_t voice) const {
    return 0.6F * sounds_->values[voice] + swing_;
  }
  /// For the rivals that take a position: with this, the voice is at a distance of 1.
  [[nodiscard]] float ahead(std::size_t voice) const {
    return std::sqrt(1 - pan(voice) * pan(voice));
  }
  [[nodiscard]] float gain() const { return 0.5F + swing_ / 2; }

private:
  std::shared_ptr<Buffers<float>> sounds_;
  std::size_t frames_;
  float swing_;
};

/// `make(buffers, scene)` returns the call that mixes one block. Pans swing by 0.01 in the slow
/// scene, and by 0.3 in the fast one.
template <class Make>
void add_game(const std::string& what, const Make& make, const std::string& level = "",
              std::size_t voices = voice_count) {
  for (const std::size_t frames : game_block_sizes) {
    for (const bool fast : {false, true}) {
      add<float>(
          what + (fast ? "_fast" : ""), "planar", frames,
          [=](const Buffers<float>& b) { return make(b, Scene(b, fast ? 0.3F : 0.01F)); }, voices,
          level);
    }
  }
}

} // namespace bench
