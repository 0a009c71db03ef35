#include <dlfcn.h>
#include <lv2/core/lv2.h>

#include <array>
#include <regex>
#include <utility>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "../support/clicks.hpp"
#include "workspace.hpp"

namespace test {
namespace {

/// The bundle's folder must be the only one that a host searches.
constexpr const char* host = "LV2_PATH='" STEREOFIELD_LV2_DIR "' ";

template <std::floating_point To, std::floating_point From>
Audio<To> converted(const Audio<From>& audio) {
  Audio<To> result;
  for (std::size_t i = 0; i < audio.size(); ++i) {
    result.push({static_cast<To>(audio.left[i]), static_cast<To>(audio.right[i])});
  }
  return result;
}

TEST_CASE_METHOD(Workspace, "in lv2apply the plug-in gives the library's output, bit for bit",
                 "[lv2apply]") {
  const Audio<float> in = noise<float>(20'000, 1, 0.4);
  save("in.wav", converted<double>(in), wav(SF_FORMAT_FLOAT));
  const std::string apply = std::string(host) + "lv2apply -i in.wav -o out.wav ";
  REQUIRE(run(apply + "urn:stereofield:field").is_clean());
  CHECK(same_bits(converted<float>(load("out.wav")), in));

  REQUIRE(run(apply + "-c width 1.5 -c bass_mono 1 -c bass_cutoff 200 -c rotation -20 -c balance "
                      "0.25 urn:stereofield:field")
              .is_clean());
  sf::StereoWidth<float> width;
  sf::BassMono<float> bass;
  sf::StereoRotator<float> rotator;
  sf::Panner<float> balance;
  width.set_width(1.5F);
  bass.set_cutoff_hz(200);
  rotator.set_degrees(-20);
  balance.set_pan(0.25F);
  CHECK(same_bits(converted<float>(load("out.wav")),
                  processed(balance, processed(rotator, processed(bass, processed(width, in))))));

  REQUIRE(run(apply + "-c bass_mono 1 -c keep_mid 1 urn:stereofield:field").is_clean());
  sf::BassMono<float> keeping;
  keeping.set_keep_mid(true);
  CHECK(same_bits(converted<float>(load("out.wav")), processed(keeping, in)));

  REQUIRE(run(apply + "-c width 2 -c bass_mono 1 -c balance 1 -c enabled 0 urn:stereofield:field")
              .is_clean());
  CHECK(same_bits(converted<float>(load("out.wav")), in));
}

TEST_CASE_METHOD(Workspace, "the ports that sessions store have not moved", "[lv2apply]") {
  const std::string info = run(std::string(host) + "lv2info urn:stereofield:field").out;
  const std::regex symbol(R"(Symbol: +(\w+))");
  std::string symbols;
  for (std::sregex_iterator match(info.begin(), info.end(), symbol);
       match != std::sregex_iterator(); ++match) {
    symbols += (*match)[1].str() + " ";
  }
  CHECK(symbols.starts_with("in_left in_right out_left out_right width bass_mono bass_cutoff "
                            "rotation balance correlation enabled keep_mid "));
  for (const char* port : {"Port 10:", "Port 11:"}) {
    const std::size_t at = info.find(port);
    CHECK(info.find("#connectionOptional", at) < info.find("Port ", at + 1));
  }
  CHECK(info.find("lv2core#enabled", info.find("Port 10:")) < info.find("Port 11:"));
}

/// The plug-in in a host that connects the controls from port 4 on, as many as it knows.
class Hosted {
public:
  explicit Hosted(std::vector<float> values) : controls(std::move(values)) {
    REQUIRE(library_ != nullptr);
    plugin_ = reinterpret_cast<LV2_Descriptor_Function>(dlsym(library_, "lv2_descriptor"))(0);
    CHECK(plugin_->instantiate(plugin_, 0, "", nullptr) == nullptr);
    instance_ = plugin_->instantiate(plugin_, 48'000, "", nullptr);
    for (std::uint32_t i = 0; i < controls.size(); ++i) {
      plugin_->connect_port(instance_, 4 + i, &controls.at(i));
    }
    plugin_->activate(instance_);
  }
  Hosted(const Hosted&) = delete;
  Hosted& operator=(const Hosted&) = delete;
  ~Hosted() {
    plugin_->cleanup(instance_);
    dlclose(library_);
  }

  /// In place.
  void run(Audio<float>& audio, std::size_t first, std::uint32_t frames) {
    for (std::uint32_t port = 0; port < 4; ++port) {
      plugin_->connect_port(instance_, port, &(port % 2 == 0 ? audio.left : audio.right)[first]);
    }
    plugin_->run(instance_, frames);
  }

  std::vector<float> controls;

private:
  void* library_ = dlopen(STEREOFIELD_LV2_BINARY, RTLD_NOW);
  const LV2_Descriptor* plugin_ = nullptr;
  LV2_Handle instance_ = nullptr;
};

TEST_CASE("with ten ports, each of the plug-in's controls glides, and it reports the correlation") {
  Hosted plugin({1, 0, 120, 0, 0, 0});
  const Audio<float> in = sine<float>(7 * std::size_t{4920}, 100, 0.5, -0.25);
  Audio<float> audio = in;
  const std::array<std::pair<std::size_t, float>, 7> moves{
      {{0, 1}, {0, 2}, {1, 1}, {2, 30}, {3, 170}, {4, 0.9F}, {1, 0}}};
  for (std::size_t block = 0; block < moves.size(); ++block) {
    plugin.controls.at(moves.at(block).first) = moves.at(block).second;
    plugin.run(audio, block * 4920, 4920);
    CHECK(close(plugin.controls[5],
                sf::CorrelationMeter<float>{}.process(audio.part(0, (block + 1) * 4920)), 1e-5));
  }
  CHECK(largest_step(audio, 1, audio.size()) < 0.02L);
  CHECK(worst_difference(audio, in) > 0.5L);
}

TEST_CASE("the plug-in follows a host's sweep without standing still, in long blocks too") {
  constexpr std::uint32_t block = 8192;
  Hosted plugin({1, 0, 120, 0, 0, 0});
  Audio<float> audio(5 * std::size_t{block}, 1, 1);
  for (std::size_t n = 0; n < 5; ++n) {
    plugin.controls.at(4) = static_cast<float>(n) / 4;
    plugin.run(audio, n * block, block);
  }
  Audio<float> line(block, 1, 1);
  for (std::uint32_t frame = 1; frame <= 4 * block; ++frame) {
    line.push({1 - static_cast<float>(frame) / (4 * block), 1});
  }
  CHECK(worst_difference(audio, line) < 1e-6L);
}

TEST_CASE("the host's bypass and keep_mid do not click, and the bypass is then exact") {
  constexpr std::size_t enabled = 6;
  constexpr std::size_t keep_mid = 7;
  constexpr std::size_t block = 4920;
  Hosted plugin({1.5F, 1, 120, 100, 0.5F, 0, 1, 0});
  const Audio<float> in = sine<float>(5 * block, 100, 0.5, -0.25);
  Audio<float> audio = in;
  plugin.run(audio, 0, block);
  std::size_t first = block;
  for (const std::size_t control : {keep_mid, enabled, enabled, enabled}) {
    plugin.controls.at(control) = 1 - plugin.controls.at(control);
    plugin.run(audio, first, block);
    first += block;
  }
  CHECK(largest_step(audio, 1, audio.size()) < 2 * largest_step(in, 1, in.size()));
  CHECK(worst_difference(audio, in, 4 * block + 960) == 0);
  CHECK(worst_difference(audio, in, 3 * block) > 0.25L);
}

TEST_CASE("the plug-in's switches take 20 ms in any block size") {
  constexpr std::size_t bass_mono = 1;
  constexpr std::size_t keep_mid = 7;
  constexpr std::uint32_t period = 8192;
  const auto played = [&](std::uint32_t block) {
    Hosted plugin({1, 0, 120, 0, 0, 0, 1, 0});
    Audio<float> audio = sine<float>(5 * std::size_t{period}, 120, 0.5, 0.25);
    for (std::size_t first = 0; first < audio.size(); first += block) {
      plugin.controls.at(bass_mono) = first / period % 4 == 0 ? 0 : 1;
      plugin.controls.at(keep_mid) = first / period == 2 ? 1 : 0;
      plugin.run(audio, first, block);
    }
    return audio;
  };
  CHECK(same_bits(played(period), played(64)));
}

} // namespace
} // namespace test
