#include <stereofield/center_extractor.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/delays.hpp"
#include "../support/sources.hpp"

namespace test {
namespace {

/// The level after the first quarter of a second.
template <std::floating_point T>
Exact settled_db(const Audio<T>& audio) {
  Exact sum = 0;
  for (std::size_t i = second / 4; i < audio.size(); ++i) {
    sum += power(audio[i]);
  }
  return decibels(sum + 1e-30L);
}

template <std::floating_point T>
Exact gain_db(sf::CenterExtractor<T> extractor, const Audio<T>& in) {
  return settled_db(processed(extractor, in)) - settled_db(in);
}

TEMPLATE_TEST_CASE("mono, and any input with both gains at 1, is delayed bit for bit at every rate",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto [rate, size] = GENERATE(std::pair{1000.0, 32U}, std::pair{8000.0, 256U},
                                     std::pair{44'100.0, 2048U}, std::pair{48'000.0, 2048U},
                                     std::pair{96'000.0, 4096U}, std::pair{1'536'000.0, 65'536U});
  sf::CenterExtractor<T> extractor;
  extractor.prepare(rate);
  REQUIRE(extractor.latency_frames() == size - 1);
  const Audio<T> wait(size - 1);
  const Audio<T> mono = Audio<T>(9, -T{0}, -T{0}) + related_noise<T>(2 * size, 1);
  CHECK(same_bits(processed(extractor, mono + wait), wait + mono));
  extractor.reset();
  extractor.set_rest_gain(1);
  CHECK(same_bits(processed(extractor, awkward<T>() + wait), wait + awkward<T>()));
}

TEMPLATE_TEST_CASE("a source near the pan passes, and one away from it or unrelated noise does not",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double pan = GENERATE(0.0, -0.6, 0.5);
  sf::CenterExtractor<T> extractor;
  extractor.set_pan(static_cast<T>(pan));
  const Audio<T> hiss = noise<T>(second);
  CHECK(close(gain_db(extractor, panned(hiss, pan)), 0, 0.05));
  CHECK(close(gain_db(extractor, panned(hiss, pan + 0.05)), 0, 1));
  CHECK(gain_db(extractor, panned(hiss, pan - 0.35)) < -30);
  CHECK(gain_db(extractor, hiss) < -16);
}

TEMPLATE_TEST_CASE("split parts two tones, and its outputs add up to the input", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> voice = sine<T>(second, 1000, 0.4, 0.4);
  const Audio<T> in = mixed(voice, sine<T>(second, 1300, 0.4, 0.1));
  sf::CenterExtractor<T> extractor;
  extractor.set_center_gain(3); // plays no part here
  const std::size_t latency = extractor.latency_frames();
  std::vector<T> center(second);
  Audio<T> rest(second);
  for (std::size_t done = 0; done < second;) {
    done += extractor.split(in.part(done, 333), std::span(center).subspan(done),
                            rest.view().subview(done));
  }
  WorstError sum;
  WorstError kept;
  for (std::size_t i = second / 4; i < second; ++i) {
    sum.add(sf::Frame{rest.left[i] + center[i], rest.right[i] + center[i]}, in[i - latency]);
    kept.add(center[i], voice.left[i - latency]);
  }
  CHECK(sum.value() <= epsilon<T>);
  CHECK(kept.value() < 0.002L);
}

TEST_CASE("karaoke keeps what is below the low frequency") {
  sf::CenterExtractor<float> karaoke;
  karaoke.set_center_gain(0);
  karaoke.set_rest_gain(1);
  karaoke.set_low_hz(150);
  CHECK(close(gain_db(karaoke, sine<float>(second, 60, 0.5, 0.5)), 0, 0.1));
  CHECK(gain_db(karaoke, sine<float>(second, 400, 0.5, 0.5)) < -50);
}

TEMPLATE_TEST_CASE("none of the extractor's settings clicks", "", TEST_SAMPLE_TYPES) {
  using Extractor = sf::CenterExtractor<TestType>;
  Extractor extractor = gliding(Extractor{});
  extractor.set_pan(-1);
  extractor.set_width(1);
  extractor.set_rest_gain(static_cast<TestType>(0.2));
  const auto click = [&](auto set, int low, int high) {
    return worst_switch_click<TestType>(extractor, [=](Extractor& e, bool on) {
      (e.*set)(static_cast<TestType>(on ? high : low));
    });
  };
  CHECK(click(&Extractor::set_pan, -1, 1) <= 2);
  CHECK(click(&Extractor::set_width, 0, 1) <= 2);
  CHECK(click(&Extractor::set_strength, 1, 32) <= 2);
  CHECK(click(&Extractor::set_low_hz, 0, 1000) <= 2);
  CHECK(click(&Extractor::set_center_gain, 0, 4) <= 2);
  CHECK(click(&Extractor::set_rest_gain, 0, 4) <= 2);
}

} // namespace
} // namespace test
