#include <stereofield/mono_safe_widener.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

template <std::floating_point T>
sf::MonoSafeWidener<T> widener_at(double amount, double rate = 48'000) {
  sf::MonoSafeWidener<T> widener;
  widener.prepare(rate);
  widener.set_amount(static_cast<T>(amount));
  return widener;
}

TEMPLATE_TEST_CASE("the mono sum stays the input's within 1e-6, also in a glide", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::MonoSafeWidener<T> widener = widener_at<T>(0);
  CHECK(is_bypass<T>(widener));
  widener.set_glide_ms(100);
  widener.process(sf::Frame<T>{0, 0});
  widener.set_amount(1);
  const Audio<T> in = related_noise<T>(48'000, 0.8, 0.2);
  const Audio<T> out = processed(widener, in);
  const Audio<T> full = processed(widener_at<T>(1), in);
  WorstError sum;
  WorstError glide;
  for (std::size_t i = 0; i < in.size(); ++i) {
    sum.add(Exact{out.left[i]} + out.right[i], Exact{in.left[i]} + in.right[i]);
    glide.add(out.left[i], reference::glide(in.left[i], full.left[i], i + 1, 4800));
  }
  CHECK(sum.value() <= 1e-6L);
  CHECK(glide.value() <= 8 * epsilon<T>);
  CHECK(sf::MonoSafeWidener<T>{}.amount() == 0.5);
}

TEMPLATE_TEST_CASE("at amount 1 mono noise comes out uncorrelated and level", "",
                   TEST_SAMPLE_TYPES) {
  const double rate = GENERATE(8000.0, 44'100.0, 192'000.0);
  const auto out = processed(widener_at<TestType>(1, rate), related_noise<TestType>(100'000, 1));
  reference::Meter sums{1};
  Exact correlation = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    correlation = sums.process(out[i]);
  }
  CHECK(close(correlation, 0, 0.1));
  CHECK(close(decibels(sums.rr / sums.ll), 0, 0.5));
}

TEMPLATE_TEST_CASE("each octave is level, the bass centered and a click compact", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(32'000.0, 44'100.0, 48'000.0, 96'000.0);
  const Audio<T> click = processed(
      widener_at<T>(1, rate), Audio<T>(1, 1, 1) + Audio<T>(static_cast<std::size_t>(rate / 20)));
  for (const double center : {500.0, 1000.0, 2000.0, 4000.0, 8000.0, 16'000.0}) {
    Exact left = 0;
    Exact right = 0;
    const double low = center / std::numbers::sqrt2;
    for (int bin = 0; 17.0 * bin < low && low + 17.0 * bin < rate / 2; ++bin) {
      left += std::norm(response(click.left, low + 17.0 * bin, rate));
      right += std::norm(response(click.right, low + 17.0 * bin, rate));
    }
    CAPTURE(rate, center);
    CHECK(close(decibels(right / left), 0, 0.5));
  }
  CHECK(decibels(std::norm((response(click.left, 100, rate) - response(click.right, 100, rate)) /
                           2.0)) < -24);

  Exact late = 0;
  for (auto i = static_cast<std::size_t>(0.03 * rate); i < click.size(); ++i) {
    late += power(click[i]) / 2;
  }
  CHECK(decibels(late) < -60);
}

} // namespace
} // namespace test
