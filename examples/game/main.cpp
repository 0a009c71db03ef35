// A swarm of 256 voices flies past, from left to right, and fades away. It needs only the headers:
//   c++ -std=c++20 -O2 -I include examples/game/main.cpp

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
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

/// A tone of the voice's own, as a 16-bit asset that outlasts the flight.
std::vector<std::int16_t> buzz(std::size_t voice) {
  const double step = 2 * std::numbers::pi * (200 + 37 * static_cast<double>(voice)) / sample_rate;
  std::vector<std::int16_t> samples(flight_frames + sample_rate);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = static_cast<std::int16_t>(30'000 * std::sin(step * static_cast<double>(i)));
  }
  return samples;
}

} // namespace

int main() {
  constexpr float start = -0.8F;
  GameMixer mixer(voice_count, sample_rate, 20);
  std::vector<std::vector<std::int16_t>> sounds(voice_count);
  std::vector<GameMixer<>::Voice*> swarm(voice_count);
  for (std::size_t n = 0; n < voice_count; ++n) {
    sounds[n] = buzz(n);
    swarm[n] = mixer.play(sounds[n], start, 1.0F / voice_count);
  }

  stereofield::CorrelationMeter<float> meter;
  std::array<float, block> left{};
  std::array<float, block> right{};
  const stereofield::Planar bus{left, right};

  bool follows = true;
  for (std::size_t frame = 0; frame < flight_frames; frame += block) {
    const float center = start * (1 - 2 * static_cast<float>(frame) / flight_frames);
    for (std::size_t n = 0; n < voice_count; ++n) {
      swarm[n]->panner.set_pan(center + std::sin(static_cast<float>(n) + 10 * center) / 10);
      swarm[n]->panner.set_gain(stereofield::gain_from_db(-12 * std::abs(center)) / voice_count);
    }
    mixer.mix(bus);
    meter.process(bus);

    if ((frame + block) % (flight_frames / 4) == 0) {
      std::cout << "swarm at " << center << ", heard at " << meter.position() << '\n';
      follows = follows && std::abs(meter.position() - center) < 0.1F; // both lag a little
    }
  }

  for (GameMixer<>::Voice* const voice : swarm) {
    voice->stop();
  }
  std::size_t fade_frames = block;
  while (mixer.mix(bus) > 0) {
    fade_frames += block;
  }
  std::cout << "all voices were free " << fade_frames << " frames after they were stopped\n";
  const bool faded = fade_frames == sample_rate / 50 && left.back() == 0 && left.front() != 0;
  return follows && faded ? EXIT_SUCCESS : EXIT_FAILURE;
}
