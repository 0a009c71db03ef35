#pragma once

// Ways to play sounds through a `VoiceMixer`.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <stereofield/voice_mixer.hpp>

#include "audio.hpp"

namespace test {

/// A source that hands out what is left of each voice's sound.
template <class Sample>
struct Sounds {
  std::vector<std::span<const Sample>> rest;

  template <std::floating_point T>
  std::span<const Sample> operator()(std::size_t voice, std::span<T> room) {
    const auto taken = rest.at(voice).first(std::min(room.size(), rest.at(voice).size()));
    rest[voice] = rest[voice].subspan(taken.size());
    return taken;
  }
};

template <std::floating_point T>
Audio<T> mixed(sf::VoiceMixer<T>& mixer, Sounds<T>& sounds, std::size_t frames) {
  Audio<T> bus(frames);
  mixer.mix(bus.view(), sounds);
  return bus;
}

/// One sound at rest, and 200 frames after it.
template <std::floating_point T>
Audio<T> placed(const std::vector<T>& sound, T pan, T headphones, double rate = 48'000) {
  sf::VoiceMixer<T> mixer(1);
  mixer.prepare(rate);
  mixer.set_headphones(headphones);
  mixer.set_pan(0, pan);
  mixer.start(0);
  Sounds<T> sounds{{sound}};
  return mixed(mixer, sounds, sound.size() + 200);
}

} // namespace test
