#include <cfenv>
#include <fstream>
#include <sstream>
#include <string>

#include "../support/catch.hpp"
#include "../support/voices.hpp"

namespace test {
namespace {

template <std::floating_point T>
Audio<T> click_at(double pan, double amount = 1, double rate = 48'000) {
  return placed<T>({1}, static_cast<T>(pan), static_cast<T>(amount), rate);
}

/// The peak of the whitened cross-correlation from 200 to 1400 Hz, as the head was measured.
double time_difference_us(const Audio<float>& click) {
  std::vector<std::pair<double, double>> phases;
  for (int hz = 200; hz <= 1400; hz += 25) {
    phases.emplace_back(
        hz, std::arg(response(click.right, hz, second) / response(click.left, hz, second)));
  }
  std::pair<double, double> best{};
  for (int us = 0; us < 1000; ++us) {
    double sum = 0;
    for (const auto& [hz, phase] : phases) {
      sum += std::cos(phase - 2e-6 * std::numbers::pi * hz * us);
    }
    best = std::max(best, {sum, us});
  }
  return best.second;
}

/// Right over left, for pink noise in the octave around `center_hz`.
Exact level_difference_db(const Audio<float>& click, double center_hz) {
  double left = 0;
  double right = 0;
  for (int n = 0; n < 24; ++n) {
    const double hz = center_hz * std::exp2((n - 11.5) / 24);
    left += std::norm(response(click.left, hz, second));
    right += std::norm(response(click.right, hz, second));
  }
  return decibels(right / left);
}

TEST_CASE("headphones are within 30 us and 2.7 dB of a measured head") {
  std::ifstream file(STEREOFIELD_TEST_DATA "/kemar_cues.csv");
  Exact time_squares = 0;
  Exact level_squares = 0;
  int rows = 0;
  for (std::string line; std::getline(file, line);) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream cells(line);
    if (double degrees = 0, us = 0; cells >> degrees >> us) {
      const Audio<float> click = click_at<float>(std::sin(degrees * std::numbers::pi / 180));
      time_squares += std::pow(time_difference_us(click) - us, 2);
      for (int hz = 250; hz <= 8000; hz *= 2) {
        double db = 0;
        REQUIRE(cells >> db);
        level_squares += std::pow(level_difference_db(click, hz) - db, 2) / 6;
      }
      ++rows;
    }
  }
  REQUIRE(rows == 35);
  CHECK(std::sqrt(time_squares / rows) <= 30);
  CHECK(std::sqrt(level_squares / rows) <= 2.7L);
}

TEMPLATE_TEST_CASE("on headphones, power is within 0.2 dB to 4 kHz and 1 dB to 10 kHz", "",
                   TEST_SAMPLE_TYPES) {
  WorstError low;
  WorstError high;
  for (int step = -200; step <= 200; ++step) {
    const Audio<TestType> click = click_at<TestType>(step / 200.0);
    for (int hz = 0; hz <= 10'000; hz += 250) {
      const double both = std::norm(response(click.left, hz, second)) +
                          std::norm(response(click.right, hz, second));
      (hz <= 4000 ? low : high).add(decibels(both), 0);
    }
  }
  CHECK(low.value() <= 0.2L);
  CHECK(high.value() <= 1);
}

TEMPLATE_TEST_CASE("the center is the plain pan, and a last sample reaches the far ear", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> sound = noise<T>(999).left;
  CHECK(same_values(placed<T>(sound, 0, 1), placed<T>(sound, 0, 0)));
  const Audio<T> click = click_at<T>(1);
  CHECK(click.right[0] > static_cast<T>(0.9));
  CHECK(click.left[29] == 0);
  CHECK(close(std::abs(response(click.left, 0, second)), std::sin(pi / 4 * 0.7L), 1e-5));

  WorstError error;
  for (int step = 0; step <= 1000; ++step) {
    error.add(sf::detail::arcsine(sf::detail::Scalar<double>(step / 1000.0)).value(),
              std::asin(step / 1000.0L));
  }
  CHECK(error.value() <= 1e-7L);
}

TEST_CASE("a tone that circles in 2 s has its power over 200 Hz away below -70 dB") {
  const std::vector<float> tone = sine<float>(4 * second, 1000, 1, 1).left;
  sf::VoiceMixer<float> mixer(1);
  Sounds<float> sounds{{tone}};
  mixer.set_glide_ms(10);
  mixer.set_headphones(1);
  mixer.start(0);
  Audio<float> out(tone.size());
  for (std::size_t at = 0; at < out.size(); at += 480) {
    mixer.set_pan(0, static_cast<float>(std::sin(pi * static_cast<Exact>(at) / second)));
    mixer.mix(out.view().subview(at, 480), sounds);
  }
  // The second circle is one whole period, so it needs no window.
  const std::vector<float> circle(out.left.begin() + 2 * second, out.left.end());
  Exact total = 0;
  Exact nearby = 0;
  for (const float sample : circle) {
    total += Exact{sample} * sample;
  }
  for (int bin = 1600; bin <= 2400; ++bin) {
    nearby += std::norm(response(circle, bin / 2.0, second)) / second;
  }
  CHECK(decibels(std::abs(1 - nearby / total)) <= -70);
}

TEMPLATE_TEST_CASE("on headphones a NaN does not stick, and silence is zeros after the tail", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(1000.0, 8000.0, 48'000.0, 1'536'000.0);
  const std::vector<T> sound = (awkward<T>() + Audio<T>(6000, 1)).left;
  sf::VoiceMixer<T> mixer(1);
  Sounds<T> sounds{{sound}};
  mixer.prepare(rate);
  mixer.set_headphones(1);
  mixer.set_pan(0, 1);
  mixer.start(0);
  mixed(mixer, sounds, sound.size() - 1);
  CHECK(close(power(mixed(mixer, sounds, 1)[0]), 1, 1e-4));
  std::feclearexcept(FE_UNDERFLOW);
  const Audio<T> after = mixed(mixer, sounds, 50'000);
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
  CHECK(worst_difference(after, Audio<T>(after.size()), mixer.tail_frames()) < 1e-5L);
  CHECK(after[after.size() - 1] == sf::Frame<T>{0, 0});
}

} // namespace
} // namespace test
