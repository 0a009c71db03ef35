// A swarm of 256 voices flies past, from left to right. It needs only the headers:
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

/// A faint tone of the voice's own, as long as the flight.
std::vector<float> buzz(std::size_t voice) {
  const double step = 2 * std::numbers::pi * (200 + 37 * static_cast<double>(voice)) / sample_rate;
  std::vector<float> samples(flight_frames);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = static_cast<float>(std::sin(step * static_cast<double>(i)) / voice_count);
  }
  return samples;
}

} // namespace

int main() {
  std::vector<std::vector<float>> sounds;
  sounds.reserve(voice_count);
  for (std::size_t voice = 0; voice < voice_count; ++voice) {
    sounds.push_back(buzz(voice));
  }

  GameMixer mixer(voice_count, sample_rate, 20);
  stereofield::CorrelationMeter<float> meter;
  std::array<Voice, voice_count> voices{};
  std::array<float, block> left{};
  std::array<float, block> right{};
  const stereofield::Planar bus{left, right};

  bool follows = true;
  for (std::size_t frame = 0; frame < flight_frames; frame += block) {
    const float center = 1.6F * static_cast<float>(frame) / flight_frames - 0.8F;
    for (std::size_t voice = 0; voice < voice_count; ++voice) {
      const float wobble = std::sin(static_cast<float>(voice) + 10 * center) / 10;
      voices.at(voice) = {std::span(sounds[voice]).subspan(frame, block), center + wobble};
    }
    mixer.mix(voices, bus);
    meter.process(bus);

    if ((frame + block) % (flight_frames / 4) == 0) {
      std::cout << "swarm at " << center << ", heard at " << meter.position() << '\n';
      follows = follows && std::abs(meter.position() - center) < 0.1F; // both lag a little
    }
  }
  return follows ? EXIT_SUCCESS : EXIT_FAILURE;
}
