#include <stereofield/bass_mono.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/filters.hpp"

namespace test {
namespace {

template <std::floating_point T>
Audio<T> impulse_response(sf::Frame<T> impulse, double cutoff_hz, double rate) {
  sf::BassMono<T> bass;
  bass.prepare(rate);
  bass.set_cutoff_hz(static_cast<T>(cutoff_hz));
  return processed(bass, Audio<T>(1, impulse.left, impulse.right) +
                             Audio<T>(static_cast<std::size_t>(rate / 2)));
}

TEMPLATE_TEST_CASE("the mid is an allpass and the side a Linkwitz-Riley high-pass in phase with it",
                   "", TEST_SAMPLE_TYPES) {
  const auto [cutoff, rate] =
      GENERATE(std::pair{120.0, 48'000.0}, std::pair{20.0, 192'000.0}, std::pair{500.0, 8000.0});
  const auto mid = impulse_response<TestType>({1, 1}, cutoff, rate);
  const auto side = impulse_response<TestType>({1, -1}, cutoff, rate);
  WorstError error;
  for (int step = 0; step < 24; ++step) {
    const double hz = 5 * std::pow(1.33, step);
    const std::complex s{0.0, std::tan(std::numbers::pi * hz / rate) /
                                  std::tan(std::numbers::pi * cutoff / rate)};
    const std::complex poles = s * s + std::numbers::sqrt2 * s + 1.0;
    error.add(std::abs(response(mid.left, hz, rate) - std::conj(poles) / poles), 0);
    error.add(std::abs(response(side.left, hz, rate) - std::pow(s * s / poles, 2)), 0);
  }
  CHECK(error.value() <= 1e-6L);
  CHECK(same_bits(mid.left, mid.right));
}

TEMPLATE_TEST_CASE(
    "at the default the mono sum is flat, the bass centered and the image above kept", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  CHECK(sf::BassMono<T>{}.cutoff_hz() == 120);
  const Audio<T> out = impulse_response<T>({1, 0}, 120, 48'000);
  const auto left = [&](double hz) { return response(out.left, hz, 48'000); };
  const auto right = [&](double hz) { return response(out.right, hz, 48'000); };
  for (const double hz : {10.0, 60.0, 120.0, 240.0, 1000.0, 20'000.0}) {
    CHECK(close(decibels(std::norm(left(hz) + right(hz))), 0, 0.01));
  }
  CHECK(decibels(std::norm(left(30) - right(30))) < -45);
  CHECK(decibels(std::norm(right(1200))) < -60);
}

TEMPLATE_TEST_CASE("the cutoff glides without a step, and is stable at the lowest rate", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = sine<T>(9600, 100, 1, 0);
  sf::BassMono<T> bass;
  bass.set_glide_ms(50);
  bass.set_cutoff_hz(0);
  CHECK(bass.cutoff_hz() == 20);
  const Audio<T> before = processed(bass, in);
  bass.set_cutoff_hz(1e6);
  CHECK(bass.cutoff_hz() == 500);
  const Audio<T> out = before + processed(bass, in);
  WorstError step;
  for (std::size_t i = 1; i < out.size(); ++i) {
    step.add(out[i], out[i - 1]);
  }
  CHECK(step.value() < 0.02L);
  CHECK(worst_difference(out, processed(bass, in + in), 19'000) < 1e-5L);

  bass.prepare(1000);
  CHECK(worst_difference(processed(bass, noise<T>(5000)), Audio<T>(5000)) < 3);
}

TEMPLATE_TEST_CASE("with keep_mid the side is a Butterworth high-pass, at the price of leakage", "",
                   TEST_SAMPLE_TYPES) {
  sf::BassMono<TestType> bass;
  const MidSideResponse<TestType> plain(bass, 48'000);
  bass.set_keep_mid(true);
  const MidSideResponse<TestType> kept(bass, 48'000);
  WorstError error;
  for (const double hz : {10.0, 60.0, 120.0, 240.0, 1200.0, 20'000.0}) {
    const std::complex s{0.0, warped_ratio(hz, 120, 48'000)};
    error.add(std::abs(kept.side_at(hz) - s * s / (s * s + std::numbers::sqrt2 * s + 1.0)), 0);
  }
  CHECK(error.value() <= 1e-6L);
  // How much of a hard-left tone reaches the right.
  const auto leak = [](const auto& filter, double hz) {
    return decibels(std::norm((filter.mid_at(hz) - filter.side_at(hz)) / 2.0));
  };
  CHECK(close(leak(plain, 240), -30.6, 0.1));
  CHECK(close(leak(kept, 240), -8.8, 0.1));
  CHECK(close(leak(plain, 1200), -86, 0.5));
  CHECK(close(leak(kept, 1200), -23, 0.1));
}

TEMPLATE_TEST_CASE("bass mono switches without a click or stale audio, and is stable", "",
                   TEST_SAMPLE_TYPES) {
  check_enabling<TestType>(sf::BassMono<TestType>{});
  check_keeping_mid<TestType>(sf::BassMono<TestType>{});
  check_stable<TestType>(sf::BassMono<TestType>{},
                         [](auto& bass, bool high) { bass.set_cutoff_hz(high ? 500 : 20); });
}

} // namespace
} // namespace test
