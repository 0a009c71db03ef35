// Writes four seconds of mono plucked notes, so that the demo needs no audio file.

#include <sndfile.hh>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <numbers>
#include <vector>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: stereofield-demo-signal OUT.wav\n";
    return EXIT_FAILURE;
  }
  constexpr int rate = 48'000;
  constexpr std::array semitones{0, 7, 12, 16, 19, 16, 12, 7};
  std::vector<float> samples(std::size_t{4} * rate);
  for (std::size_t note = 0; note < 14; ++note) {
    const double hz = 110 * std::exp2(semitones.at(note % semitones.size()) / 12.0);
    const std::size_t start = note * rate / 4;
    for (std::size_t i = start; i < samples.size(); ++i) {
      const double seconds = static_cast<double>(i - start) / rate;
      for (int partial = 1; partial <= 16; ++partial) {
        const double level = 0.16 / partial * std::exp(-seconds * (4 + partial / 2.0));
        samples[i] +=
            static_cast<float>(level * std::sin(2 * std::numbers::pi * hz * partial * seconds));
      }
    }
  }
  SndfileHandle file(argv[1], SFM_WRITE, SF_FORMAT_WAV | int{SF_FORMAT_PCM_24}, 1, rate);
  const auto count = static_cast<sf_count_t>(samples.size());
  if (file.write(samples.data(), count) != count) {
    std::cerr << argv[1] << ": " << file.strError() << '\n';
    return EXIT_FAILURE;
  }
}
