#include <tuple>

#include <stereofield/crossfeed.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/filters.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEST_CASE("libbs2b is reproduced") {
  const auto rows = reference::rows("libbs2b.csv");
  REQUIRE(rows.size() == 240);
  WorstError error;
  sf::Crossfeed<double> crossfeed;
  for (const auto& [frame, n] : rows) {
    if (frame == "0") {
      crossfeed.prepare(n[0]);
      crossfeed.set_cutoff_hz(n[1]);
      crossfeed.set_feed_db(n[2]);
    }
    error.add(crossfeed.process(sf::Frame{n[3], n[4]}), sf::Frame{n[5], n[6]});
  }
  CHECK(error.value() <= 1e-12L);
}

TEMPLATE_TEST_CASE(
    "crossfeed follows its closed form, and keep_mid keeps the ratio between the ears", "",
    TEST_SAMPLE_TYPES) {
  const auto [cutoff, feed, rate] =
      GENERATE(std::tuple{700.0, 4.5, 48'000.0}, std::tuple{2000.0, 15.0, 1000.0},
               std::tuple{300.0, 1.0, 192'000.0});
  sf::Crossfeed<TestType> crossfeed;
  crossfeed.prepare(rate);
  crossfeed.set_cutoff_hz(static_cast<TestType>(cutoff));
  crossfeed.set_feed_db(static_cast<TestType>(feed));
  const MidSideResponse<TestType> plain(crossfeed, rate);
  crossfeed.set_keep_mid(true);
  const MidSideResponse<TestType> kept(crossfeed, rate);

  const double lo = std::pow(10, (-5 * feed / 6 - 3) / 20);
  const double hi = 1 - std::pow(10, (feed / 6 - 3) / 20);
  const double turn = -2 * std::numbers::pi / rate;
  WorstError error;
  for (const double hz : {0.0, 100.0, 450.0, 3000.0, 15'000.0}) {
    const auto pole = [&](double at) {
      return -std::expm1(turn * at) / (1.0 - std::polar(std::exp(turn * at), turn * hz));
    };
    const std::complex direct =
        (1.0 - hi * pole(cutoff * std::exp2(20 * std::log10(lo / hi) / 12))) / (1 - hi + lo);
    const std::complex cross = lo * pole(cutoff) / (1 - hi + lo);
    error.add(std::abs(plain.mid_at(hz) - (direct + cross)), 0);
    error.add(std::abs(plain.side_at(hz) - (direct - cross)), 0);
    error.add(std::abs(kept.side_at(hz) - (direct - cross) / (direct + cross)), 0);
  }
  CHECK(error.value() <= (sizeof(TestType) == 4 ? 1e-6L : 1e-11L));
}

TEST_CASE("by default crossfeed dulls mono treble by 1.75 dB, and does not clamp") {
  const sf::Crossfeed<double> crossfeed;
  CHECK(crossfeed.cutoff_hz() == 700);
  CHECK(crossfeed.feed_db() == 4.5);
  const MidSideResponse<double> found(crossfeed, 48'000);
  CHECK(close(decibels(std::norm(found.mid_at(10'000))), -1.75, 0.05));
  CHECK(close(processed(sf::Crossfeed<double>{}, Audio<double>(9999, 8, 8)).left.back(), 8, 1e-9));
}

TEST_CASE("the exponential and the logarithm hold their bounds") {
  using Number = sf::detail::Scalar<double>;
  WorstError error;
  for (int i = 0; i <= 1000; ++i) {
    error.add(sf::detail::exp_minus_one(Number(2 - 0.042 * i)).value(), std::expm1(2 - 0.042 * i));
    error.add(sf::detail::log_near_one(Number(0.8 + 0.0005 * i)).value(),
              std::log(0.8 + 0.0005 * i));
  }
  CHECK(error.value() <= 1e-14L);
}

TEMPLATE_TEST_CASE("crossfeed moves without a click, and is stable", "", TEST_SAMPLE_TYPES) {
  using Crossfeed = sf::Crossfeed<TestType>;
  check_enabling<TestType>(Crossfeed{});
  check_keeping_mid<TestType>(Crossfeed{});
  const auto sweep = [](Crossfeed& c, bool high) {
    c.set_cutoff_hz(high ? 2000 : 300);
    c.set_feed_db(high ? 15 : 1);
  };
  Crossfeed crossfeed;
  crossfeed.set_keep_mid(GENERATE(false, true));
  CHECK(worst_switch_click<TestType>(gliding(crossfeed), sweep) <= 2);
  check_stable<TestType>(crossfeed, sweep);
}

} // namespace
} // namespace test
