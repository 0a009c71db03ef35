// A meter in a chain reads what it would read alone.

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEST_CASE("a checker reports on the whole of its chain's block, and on no earlier one") {
  using Checker = sf::MonoChecker<float>;
  const Audio<float> sound = sine<float>(9600, 440, 0.5, 0.5);
  const Audio<float> faulty = sound + sine<float>(9600, 440, 0.5, -0.5) + sound + sound;
  sf::Chain<float, Checker, sf::Chain<float, sf::StereoWidth<float>, Checker>,
            sf::Chain<float, Checker>>
      chain;
  chain.set_enabled(GENERATE(true, false));
  chain.set_mix(GENERATE(1.0F, 0.5F));
  Checker alone;
  for (const Audio<float>* in : {&faulty, &sound, &faulty}) {
    processed(chain, *in);
    const sf::MonoReport<float> expected = alone.process(in->view());
    CHECK(expected.has_phase_issues == (in == &faulty));
    for (const Checker* each :
         {&chain.get<0>(), &chain.get<1>().get<1>(), &chain.get<2>().get<0>()}) {
      CHECK(each->report().has_phase_issues == expected.has_phase_issues);
      CHECK(close(each->report().correlation, expected.correlation, 1e-5));
    }
  }
  chain.process(sound[0]);
  CHECK_FALSE(chain.get<0>().report().has_phase_issues);
}

TEST_CASE("a chain of meters at the end reads the mix, and goes on through a restart") {
  sf::Chain<float, sf::StereoWidth<float>, sf::Chain<float, sf::CorrelationMeter<float>>> chain;
  chain.set_glide_ms(1);
  chain.get<0>().set_width(0);
  chain.set_mix(0);
  processed(chain, sine<float>(9600, 440, 0.5, -0.3));
  chain.set_enabled(false);
  chain.get<1>().set_mix(0.5F);
  processed(chain, Audio<float>(100));
  chain.set_enabled(true);
  processed(chain, Audio<float>(200));
  CHECK(close(chain.get<1>().get<0>().correlation(), -1, 1e-5));
  CHECK(!chain.is_gliding());
}

TEST_CASE("a type that adds a process to a chain of meters is no meter") {
  struct Muting : sf::Chain<float, sf::LevelMeter<float>> {
    static void process(sf::Planar<float> audio) { audio.clear(); }
  };
  CHECK(same_bits(processed(sf::Chain<float, Muting>{}, noise<float>(9)), Audio<float>(9)));
}

TEST_CASE("mono reaches a panner behind meters") {
  sf::Chain<float, sf::LevelMeter<float>, sf::Chain<float, sf::CorrelationMeter<float>>,
            sf::Panner<float>>
      chain;
  Audio<float> audio(64, 1);
  chain.process_mono(audio.left, audio.view());
  CHECK(audio[63] == sf::pan_gains(sf::PanLaw::constant_power, 0.0F));
  CHECK(close(chain.get<0>().levels().right.peak_db, 0, 1e-4));
}

} // namespace
} // namespace test
