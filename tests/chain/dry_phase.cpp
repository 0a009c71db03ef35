// A partly wet chain gives its dry signal the phase shift that its filters give the mid.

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
  processed(chain, Audio<T>(2 * 960)); // the glide, and then the fade of the allpass
  CHECK(is_bypass<T>(chain));
}

TEMPLATE_TEST_CASE("the dry allpass takes 20 ms to fade in or out, whatever the glide time", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t glide = GENERATE(0U, 96U, 9600U);
  Filters<T> chain;
  chain.set_glide_ms(static_cast<double>(glide) / 48);
  const auto set_faint = [](auto& c, bool on) { c.set_mix(on ? static_cast<T>(0.001) : 0); };
  CHECK(worst_switch_click<T>(chain, set_faint) <= 2);
  Filters<T> outer = chain;
  outer.template get<0>().set_enabled(false);
  outer.set_mix(static_cast<T>(0.5));
  CHECK(worst_switch_click<T>(outer,
                              [&](auto& c, bool on) { set_faint(c.template get<1>(), on); }) <= 2);

  chain.set_mix(0);
  CHECK_FALSE(chain.is_gliding()); // before the first frame
  chain.snap();
  Filters<T> faint = chain;
  set_faint(faint, true);
  faint.snap();
  CHECK_FALSE(faint.is_gliding());
  set_faint(chain, true);
  const Audio<T> tone = sine<T>(3000, 120, 1, 1);
  CHECK(worst_difference(processed(chain, tone), processed(faint, tone), 960) <= 0.002L);

  faint.set_mix(0);
  processed(faint, noise<T>(glide + 959));
  CHECK(faint.is_gliding());
  processed(faint, noise<T>(1));
  CHECK_FALSE(faint.is_gliding());
  CHECK(is_bypass<T>(faint));
}

/// One random change of a filter, or of the chain around it.
template <std::floating_point T>
void change_stages(Filters<T>& chain, Random random, bool moves_inner) {
  auto& bass = chain.template get<0>();
  auto& inner = chain.template get<1>();
  auto& bands = inner.template get<0>();
  const double ms = random.below(3) == 0 ? 0 : random.between(1, 200);
  const bool on = random.below(3) > 0;
  switch (random.below(moves_inner ? 12 : 10)) {
  case 0: bass.set_glide_ms(ms); break;
  case 1: inner.set_glide_ms(ms); break;
  case 2: bands.set_glide_ms(ms); break;
  case 3: bass.set_enabled(on); break;
  case 4: bass.set_keep_mid(!on); break;
  case 5: bass.set_cutoff_hz(random.between<T>(20, 500)); break;
  case 6: bands.set_enabled(on); break;
  case 7: bands.set_keep_mid(!on); break;
  case 8: bands.set_crossover_hz(random.below(3), on ? 60 : 3000); break;
  case 9: on && !moves_inner ? chain.snap() : bass.snap(); break;
  case 10: inner.set_enabled(on); break;
  default: inner.set_mix(on ? random.between<T>(0, 1) : 0);
  }
}

// With a centered tone, the stages put out nothing but the shifted mid. So if the dry signal
// follows them, the mix makes no difference. Where the inner mix has been at 0, its allpass
// starts from silence and its filter does not, so the two get 50 ms to agree within 0.1 dB.
TEMPLATE_TEST_CASE("the dry signal follows every fade, glide and snap of the filters", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const bool moves_inner = GENERATE(false, true);
  Filters<T> wet;
  wet.set_glide_ms(1000);
  wet.template get<1>().set_mix(static_cast<T>(0.75));
  Filters<T> half = wet;
  half.set_mix(static_cast<T>(0.5));
  const Audio<T> tone = sine<T>(4000, 120, 1, 1);
  Random random(GENERATE(1U, 2U, 3U));
  WorstError error;
  WorstError shift;
  for (int event = 0; event < 400; ++event) {
    const Random change(random.below(1'000'000));
    const auto& inner = wet.template get<1>();
    const std::size_t first = inner.mix() > 0 ? 0 : second / 20;
    change_stages(wet, change, moves_inner);
    change_stages(half, change, moves_inner);
    const Audio<T> expected = processed(wet, tone);
    error.add(worst_difference(processed(half, tone), expected, first), 0);
    shift.add(worst_difference(expected, tone), 0);
  }
  CHECK(error.value() <= (moves_inner ? 0.01L : 1e-5L));
  CHECK(shift.value() > 1.5L);
}

/// The mix hovers around 0, as under a host's smoothed knob, while the filters are switched.
TEMPLATE_TEST_CASE("no sequence of faint mixes and switches clicks, thumps or keeps the bass down",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double hz = GENERATE(100.0, 2000.0);
  const Audio<T> tone = sine<T>(20 * second, hz, 1, 1);
  Filters<T> chain;
  chain.template get<1>().template get<0>().set_keep_mid(true);
  chain.set_mix(0);
  Audio<T> out = tone;
  Random random(4);
  for (std::size_t done = 0; done < out.size();) {
    chain.set_glide_ms(random.below(2) == 0 ? 0 : random.between(0, 500));
    chain.template get<0>().set_glide_ms(20);
    random.below(3) == 0 ? chain.template get<0>().set_enabled(random.below(3) > 0)
                         : chain.set_mix(static_cast<T>(random.below(2)) / 1000);
    done += chain.process(out.view().subview(done, 4800 + random.below(4800)));
  }
  CHECK(largest_step(out, 1, out.size()) <= 2 * largest_step(tone, 1, tone.size()));
  if (hz > 1000) {
    CHECK(bass_peak(out.left, 4800) <= 0.01L);
  } else {
    CHECK(longest_dip(out.left, 480, std::sqrt(0.5L)) <= 960);
  }
}

} // namespace
} // namespace test
