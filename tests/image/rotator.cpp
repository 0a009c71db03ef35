#include <stereofield/rotator.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
sf::StereoRotator<T> rotator_at(T degrees) {
  sf::StereoRotator<T> rotator;
  rotator.set_degrees(degrees);
  return rotator;
}

TEMPLATE_TEST_CASE("every angle follows the formula and keeps power within 6 epsilon", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = noise<T>(50'000);
  const std::vector<T> angles = noise<T>(in.size(), 2, 180).left;
  Audio<T> out(in.size());
  sf::StereoRotator<T>{}.process(in.view(), out.view(), angles);
  Audio<T> resting;
  WorstError error;
  WorstError gain;
  for (std::size_t i = 0; i < in.size(); ++i) {
    resting.push(rotator_at(angles[i]).process(in[i]));
    error.add(out[i], reference::rotate(in[i], angles[i]));
    gain.add(power(out[i]) / power(in[i]), 1);
  }
  CHECK(same_values(out, resting));
  CHECK(error.value() <= 3 * epsilon<T>);
  CHECK(gain.value() <= 6 * epsilon<T>);
}

TEMPLATE_TEST_CASE("multiples of 90 degrees are exact swaps and sign changes", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = awkward<T>();
  Audio<T> expected = in;
  for (const T degrees : {T{90}, T{180}, T{-90}}) {
    std::swap(expected.left, expected.right);
    std::ranges::transform(expected.left, expected.left.begin(), std::negate<>{});
    CHECK(same_bits(processed(rotator_at(degrees), in), expected));
    CHECK(same_bits(processed_by_frame(rotator_at(degrees), in), expected));
  }
  CHECK(is_bypass<T>(rotator_at<T>(0)));
  CHECK(rotator_at<T>(45).process({1, 1}).left == 0);
}

TEMPLATE_TEST_CASE("degrees are clamped and radians wrapped", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::StereoRotator<T> rotator = rotator_at<T>(270);
  CHECK(rotator.degrees() == 180);
  rotator.set_radians(std::numbers::pi_v<T> / 2);
  CHECK(rotator.degrees() == 90);
  CHECK(rotator.radians() == std::numbers::pi_v<T> / 2);
  rotator.set_radians(infinity<T>);
  rotator.set_radians(not_a_number<T>);
  CHECK(rotator.degrees() == 90);
  rotator.set_radians(100);
  CHECK(close(rotator.radians(), 100 - 32 * pi, 100 * epsilon<T>));
}

TEMPLATE_TEST_CASE("a glide takes the short way round, also when retargeted past 180 degrees", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const T sign = GENERATE(T{1}, T{-1});
  sf::StereoRotator<T> rotator = rotator_at<T>(sign * 150);
  rotator.set_glide_ms(10);
  rotator.process(sf::Frame<T>{0, 0});
  const Audio<T> in(240, 1, 0);
  rotator.set_degrees(sign * -110);
  const Audio<T> first = processed(rotator, in);
  rotator.set_degrees(sign * 100);
  const Audio<T> second = processed(rotator, in + in + in);
  WorstError error;
  for (std::size_t i = 0; i < second.size(); ++i) {
    error.add(first[i % 240],
              reference::rotate(in[0], sign * reference::glide(150, 250, i % 240 + 1, 480)));
    error.add(second[i], reference::rotate(in[0], sign * reference::glide(200, 100, i + 1, 480)));
  }
  CHECK(error.value() <= 6 * epsilon<T>);
}

} // namespace
} // namespace test
