// Usage: native NAME=VALUE... < IN > OUT. Runs the playground's engine natively on interleaved
// float samples at 48 kHz. A voice of the scene is given as voice=FILE,RIGHT,AHEAD.

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "../../examples/web/engine.cpp" // NOLINT(bugprone-suspicious-include)

namespace {

void add_voice(std::size_t voice, const std::string& text) {
  std::istringstream parts(text);
  std::string path;
  float right = 0;
  float ahead = 0;
  char comma = 0;
  std::getline(parts, path, ',') >> right >> comma >> ahead;
  const std::size_t bytes = std::filesystem::file_size(path);
  place_voice(voice, right, ahead, true);
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(start_voice(voice, bytes / sizeof(float))),
            static_cast<std::streamsize>(bytes));
}

} // namespace

int main(int argc, char** argv) {
  prepare(48'000);
  std::size_t voices = 0;
  for (const std::string argument : std::span(argv, static_cast<std::size_t>(argc)).subspan(1)) {
    const std::string name = argument.substr(0, argument.find('='));
    const std::string value = argument.substr(name.size() + 1);
    if (name == "voice") {
      add_voice(voices++, value);
    } else {
      const auto* const found = std::ranges::find(settings, name, &Setting::name);
      set(static_cast<std::size_t>(found - settings.begin()), std::stof(value));
    }
  }
  std::array<float, 2 * block_frames> pairs{};
  const sf::Planar<float> audio{block(), block() + block_frames, block_frames};
  const sf::StereoMatrix<float> copy;
  while (std::fread(pairs.data(), sizeof pairs, 1, stdin) == 1) {
    copy.process(sf::Interleaved{pairs}, audio);
    process();
    copy.process(audio, sf::Interleaved{pairs});
    if (std::fwrite(pairs.data(), sizeof pairs, 1, stdout) != 1) {
      return 1;
    }
  }
}
