// A partly wet chain turns its dry signal as its filters turn the mid.

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

template <std::floating_point T>
using Filters = sf::Chain<T, sf::BassMono<T>, sf::Chain<T, sf::MultibandWidth<T>>>;

/// The levels of both channels in dB, once a centered tone has settled. Half a second of it is
/// whole cycles.
template <std::floating_point T, class Chain>
sf::Frame<Exact> levels_of(Chain& chain, double hz) {
  const Audio<T> out = processed(chain, sine<T>(second, hz, 1, 1));
  sf::Frame<Exact> sums{0, 0};
  for (std::size_t i = second / 2; i < second; ++i) {
    sums = {sums.left + out.left[i] * out.left[i], sums.right + out.right[i] * out.right[i]};
  }
  return {decibels(sums.left * 4 / second), decibels(sums.right * 4 / second)};
}

TEMPLATE_TEST_CASE("at any resting mix a centered tone keeps its level, through nested chains too",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(1);
  Filters<T> chain = gliding(Filters<T>{});
  auto& bass = chain.template get<0>();
  auto& inner = chain.template get<1>();
  WorstError error;
  for (int trial = 0; trial < 40; ++trial) {
    chain.set_mix(trial % 2 == 0 ? static_cast<T>(0.5) : random.between<T>(0, 1));
    inner.set_mix(static_cast<T>(random.below(5)) / 4);
    inner.set_enabled(random.below(4) > 0);
    bass.set_enabled(random.below(4) > 0);
    bass.set_keep_mid(random.below(4) == 0);
    bass.set_cutoff_hz(trial % 3 == 0 ? 120 : 300);
    error.add(levels_of<T>(chain, std::array{100.0, 120.0, 300.0, 750.0, 5000.0}[trial % 5]),
              sf::Frame{0.0, 0.0});
  }
  CHECK(error.value() <= 0.1);
}

TEST_CASE("the dry signal follows a filter that has its own rate, or a type derived from it") {
  struct Mine : sf::BassMono<float> {};
  Mine bass;
  bass.prepare(96'000);
  sf::Chain<float, Mine> chain{bass};
  chain.set_mix(0.5F);
  CHECK(close(levels_of<float>(chain, 60).left, 0, 0.1));
}

TEST_CASE("a widened note does not lean in a partly wet chain") {
  sf::Chain<float, sf::PhaseWidener<float>, sf::BassMono<float>> chain;
  chain.get<0>().set_amount(1);
  chain.set_mix(GENERATE(0.5F, 1.0F));
  for (const double hz : {110.0, 220.0, 262.0, 440.0}) {
    const auto [left, right] = levels_of<float>(chain, hz);
    CHECK(close(left, right, 0.01));
  }
}

TEMPLATE_TEST_CASE("mixes of 0 and 1 stay exact with filters, and are reached without a click", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Filters<T> chain = gliding(Filters<T>{});
  for (const T end : {T{0}, T{1}}) {
    for (const T other : {static_cast<T>(0.01), static_cast<T>(0.5), 1 - end}) {
      const auto outer = [&](auto& c, bool on) { c.set_mix(on ? end : other); };
      CHECK(worst_switch_click<T>(chain, outer) <= 2);
      Filters<T> half = chain;
      half.set_mix(static_cast<T>(0.5));
      CHECK(worst_switch_click<T>(half,
                                  [&](auto& c, bool on) { outer(c.template get<1>(), on); }) <= 2);
    }
  }

  const Audio<T> in = noise<T>(1000);
  Filters<T> wet = chain;
  chain.set_mix(static_cast<T>(0.5));
  CHECK(worst_switch_click<T>(chain, [](auto& c, bool on) { c.set_enabled(on); }) <= 2);
  processed(chain, in);
  processed(wet, in);
  chain.set_mix(1);
  processed(chain, in);
  processed(wet, in);
  CHECK(same_bits(processed(chain, in), processed(wet, in)));
  chain.set_mix(0);
  processed(chain, in);
  CHECK(is_bypass<T>(chain));
}

} // namespace
} // namespace test
