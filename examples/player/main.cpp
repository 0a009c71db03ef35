// Plays a centered voice and a guitar on the left through each of a player's options, and prints
// where they end up. It needs only the headers:
//   c++ -std=c++20 -O2 -I include examples/player/main.cpp

#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <numbers>
#include <vector>

#include "effects.hpp"

namespace {

constexpr std::size_t sample_rate = 48'000;
constexpr std::size_t block = 480;
constexpr double amplitude = 8000;
constexpr double voice_hz = 1000;
constexpr double guitar_hz = 300;

std::complex<double> phase_at(double hz, std::size_t frame) {
  return std::polar(1.0, 2 * std::numbers::pi * hz * static_cast<double>(frame) / sample_rate);
}

/// Each source's gain in each ear.
struct Heard {
  double voice_left;
  double voice_right;
  double guitar_left;
  double guitar_right;
};

/// Plays a second, and listens to its later half.
Heard play(PlayerEffects& effects, const char* name) {
  std::vector<std::int16_t> samples(2 * sample_rate);
  for (std::size_t i = 0; i < sample_rate; ++i) {
    const double voice = amplitude * phase_at(voice_hz, i).imag();
    samples[2 * i] = static_cast<std::int16_t>(voice + amplitude * phase_at(guitar_hz, i).imag());
    samples[2 * i + 1] = static_cast<std::int16_t>(voice);
  }
  for (std::size_t first = 0; first < sample_rate; first += block) {
    effects.process(stereofield::Interleaved{samples}.subview(first, block));
  }
  const auto gain = [&](double hz, std::size_t channel) {
    std::complex<double> sum;
    for (std::size_t i = sample_rate / 2; i < sample_rate; ++i) {
      sum += phase_at(hz, i) * static_cast<double>(samples[2 * i + channel]);
    }
    return std::round(400 * std::abs(sum) / (amplitude * sample_rate)) / 100;
  };
  const Heard heard{gain(voice_hz, 0), gain(voice_hz, 1), gain(guitar_hz, 0), gain(guitar_hz, 1)};
  std::cout << name << ": voice " << heard.voice_left << " | " << heard.voice_right << ", guitar "
            << heard.guitar_left << " | " << heard.guitar_right << '\n';
  return heard;
}

} // namespace

int main() {
  PlayerEffects effects(sample_rate);
  std::cout << "latency: " << effects.latency_frames() << " frames\n";
  bool right = play(effects, "as mixed").guitar_right == 0;

  effects.set_voices(PlayerEffects::Voices::removed);
  const Heard karaoke = play(effects, "karaoke");
  right = right && karaoke.voice_left == 0 && karaoke.guitar_left == 1;

  effects.set_voices(PlayerEffects::Voices::boosted);
  const Heard dialog = play(effects, "dialog boost");
  right = right && dialog.voice_left == 1 && dialog.guitar_left == 0.5;

  effects.set_voices(PlayerEffects::Voices::as_mixed);
  effects.set_crossfeed(true);
  right = play(effects, "crossfeed").guitar_right > 0.3 && right;

  effects.set_crossfeed(false);
  effects.set_mono(true);
  effects.set_balance(0.5F);
  const Heard mono = play(effects, "mono, to the right");
  right = right && mono.guitar_left == 0.25 && mono.guitar_right == 0.5;

  effects.reset(); // as after a seek, here to a silent passage
  std::vector<std::int16_t> silence(2 * effects.latency_frames());
  effects.process(stereofield::Interleaved{silence});
  right = right && silence == std::vector<std::int16_t>(silence.size());
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
