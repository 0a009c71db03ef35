#include <stereofield/haas.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
Exact delayed(const std::vector<T>& samples, std::size_t i, std::size_t delay) {
  return i < delay ? 0 : samples[i - delay];
}

TEMPLATE_TEST_CASE("the chosen channel follows the formula, and the other is untouched", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const bool left = GENERATE(false, true);
  sf::HaasWidener<T> haas;
  haas.prepare(GENERATE(1000.0, 44'100.0, 51'200.0, 192'000.0));
  haas.set_delay_ms(static_cast<T>(GENERATE(0.1, 7.3, 30.0)));
  haas.set_wet_gain(static_cast<T>(0.75));
  haas.set_side(left ? sf::HaasSide::left : sf::HaasSide::right);
  const Audio<T> in = noise<T>(20'000);
  const Audio<T> out = processed(haas, in);
  const std::vector<T>& dry = left ? in.left : in.right;
  WorstError error;
  for (std::size_t i = 0; i < in.size(); ++i) {
    error.add(left ? out.left[i] : out.right[i],
              dry[i] * 0.25L + delayed(dry, i, haas.delay_frames()) * 0.75L);
  }
  CHECK(error.value() <= epsilon<T>);
  CHECK(same_bits(left ? out.right : out.left, left ? in.right : in.left));
}

TEMPLATE_TEST_CASE("the delay is rounded down, but never one short through rounding error", "",
                   TEST_SAMPLE_TYPES) {
  const auto frames = [](TestType ms, double rate) {
    sf::HaasWidener<TestType> haas;
    haas.prepare(rate);
    haas.set_delay_ms(ms);
    return haas.delay_frames();
  };
  CHECK(frames(5, 44'100) == 220);
  CHECK(frames(0.7F, 10'000) == 7);
  CHECK(frames(0, 1000) == 1);
  CHECK(frames(99, 1'536'000) == 46'080);
  for (std::size_t tenths = 1; tenths <= 300; ++tenths) {
    REQUIRE(frames(static_cast<TestType>(tenths) / 10, 10'000) == tenths);
    REQUIRE(frames(static_cast<TestType>(tenths) / 10, 44'100) == tenths * 441 / 100);
  }
}

TEMPLATE_TEST_CASE("the widener's defaults, limits and bypass", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::HaasWidener<T> haas;
  CHECK(
      (haas.delay_frames() == 240 && haas.wet_gain() == 0.5 && haas.side() == sf::HaasSide::right));
  CHECK_FALSE(haas.prepare(48'000, not_a_number<double>));
  CHECK(haas.prepare(48'000, 2));
  CHECK(haas.delay_frames() == 96);
  haas.set_delay_ms(20);
  haas.set_delay_ms(not_a_number<T>);
  CHECK(haas.delay_ms() == 2);
  haas.set_wet_gain(-1);
  CHECK(is_bypass<T>(haas));
}

TEMPLATE_TEST_CASE("a change of delay and side is a linear crossfade of each channel's own past",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t fade = GENERATE(0U, 480U);
  const Audio<T> in = noise<T>(4000);
  Audio<T> out(in.size());
  sf::HaasWidener<T> haas;
  haas.set_glide_ms(static_cast<double>(fade) / 48);
  haas.set_wet_gain(1);
  haas.process(in.part(0, 2000), out.view());
  haas.set_delay_ms(10);
  haas.set_side(sf::HaasSide::left);
  haas.process(in.part(2000, 2000), out.view());
  WorstError error;
  for (std::size_t k = 0; k < 2000; ++k) {
    const std::size_t i = 2000 + k;
    const Exact done = reference::glide(0, 1, k + 1, fade);
    error.add(out[k], sf::Frame{in.left[i] * (1 - done) + in.left[i - 480] * done,
                                in.right[i] * done + in.right[i - 240] * (1 - done)});
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("the wet gain glides in a straight line", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::HaasWidener<T> haas;
  haas.set_glide_ms(2);
  haas.set_wet_gain(0);
  processed(haas, Audio<T>(300));
  haas.set_wet_gain(1);
  const Audio<T> out = processed(haas, Audio<T>(200, 1, 1));
  WorstError error;
  for (std::size_t i = 0; i < out.size(); ++i) {
    error.add(out[i], sf::Frame{1.0L, reference::glide(1, 0, i + 1, 96)});
  }
  CHECK(error.value() <= 2 * epsilon<T>);
}

TEMPLATE_TEST_CASE("retargeting in mid-fade never steps, and ends on the last target", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t block = GENERATE(1U, 37U, 300U, 700U, 959U, 960U);
  const Audio<T> in = sine<T>(48'000, 100, 1, -1);
  Random random(block);
  sf::HaasWidener<T> haas;
  haas.set_wet_gain(1);
  haas.set_glide_ms(20);
  Audio<T> out(in.size());
  for (std::size_t at = 0; at < in.size(); at += block) {
    if (at > 2000 && at < 44'000) {
      haas.set_delay_ms(random.below(2) == 0 ? random.between<T>(0.1, 30)
                                             : static_cast<T>(1 + random.below(3)));
      haas.set_side(random.below(3) == 0 ? sf::HaasSide::left : sf::HaasSide::right);
    }
    haas.process(in.part(at, block), sf::Planar{&out.left[at], &out.right[at], block});
  }
  WorstError step;
  for (std::size_t i = 1; i < out.size(); ++i) {
    step.add(out[i], out[i - 1]);
  }
  CHECK(step.value() <= 0.025L);
  haas.reset();
  CHECK(worst_difference(out, processed(haas, in), 44'000 + 2 * 960) == 0);
}

TEST_CASE("a target set in mid-fade is reached one glide time later") {
  const Audio<double> in = noise<double>(3000);
  Audio<double> out(in.size());
  sf::HaasWidener<double> haas;
  haas.set_wet_gain(1);
  haas.set_glide_ms(20);
  for (std::size_t at = 0; at < 300; at += 100) {
    haas.process(in.part(at, 100), out.view());
    haas.set_delay_ms(static_cast<double>(1 + at / 100)); // NOLINT(bugprone-integer-division)
  }
  haas.process(in.part(300, 960), out.view());
  CHECK(out.right[958] != in.right[300 + 958 - 144]);
  CHECK(out.right[959] == in.right[300 + 959 - 144]);
}

} // namespace
} // namespace test
