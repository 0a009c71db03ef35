#include <stereofield/mono_checker.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

/// The first frame by which a copy of `checker` has warned, in blocks of `block` (0: per frame).
template <std::floating_point T>
std::size_t first_alarm(sf::MonoChecker<T> checker, const Audio<T>& in, std::size_t block) {
  for (std::size_t at = 0; at < in.size(); at += std::max<std::size_t>(block, 1)) {
    if ((block == 0 ? checker.process(in[at]) : checker.process(in.part(at, block)))
            .has_phase_issues) {
      return at + block;
    }
  }
  return SIZE_MAX;
}

TEMPLATE_TEST_CASE("a 200 ms burst inside a 10 s block is found", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> bed = related_noise<T>(235'200, 1);
  sf::MonoChecker<T> checker;
  const Audio<T> in = bed + related_noise<T>(9600, -1) + bed;
  const sf::MonoReport<T> report = checker.process(in.view());
  reference::Meter exact{std::exp(-1 / 2400.0L)};
  Exact worst = 1;
  for (std::size_t i = 0; i < in.size(); ++i) {
    worst = std::min(worst, exact.process(in[i]));
  }
  CHECK(report.has_phase_issues);
  CHECK(close(report.correlation, worst, 0.01));
  CHECK(report.warning == -report.correlation);

  const sf::MonoReport<T> later = checker.process(bed.view());
  CHECK(later.correlation == 1);
  CHECK(later.warning == 0);
  CHECK(!later.has_phase_issues);
}

TEMPLATE_TEST_CASE("independent noise raises no alarm at the start or after a pause", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t block = GENERATE(0U, 3U, 64U, 48'000U);
  const auto [pause, floor] = GENERATE(std::pair{0U, 0.0}, std::pair{5000U, 0.0},
                                       std::pair{20'000U, 0.0}, std::pair{48'000U, 1e-4});
  sf::MonoChecker<T> checker;
  if (pause > 0) {
    checker.process((noise<T>(5000) + noise<T>(pause, 2, floor)).view());
  }
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    alarms +=
        first_alarm(checker, Audio<T>(seed % 50 * 5) + noise<T>(2500, seed), block) == SIZE_MAX ? 0
                                                                                                : 1;
  }
  CAPTURE(block, pause);
  CHECK(alarms == 0);
}

TEMPLATE_TEST_CASE("inverted sound is reported within one window, and a lone click is not", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::size_t block = GENERATE(0U, 100U);
  sf::MonoChecker<T> checker;
  if (GENERATE(false, true)) {
    checker.process((related_noise<T>(5000, 1) + Audio<T>(96'000)).view());
  }
  Audio<T> fade_in = related_noise<T>(5000, -1);
  for (std::size_t i = 0; i < fade_in.size(); ++i) {
    fade_in.left[i] *= static_cast<T>(i) / 5000;
    fade_in.right[i] = -fade_in.left[i];
  }
  for (const Audio<T>& in : {related_noise<T>(5000, -1), related_noise<T>(5000, -1, 0, 1e-6),
                             sine<T>(5000, 30, 1, -1), fade_in}) {
    const std::size_t alarm = first_alarm(checker, in, block);
    CHECK(alarm > 600);
    CHECK(alarm <= 2400);
  }
  CHECK(first_alarm(checker, Audio<T>(2, 1, -1) + Audio<T>(10'000), block) == SIZE_MAX);
  CHECK(checker.process(sf::Frame<T>{1, -1}).warning == 0);
}

TEMPLATE_TEST_CASE("the threshold decides the verdict, and bad samples do not stick", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = related_noise<T>(24'000, -0.5, 0.866);
  sf::MonoChecker<T> checker;
  CHECK(checker.threshold() == static_cast<T>(-0.3));
  CHECK(std::isfinite(checker.process(awkward<T>().view()).correlation));
  CHECK(checker.process(in.view()).has_phase_issues);
  checker.set_threshold(static_cast<T>(-0.7));
  const sf::MonoReport<T> report = checker.process(in.view());
  CHECK(!report.has_phase_issues);
  CHECK(close(report.warning, 0.5, 0.06));
  checker.reset();
  CHECK(checker.process(sf::Planar<T>{}).correlation == 0);
}

TEMPLATE_TEST_CASE("the mono output is (L + R) / 2, and may overwrite a channel", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = related_noise<T>(3001, -0.9, 0.1);
  Audio<T> out = in;
  const auto report = sf::MonoChecker<T>{}.process(out.view(), std::span(out.left).first(3000));
  CHECK(report.correlation == sf::MonoChecker<T>{}.process(in.part(0, 3000)).correlation);
  std::vector<T> expected = in.left;
  for (std::size_t i = 0; i < 3000; ++i) {
    expected[i] = (in.left[i] + in.right[i]) / 2;
  }
  CHECK(same_bits(out.left, expected));
}

} // namespace
} // namespace test
