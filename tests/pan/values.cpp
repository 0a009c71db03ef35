// Per-frame gains, alone and beside per-frame pans.

#include <stereofield/dual_panner.hpp>
#include <stereofield/panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

constexpr std::size_t value_frames = 700;

/// Values from `low` to `high`, with those that the rules name, and a last one of 0.
template <std::floating_point T>
std::vector<T> awkward_values(Random& random, double low, double high) {
  std::vector<T> values{not_a_number<T>, infinity<T>, -infinity<T>, 1, -1};
  while (values.size() < value_frames - 1) {
    values.push_back(random.between<T>(low, high));
  }
  values.push_back(0);
  return values;
}

template <class AnyPanner>
void choose_law(AnyPanner& panner, Random& random) {
  random.below(3) == 0 ? panner.set_law(sf::PanDepth{random.between(-6, 0)})
                       : panner.set_law(reference::all_laws.at(random.below(9)));
  panner.set_unity(random.below(2) == 0 ? sf::Unity::edge : sf::Unity::center);
}

/// What a setter must be given to act as one per-frame value does.
template <std::floating_point T>
T as_setting(T value, const sf::Range<T>& range) {
  return std::isnan(value) ? range.initial : value;
}

TEMPLATE_TEST_CASE("per-frame gains give the values of the same settings at rest", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  using Panner = sf::Panner<T>;
  Random random(1);
  const Audio<T> in = noise<T>(value_frames);
  for (int trial = 0; trial < 120; ++trial) {
    const std::vector<T> gains = awkward_values<T>(random, -0.1, 2);
    const std::vector<T> pans =
        trial % 2 == 0 ? awkward_values<T>(random, -1.1, 1.1) : std::vector<T>{};
    Panner panner;
    choose_law(panner, random);
    panner.set_stereo_mode(static_cast<sf::StereoMode>(trial % 3));
    panner.set_pan(trial % 5 == 0 ? -1 : random.between<T>(-1, 1));
    Panner resting = panner;
    Audio<T> mono(value_frames);
    Audio<T> stereo = in;
    panner.process_mono(in.left, mono.view(), {.pan = pans, .gain = gains});
    panner.process(stereo.view(), {.pan = pans, .gain = gains});

    Audio<T> expected_mono;
    Audio<T> expected_stereo;
    for (std::size_t i = 0; i < value_frames; ++i) {
      resting.set_pan(pans.empty() ? resting.pan() : as_setting(pans[i], Panner::pan_range));
      resting.set_gain(as_setting(gains[i], Panner::gain_range));
      expected_mono.push(resting.process_mono(in.left[i]));
      expected_stereo.push(resting.process(in[i]));
    }
    REQUIRE(same_values(mono, expected_mono));
    REQUIRE(same_values(stereo, expected_stereo));
    REQUIRE(panner.pan() == resting.pan());
    REQUIRE(panner.gain() == 0);
  }
}

