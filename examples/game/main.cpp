// A swarm of 256 looping voices flies past, from left to right, and is stopped. It needs only the
// headers:
//   c++ -std=c++20 -O2 -I include examples/game/main.cpp

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <numbers>
#include <vector>

#include <stereofield/correlation_meter.hpp>

#include "mixer.hpp"

namespace {

constexpr std::size_t voice_count = 256;
constexpr std::size_t sample_rate = 48'000;
constexpr std::size_t block = 64;
constexpr std::size_t flight_frames = 2 * sample_rate;

/// A tenth of a second of a tone of the voice's own, in whole cycles.
std::vector<float> buzz(std::size_t voice) {
  const double step = 2 * std::numbers::pi * (200 + 30 * static_cast<double>(voice)) / sample_rate;
  std::vector<float> samples(sample_rate / 10);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = static_cast<float>(std::sin(step * static_cast<double>(i)) / voice_count);
  }
  return samples;
}

/// The swarm passes 5 m ahead of the listener, from 10 m on the left to 10 m on the right.
GameMixer::Place place_of(std::size_t voice, std::size_t frame) {
  const float center = 20 * static_cast<float>(frame) / flight_frames - 10;
  const float swerve = std::sin(static_cast<float>(voice) + center) / 2;
  return stereofield::pan_and_gain<float>({.right = center + swerve, .ahead = 5}, {.radius = 3});
}

} // namespace

int main() {
  GameMixer mixer(voice_count, sample_rate);
  std::vector<std::vector<float>> sounds(voice_count);
  std::vector<GameMixer::Handle> swarm(voice_count);
  for (std::size_t n = 0; n < voice_count; ++n) {
    sounds[n] = buzz(n);
    swarm[n] = mixer.play({.samples = sounds[n], .loops = true, .send = 0.2F}, place_of(n, 0));
  }

  stereofield::CorrelationMeter<float> meter;
  std::array<float, block> left{};
  std::array<float, block> right{};
  std::array<float, block> send{}; // a game would run this through its reverb
  const stereofield::Planar bus{left, right};

  bool follows = true;
  for (std::size_t frame = block; frame <= flight_frames; frame += block) {
    for (std::size_t n = 0; n < voice_count; ++n) {
      mixer.move(swarm[n], place_of(n, frame));
    }
    mixer.mix(bus, send);
    meter.process(bus);
    if (frame % (flight_frames / 4) == 0) {
      const float pan = place_of(0, frame).pan;
      std::cout << "swarm at " << pan << ", heard at " << meter.position() << '\n';
      follows = follows && std::abs(meter.position() - pan) < 0.2F; // the glide and the meter lag
    }
  }

  for (const GameMixer::Handle voice : swarm) {
    mixer.stop(voice);
  }
  std::size_t fade_frames = 0;
  for (; mixer.is_playing(swarm.back()); fade_frames += block) {
    mixer.mix(bus, send);
  }
  std::cout << "the voices were free " << fade_frames << " frames after they were stopped\n";
  return follows && fade_frames == 512 ? EXIT_SUCCESS : EXIT_FAILURE;
}
