#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <stereofield/panner.hpp>
#include <stereofield/voice_mixer.hpp>

#include "voices.hpp"

namespace bench {
namespace {
namespace sf = stereofield;

struct Variant {
  std::size_t pool = voice_count;
  std::size_t playing = voice_count; ///< They are spread evenly over the pool.
  bool pcm = false;
  bool sends = false;
  bool headphones = false;
  bool copies = false; ///< The source returns a plain span, and not `Borrowed`.
};

/// A `VoiceMixer` with glides of 20 ms.
template <Variant Chosen>
auto voice_mixer(const Buffers<float>& b, const Scene& start) {
  constexpr std::size_t spacing = Chosen.pool / Chosen.playing;
  sf::VoiceMixer<float> mixer(Chosen.pool);
  mixer.set_glide_ms(20);
  mixer.set_headphones(Chosen.headphones ? 1 : 0);
  for (std::size_t n = 0; n < Chosen.playing; ++n) {
    mixer.set_send(n * spacing, Chosen.sends ? 0.5F : 0);
    mixer.start(n * spacing);
  }
  const std::vector<std::int16_t> pcm(Chosen.pcm ? voice_count * b.frames : 0, 999);
  return [&b, mixer, pcm, scene = start]() mutable {
    scene.next_block();
    for (std::size_t n = 0; n < Chosen.playing; ++n) {
      mixer.set_pan(n * spacing, scene.pan(n));
      mixer.set_gain(n * spacing, scene.gain());
    }
    const auto source = [&](std::size_t voice, std::span<float> scratch) {
      if constexpr (Chosen.pcm) {
        return sf::Borrowed{std::span(pcm).subspan(voice * b.frames, scratch.size())};
      } else if constexpr (Chosen.copies) {
        return std::span(scene.sound(voice / spacing), scratch.size());
      } else {
        return sf::Borrowed{std::span(scene.sound(voice / spacing), scratch.size())};
      }
    };
    const sf::Planar bus{b.out_left, b.out_right, b.frames};
    bus.clear();
    if constexpr (Chosen.sends) {
      std::fill_n(b.values, b.frames, 0.0F);
      mixer.mix(bus, {b.values, b.frames}, source);
    } else {
      mixer.mix(bus, source);
    }
  };
}

/// The same job with a `Panner` for each voice.
auto panners(const Buffers<float>& b, const Scene& start) {
  sf::Panner<float> panner;
  panner.set_glide_ms(20);
  return [&b, voices = std::vector(voice_count, panner), scene = start]() mutable {
    scene.next_block();
    const sf::Planar bus{b.out_left, b.out_right, b.frames};
    bus.clear();
    for (std::size_t n = 0; n < voice_count; ++n) {
      voices[n].set_pan(scene.pan(n));
      voices[n].set_gain(scene.gain());
      voices[n].mix_mono({scene.sound(n), b.frames}, bus);
    }
  };
}

template <Variant Chosen>
void add_variant(const std::string& what, const std::string& level) {
  add_game(what, voice_mixer<Chosen>, level, Chosen.playing);
}

const Cases cases([] {
  for (const std::string& level : levels()) {
    add_variant<Variant{}>("game", level);
    add_game("game_panners", panners, level);
  }
  const std::string widest = levels().front();
  add_variant<Variant{.pool = 8, .playing = 8}>("game_8", widest);
  add_variant<Variant{.pool = 20, .playing = 20}>("game_20", widest);
  add_variant<Variant{.pool = 1000, .playing = 20}>("game_20_of_1000", widest);
  add_variant<Variant{.copies = true}>("game_copied", widest);
  add_variant<Variant{.pcm = true}>("game_pcm", widest);
  add_variant<Variant{.sends = true}>("game_sends", widest);
  add_variant<Variant{.headphones = true}>("game_headphones", widest);
});

} // namespace
} // namespace bench
