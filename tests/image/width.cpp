#include <stereofield/width.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
sf::StereoWidth<T> width_of(double amount, bool compensated = false) {
  sf::StereoWidth<T> width;
  width.set_width(static_cast<T>(amount));
  width.set_compensated(compensated);
  return width;
}

TEMPLATE_TEST_CASE("width follows its formula at rest, per frame and in a glide", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const bool compensated = GENERATE(false, true);
  const Audio<T> in = noise<T>(2000);
  std::vector<T> widths = noise<T>(2000, 2, 2.5).left;
  widths[5] = not_a_number<T>;

  sf::StereoWidth<T> width = width_of<T>(0.25, compensated);
  const Audio<T> resting = processed(width, in);
  width.set_glide_ms(20);
  width.set_width(2);
  const Audio<T> gliding = processed(width, in);
  Audio<T> varying(in.size());
  width.process(in.view(), varying.view(), widths);

  WorstError error;
  for (std::size_t i = 0; i < in.size(); ++i) {
    error.add(resting[i], reference::width(in[i], 0.25, compensated));
    error.add(gliding[i],
              reference::width(in[i], reference::glide(0.25, 2, i + 1, 960), compensated));
    error.add(varying[i],
              reference::width(in[i], i == 5 ? 1 : std::clamp<T>(widths[i], 0, 2), compensated));
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("width 0 gives identical channels, and a per-frame width of 1 the input", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> mono = processed(width_of<T>(0), awkward<T>());
  CHECK(same_bits(mono.left, mono.right));

  const Audio<T> in = noise<T>(1000);
  Audio<T> out(in.size());
  width_of<T>(2).process(in.view(), out.view(), std::vector<T>(in.size(), 0));
  CHECK(same_values(out, processed(width_of<T>(0), in)));
  width_of<T>(2).process(in.view(), out.view(), std::vector<T>(in.size(), 1));
  CHECK(same_bits(out, in));
}

TEMPLATE_TEST_CASE("mono passes every width, and narrowing never adds power", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(1);
  const Audio<T> mono = related_noise<T>(500, 1);
  const Audio<T> in = noise<T>(500);
  Exact highest = 0;
  for (int trial = 0; trial < 100; ++trial) {
    REQUIRE(same_bits(processed(width_of<T>(random.between(0, 2)), mono), mono));
    const Audio<T> narrow = processed(width_of<T>(random.between(0.9, 1)), in);
    for (std::size_t i = 0; i < in.size(); ++i) {
      highest = std::max(highest, power(narrow[i]) / power(in[i]));
    }
  }
  CHECK(highest <= 1 + 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("compensation holds the power of uncorrelated input", "", TEST_SAMPLE_TYPES) {
  const Audio<TestType> in = noise<TestType>(100'000);
  const Audio<TestType> out = processed(width_of<TestType>(GENERATE(0.0, 0.5, 2.0), true), in);
  Exact before = 0;
  Exact after = 0;
  for (std::size_t i = 0; i < in.size(); ++i) {
    before += power(in[i]);
    after += power(out[i]);
  }
  CHECK(close(decibels(after / before), 0, 0.05));
}

TEST_CASE("width is clamped, and NaN ignored") {
  CHECK(width_of<float>(3).width() == 2);
  CHECK(width_of<float>(-1).width() == 0);
  CHECK(width_of<float>(not_a_number<double>).width() == 1);
}

TEMPLATE_TEST_CASE("with a glide time, a change of compensation makes no click, in a glide too", "",
                   TEST_SAMPLE_TYPES) {
  using Width = sf::StereoWidth<TestType>;
  Width width = gliding(Width{});
  width.set_width(2);
  const auto compensate = [](Width& w, bool on) { w.set_compensated(on); };
  Width abrupt = width;
  abrupt.set_crossfade_ms(0);
  CHECK(worst_switch_click<TestType>(abrupt, compensate) > 10);
  CHECK(worst_switch_click<TestType>(width, compensate) <= 2);
  CHECK(worst_click<TestType>(
            width, [](Width& w) { w.set_width(0); }, [&](Width& w) { compensate(w, true); }) <= 2);
}

} // namespace
} // namespace test
