// The calls that take plain pointers, and those that a wrong buffer must not match.

#include <array>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

template <class Class, class... Arguments>
concept Processes =
    requires(Class& object, Arguments&... arguments) { object.process(arguments...); };

using Floats = std::vector<float>;
static_assert(Processes<sf::Panner<float>, sf::Planar<const float>, sf::Planar<float>, Floats> &&
              Processes<sf::Panner<float>, float[4], float[4], int> && // NOLINT(*-avoid-c-arrays)
              Processes<sf::MonoChecker<float>, sf::Planar<const float>, Floats>);
static_assert(!Processes<sf::Panner<float>, sf::Planar<double>> &&
              !Processes<sf::Panner<float>, sf::Planar<const float>> &&
              !Processes<sf::Panner<float>, Floats, Floats> &&
              !Processes<sf::LevelMeter<float>, Floats>);

template <class Class>
void check_pointers(Class object) {
  const Audio<float> in = noise<float>(300);
  Audio<float> out = in;
  CHECK(Class(object).process(out.left.data(), out.right.data(), -1) == 0);
  CHECK(Class(object).process(out.left.data(), out.right.data(), 300U) == 300);
  CHECK(same_bits(out, processed(Class(object), in)));
  if constexpr (sf::detail::TakesOneChannel<Class, float>) {
    Audio<float> expected = in;
    Class(object).process_mono(in.left, expected.view());
    CHECK(object.process_mono(in.left.data(), out.left.data(), out.right.data(), 300) == 300);
    CHECK(same_bits(out, expected));
  }
}

TEST_CASE("plain pointers do what a planar view does") {
  sf::Panner<float> panner;
  panner.set_pan(0.5F);
  check_pointers(panner);
  check_pointers(sf::BassMono<float>{});
  check_pointers(sf::HaasWidener<float>{});
  check_pointers(sf::StereoMatrix<float>::swap());
  check_pointers(sf::Chain<float, sf::Panner<float>>{panner});

  const Audio<float> in = related_noise<float>(second, -1);
  const auto measured = [&](auto&& meter, const auto&... more) {
    return meter.process(in.left.data(), in.right.data(), in.size(), more...);
  };
  CHECK(measured(sf::CorrelationMeter<float>{}) < -0.99F);
  CHECK(measured(sf::MonoChecker<float>{}).has_phase_issues);
  CHECK(measured(sf::PhaseLog<float>{}, [](sf::Segment) {}) == second);
  CHECK(
      (measured(sf::BandMeter<float>{}) == second && measured(sf::LevelMeter<float>{}) == second));
  CHECK(measured(sf::PositionMeter<float>{}) == second);
  CHECK(measured(sf::Goniometer<float>{}) == second);
  CHECK(measured(sf::DelayFinder<float>{}) == second);

  float left = 3;
  float right = 1;
  CHECK(sf::MidSide<float>{}.encode(&left, &right, 1) == 1);
  CHECK(left == 2);
  CHECK(right == 1);
  CHECK(sf::MidSide<float>{}.decode(&left, &right, 1) == 1);
  CHECK(left == 3);
  CHECK(right == 1);
}

} // namespace
} // namespace test
