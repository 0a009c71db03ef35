// Every row that other implementations produced. tests/data/README.md has the sources.

#include <map>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEST_CASE("Web Audio's StereoPannerNode is reproduced") {
  const auto rows = reference::rows("web_audio.csv");
  REQUIRE(rows.size() == 90);
  sf::Panner<float> panner;
  panner.set_stereo_mode(sf::StereoMode::web_audio);
  WorstError error;
  for (const auto& [channels, n] : rows) {
    panner.set_pan(static_cast<float>(n[0]));
    const sf::Frame in{static_cast<float>(n[1]), static_cast<float>(n[2])};
    error.add(channels == "1" ? panner.process_mono(in.left) : panner.process(in),
              sf::Frame{n[3], n[4]});
  }
  CHECK(error.value() <= 4e-7L);
}

TEST_CASE("JUCE's panner is reproduced") {
  const std::map<std::string, sf::PanLaw> laws{{"linear", sf::PanLaw::linear},
                                               {"balanced", sf::PanLaw::balanced},
                                               {"sin3dB", sf::PanLaw::constant_power},
                                               {"sin4p5dB", sf::PanLaw::sine_4_5db},
                                               {"sin6dB", sf::PanLaw::sine_6db},
                                               {"squareRoot3dB", sf::PanLaw::square_root_3db},
                                               {"squareRoot4p5dB", sf::PanLaw::square_root_4_5db}};
  const auto rows = reference::rows("juce_panner.csv");
  REQUIRE(rows.size() == 119);
  WorstError error;
  for (const auto& [rule, n] : rows) {
    sf::Panner<double> panner{laws.at(rule)};
    panner.set_unity(sf::Unity::center);
    panner.set_stereo_mode(sf::StereoMode::per_channel);
    panner.set_pan(n[0]);
    error.add(panner.process_mono(1), sf::Frame{n[1], n[2]});
    error.add(panner.process({1, -0.5}), sf::Frame{n[1], -0.5 * n[2]});
  }
  CHECK(error.value() <= 1e-14L);
}

sf::Frame<double> stereotools(const std::string& operation, double value, sf::Frame<double> in) {
  sf::StereoWidth<double> width;
  sf::StereoRotator<double> rotator;
  sf::Panner<double> panner;
  width.set_width(value);
  rotator.set_degrees(value);
  panner.set_pan(value);
  const auto [mid, side] = sf::MidSide<double>{}.encode(in);
  const std::map<std::string, sf::Frame<double>> results{
      {"width", width.process(in)},
      {"rotate", rotator.process(in)},
      {"balance", panner.process(in)},
      {"encode", {mid, side}},
      {"decode", sf::MidSide<double>{}.decode({in.left, in.right})}};
  return results.at(operation);
}

TEST_CASE("FFmpeg's stereotools is reproduced") {
  const auto rows = reference::rows("ffmpeg_stereotools.csv");
  REQUIRE(rows.size() == 72);
  WorstError error;
  for (const auto& [operation, n] : rows) {
    error.add(stereotools(operation, n[0], {n[1], n[2]}), sf::Frame{n[3], n[4]});
  }
  CHECK(error.value() <= 1e-14L);
}

} // namespace
} // namespace test
