#include <stereofield/dual_panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("the default pans are a bypass, and their reverse a swap, under every law", "",
                   TEST_SAMPLE_TYPES) {
  const Audio<TestType> in = awkward<TestType>();
  for (const sf::PanLaw law : reference::all_laws) {
    sf::DualPanner<TestType> panner{law};
    CHECK(is_bypass<TestType>(panner));
    panner.set_position_and_width(0, -7);
    const Audio<TestType> out = processed(panner, in);
    CHECK(same_bits(out.left, in.right));
    CHECK(same_bits(out.right, in.left));
  }
}

TEST_CASE("position and width set both pans, each clamped") {
  sf::DualPanner<double> panner{sf::PanLaw::linear};
  panner.set_position_and_width(0.5, 0.75);
  CHECK(panner.left_pan() == -0.25);
  CHECK(panner.right_pan() == 1);
  panner.set_position_and_width(not_a_number<double>, 0);
  CHECK(panner.matrix() == sf::StereoMatrix{0.625, 0.0, 0.375, 1.0});
  CHECK(panner.process(sf::Frame{8.0, 1.0}) == sf::Frame{5.0, 4.0});
}

TEMPLATE_TEST_CASE("each input keeps unit power on every frame of a move", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  WorstError power_error;
  WorstError gain_error;
  for (const bool left : {true, false}) {
    auto panner = gliding(sf::DualPanner<T>{});
    panner.process(sf::Frame<T>{0, 0});
    panner.set_left_pan(static_cast<T>(0.75));
    panner.set_right_pan(static_cast<T>(-0.5));
    const Audio<T> out = processed(panner, Audio<T>(1000, left ? 1 : 0, left ? 0 : 1));
    for (std::size_t i = 0; i < out.size(); ++i) {
      power_error.add(power(out[i]), 1);
      gain_error.add(out[i], reference::gains(
                                 sf::PanLaw::constant_power,
                                 reference::glide(left ? -1 : 1, left ? 0.75 : -0.5, i + 1, 960)));
    }
  }
  CHECK(power_error.value() <= 4 * epsilon<T>);
  CHECK(gain_error.value() <= 2 * epsilon<T>);
}

TEMPLATE_TEST_CASE("a dual panner's law crossfades over the glide time", "", TEST_SAMPLE_TYPES) {
  using Panner = sf::DualPanner<TestType>;
  Panner panner = gliding(Panner{});
  panner.set_position_and_width(0, static_cast<TestType>(0.2));
  const auto law = [](Panner& p, bool on) {
    p.set_law(on ? sf::PanLaw::balanced : sf::PanLaw::linear);
  };
  CHECK(worst_switch_click<TestType>(panner, law) <= 2);
  CHECK(worst_click<TestType>(
            panner, [](Panner& p) { p.set_left_pan(1); }, [&](Panner& p) { law(p, true); }) <= 2);
}

} // namespace
} // namespace test