TEMPLATE_TEST_CASE(
    "a dual panner equals two mono panners, summed, with any values, glides and fades", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(2);
  const Audio<T> in = noise<T>(value_frames);
  auto dual = gliding(sf::DualPanner<T>{});
  std::array monos{gliding(sf::Panner<T>{}), gliding(sf::Panner<T>{})};
  WorstError error;
  for (std::size_t trial = 0; trial < 160; ++trial) {
    const auto values_if = [&](std::size_t bit, double low, double high) {
      std::vector<T> values = noise<T>(value_frames, trial * 8 + bit).left;
      for (T& value : values) {
        value = static_cast<T>(low + (high - low) * (value + 1) / 2);
      }
      return (trial & bit) != 0 ? values : std::vector<T>{};
    };
    const std::array pans{values_if(1, -1, 1), values_if(2, -1, 1)};
    const std::vector<T> gains = values_if(4, 0, 1);
    const std::array targets{random.between<T>(-1, 1), random.between<T>(-1, 1)};
    const auto set_shared = [seed = trial / 3](auto& panner) {
      Random same(seed);
      choose_law(panner, same);
      panner.set_gain(same.below(4) == 0 ? 0 : same.between<T>(0, 1));
    };
    Audio<T> out(value_frames);
    Audio<T> expected(value_frames);
    set_shared(dual);
    dual.set_left_pan(targets[0]);
    dual.set_right_pan(targets[1]);
    dual.mix(in.view(), out.view(), {.left_pan = pans[0], .right_pan = pans[1], .gain = gains});
    for (std::size_t n = 0; n < 2; ++n) {
      set_shared(monos.at(n));
      monos.at(n).set_pan(targets.at(n));
      monos.at(n).mix_mono(n == 0 ? in.left : in.right, expected.view(),
                           {.pan = pans.at(n), .gain = gains});
    }
    error.add(worst_difference(out, expected), 0);
    REQUIRE(dual.left_pan() == monos[0].pan());
    REQUIRE(dual.right_pan() == monos[1].pan());
    REQUIRE(dual.gain() == monos[0].gain());
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("an empty member leaves its setting to the setter, with every promise", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<T> none;
  const Audio<T> bad = awkward<T>();
  Audio<T> out = bad;
  sf::Panner<T> panner = gliding(sf::Panner<T>{});
  sf::DualPanner<T> dual;
  CHECK(panner.process(out.view(), {.pan = none, .gain = none}) == bad.size());
  CHECK(dual.process(out.view(), {.gain = none}) == bad.size());
  CHECK(same_bits(out, bad));
  dual.set_gain(0);
  dual.process(out.view(), {.left_pan = bad.left});
  CHECK(same_bits(out, Audio<T>(bad.size())));

  // The pan glides on under per-frame gains, and the gain under per-frame pans.
  const Audio<T> in = noise<T>(1000);
  panner.set_pan(static_cast<T>(0.8));
  out = in;
  sf::Panner<T>(panner).process(out.view(), {.gain = std::vector<T>(1000, 1)});
  CHECK(same_values(out, processed(panner, in)));
  panner.set_gain(2);
  CHECK(panner.process(out.view(), {.pan = std::span(in.left).first(10)}) == 10);
  CHECK(panner.is_gliding());
  CHECK(panner.gain() == 2);
}

TEST_CASE("the shortest span counts, and a bare span in braces is still the pans") {
  const std::vector<float> values(20, 0.5F);
  const std::vector<std::int16_t> pcm(30, 0x4000);
  Audio<float> out(40, 1, 1);
  sf::Panner<float> panner{sf::PanLaw::linear};
  CHECK(panner.process(out.view(), {}) == 0);
  CHECK(panner.process(out.view(), {values}) == 20);
  CHECK(panner.process(out.view(), {values.data(), 15}) == 15);
  CHECK(panner.process_mono({pcm.data(), 9}, out.view(), {values.data(), 15}) == 9);
  CHECK(panner.mix_mono({values.data(), 8}, out.view(), {.gain = values}) == 8);
  CHECK(panner.mix(out.view(), out.view().subview(40), {.gain = values}) == 0);
  CHECK(panner.process_mono(pcm, out.view(), {.pan = {values.data(), 7}, .gain = values}) == 7);
  CHECK(out[6] == sf::Frame{0.0625F, 0.1875F});
  CHECK(sf::DualPanner<float>{}.process(out.view(), {.right_pan = values}) == 20);
}

TEMPLATE_TEST_CASE("a dual panner's gain and unity are a mono track's", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  auto dual = gliding(sf::DualPanner<T>{});
  CHECK(worst_switch_click<T>(dual, [](auto& p, bool on) { p.set_gain(on ? 2 : 0); }) <= 2);
  dual.set_unity(sf::Unity::center);
  dual.set_gain(static_cast<T>(0.5));
  const T edge = sf::pan_gains(sf::PanLaw::constant_power, T{-1}, sf::Unity::center).left / 2;
  CHECK(dual.matrix() == sf::StereoMatrix<T>::gains(edge, edge));
  CHECK(dual.process(sf::Frame<T>{1, 2}) == sf::Frame<T>{edge, 2 * edge});
}

} // namespace
} // namespace test
