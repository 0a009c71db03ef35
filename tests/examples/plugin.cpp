#include <dlfcn.h>
#include <lv2/core/lv2.h>

#include <array>
#include <regex>

#include <stereofield/stereofield.hpp>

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
                            "rotation balance correlation "));
}

TEST_CASE("each of the plug-in's controls glides, and it reports the correlation") {
  void* const library = dlopen(STEREOFIELD_LV2_BINARY, RTLD_NOW);
  REQUIRE(library != nullptr);
  const LV2_Descriptor& plugin =
      *reinterpret_cast<LV2_Descriptor_Function>(dlsym(library, "lv2_descriptor"))(0);
  CHECK(plugin.instantiate(&plugin, 0, "", nullptr) == nullptr);
  LV2_Handle instance = plugin.instantiate(&plugin, 48'000, "", nullptr);
  std::array<float, 6> controls{1, 0, 120, 0, 0, 0};
  for (std::uint32_t i = 0; i < controls.size(); ++i) {
    plugin.connect_port(instance, 4 + i, &controls.at(i));
  }
  plugin.activate(instance);

  const Audio<float> in = sine<float>(7 * std::size_t{4920}, 100, 0.5, -0.25);
  Audio<float> audio = in;
  const std::array<std::pair<std::size_t, float>, 7> moves{
      {{0, 1}, {0, 2}, {1, 1}, {2, 30}, {3, 170}, {4, 0.9F}, {1, 0}}};
  for (std::size_t block = 0; block < moves.size(); ++block) {
    controls.at(moves.at(block).first) = moves.at(block).second;
    for (std::uint32_t port = 0; port < 4; ++port) {
      plugin.connect_port(instance, port,
                          &(port % 2 == 0 ? audio.left : audio.right)[block * 4920]);
    }
    plugin.run(instance, 4920);
    CHECK(close(controls[5],
                sf::CorrelationMeter<float>{}.process(audio.part(0, (block + 1) * 4920)), 1e-5));
  }
  plugin.cleanup(instance);
  dlclose(library);

  WorstError step;
  for (std::size_t i = 1; i < audio.size(); ++i) {
    step.add(audio[i], audio[i - 1]);
  }
  CHECK(step.value() < 0.02L);
  CHECK(worst_difference(audio, in) > 0.5L);
}

} // namespace
} // namespace test
