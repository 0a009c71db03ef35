#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

template <std::floating_point T>
using Imager =
    sf::Chain<T, sf::PhaseWidener<T>, sf::BassMono<T>, sf::HaasWidener<T>, sf::CorrelationMeter<T>>;

/// A user's stage, with only what a chain asks for.
struct Halver {
  void prepare(double sample_rate) { rate = sample_rate; }
  void reset() { ++resets; }
  static void process(sf::Planar<float> audio) {
    sf::StereoMatrix<float>::gains(0.5F, 0.5F).process(audio);
  }

  double rate = 0;
  int resets = 0;
};

template <std::floating_point T>
Audio<T> delayed(const Audio<T>& audio, std::size_t frames) {
  Audio<T> later = Audio<T>(frames) + audio;
  later.left.resize(audio.size());
  later.right.resize(audio.size());
  return later;
}

TEMPLATE_TEST_CASE("a chain gives its stages' bits, and its dry signal is in step with them", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Imager<T> chain;
  chain.template get<1>().set_keep_mid(true); // so that the dry signal is not turned
  REQUIRE(chain.prepare(96'000));
  const std::size_t latency = chain.latency_frames();
  CHECK(latency == 256);
  CHECK(chain.tail_frames() == 2 * latency + chain.template get<1>().tail_frames() + 480);

  const Audio<T> in = noise<T>(3000);
  Imager<T> by_hand = chain;
  const Audio<T> wet =
      processed(by_hand.template get<2>(),
                processed(by_hand.template get<1>(), processed(by_hand.template get<0>(), in)));
  CHECK(same_bits(processed(chain, in), wet));
  CHECK(close(chain.template get<sf::CorrelationMeter<T>>().correlation(),
              by_hand.template get<3>().process(wet.view()), 1e-5));

  chain.reset();
  chain.set_mix(static_cast<T>(0.25));
  const Audio<T> dry = delayed(in, latency);
  const Audio<T> blend = processed(chain, in);
  WorstError error;
  for (std::size_t i = 0; i < in.size(); ++i) {
    error.add(blend.right[i], Exact{wet.right[i]} / 4 + Exact{dry.right[i]} * 3 / 4);
  }
  CHECK(error.value() <= 2 * epsilon<T>);

  for (const bool by_mix : {true, false}) {
    chain.reset();
    chain.set_mix(by_mix ? 0 : 1);
    chain.set_enabled(by_mix);
    CHECK(same_bits(processed(chain, awkward<T>()), delayed(awkward<T>(), latency)));
    CHECK(chain.latency_frames() == latency);
    CHECK(chain.tail_frames() == latency);
  }
  processed(chain, related_noise<T>(48'000, -1));
  CHECK(chain.template get<3>().correlation() < -0.99L); // meters listen to the bypass too
}

TEMPLATE_TEST_CASE("nothing in a chain clicks, and enabling it plays no stale audio", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  using Late = sf::Chain<T, sf::CenterExtractor<T>, sf::HaasWidener<T>, sf::Panner<T>>;
  Late chain = gliding(Late{});
  chain.template get<1>().set_delay_ms(27);
  chain.template get<2>().set_pan(static_cast<T>(0.5));
  CHECK(worst_switch_click<T>(chain, [](Late& c, bool on) { c.set_enabled(on); }) <= 2);
  CHECK(worst_switch_click<T>(chain, [](Late& c, bool on) { c.set_mix(on ? 1 : 0); }) <= 2);
  CHECK(worst_switch_click<T>(chain, [](Late& c, bool on) {
          c.template get<2>().set_stereo_mode(on ? sf::StereoMode::web_audio
                                                 : sf::StereoMode::per_channel);
        }) <= 2);

  processed(chain, noise<T>(5000));
  chain.set_enabled(false);
  processed(chain, noise<T>(1000) + Audio<T>(chain.latency_frames()));
  CHECK_FALSE(chain.is_gliding());
  chain.set_enabled(true);
  CHECK(same_values(processed(chain, Audio<T>(9000)), Audio<T>(9000)));
}

TEST_CASE("enabling a chain whose stages change nothing leaves no gap, with or without a glide") {
  sf::Chain<float, sf::CenterExtractor<float>> chain;
  chain.set_glide_ms(GENERATE(0.0, 20.0));
  chain.set_enabled(false);
  processed(chain, Audio<float>(3000, 1, 1));
  chain.set_enabled(true);
  CHECK(worst_difference(processed(chain, Audio<float>(5000, 1, 1)), Audio<float>(5000, 1, 1)) <=
        epsilon<float>);
}

TEST_CASE("a stage may be a user's own, and stays in floating point whatever the layout") {
  sf::Chain<float, sf::StereoMatrix<float>, sf::Chain<float, Halver>> chain;
  chain.get<0>() = sf::StereoMatrix<float>::gains(3, 2);
  CHECK_FALSE(chain.prepare(10));
  CHECK(chain.get<1>().get<Halver>().rate == 0);
  REQUIRE(chain.prepare(8000));
  CHECK(chain.get<1>().get<Halver>().rate == 8000);
  CHECK(chain.get<1>().get<0>().resets > 0);

  std::vector<std::int16_t> samples{20'000, 32'767};
  chain.process(sf::Interleaved{samples});
  CHECK(samples == std::vector<std::int16_t>{30'000, 32'767});
  CHECK(is_bypass<float>(sf::Chain<float>{}));
}

TEST_CASE(
    "in the bypass a nested chain's meters run, and after it that chain plays nothing stale") {
  using Inner = sf::Chain<float, sf::PhaseWidener<float>, sf::CorrelationMeter<float>>;
  sf::Chain<float, Inner> chain;
  chain.get<0>().set_mix(0.5F); // so that its dry delay is heard too
  processed(chain, related_noise<float>(3000, 1));
  chain.set_enabled(false);
  processed(chain, related_noise<float>(48'000, -1) + Audio<float>(chain.latency_frames()));
  CHECK(chain.get<0>().get<1>().correlation() < -0.99F);
  chain.set_enabled(true);
  CHECK(chain.get<0>().get<1>().correlation() < -0.99F);
  CHECK(same_values(processed(chain, Audio<float>(1000)), Audio<float>(1000)));
}

/// A user's stage that has a latency but no tail, and takes only one rate.
struct Picky {
  static bool prepare(double sample_rate) { return sample_rate == 48'000; }
  static void reset() {}
  static void process(sf::Planar<float> /*audio*/) {}
  static int latency_frames() { return 17; }
};

TEST_CASE("a chain reports a stage that refuses a rate, and takes a latency for a missing tail") {
  sf::Chain<float, Picky, Halver> chain;
  CHECK_FALSE(chain.prepare(44'100));
  CHECK(chain.get<Halver>().rate == 44'100);
  CHECK(chain.prepare(48'000));
  CHECK(chain.tail_frames() == 17);
}

} // namespace
} // namespace test
