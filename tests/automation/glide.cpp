#include <stereofield/panner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

/// Shows a glide's values: under the linear law, right minus left is the pan.
template <std::floating_point T>
struct Probe {
  explicit Probe(double glide_ms) {
    panner.prepare(1000);
    panner.set_glide_ms(glide_ms);
  }

  std::vector<T> next(std::size_t frames) {
    Audio<T> out(frames, 1);
    panner.process_mono(out.left, out.view());
    std::vector<T> pans(frames);
    for (std::size_t i = 0; i < frames; ++i) {
      pans[i] = out.right[i] - out.left[i];
    }
    return pans;
  }

  sf::Panner<T> panner{sf::PanLaw::linear};
};

TEMPLATE_TEST_CASE("a glide is a straight line of round(ms * rate / 1000) frames", "",
                   TEST_SAMPLE_TYPES) {
  using Pans = std::vector<TestType>;
  Probe<TestType> probe(GENERATE(3.5, 4.49));
  probe.next(1);
  probe.panner.set_pan(1);
  CHECK(probe.panner.pan() == 1);
  CHECK(probe.next(2) == Pans{0.25, 0.5});

  SECTION("the same target does not restart it") {
    probe.panner.set_pan(1);
    CHECK(probe.next(3) == Pans{0.75, 1, 1});
  }
  SECTION("a new target starts from where it is") {
    probe.panner.set_pan(-1);
    probe.panner.set_pan(-0.5);
    CHECK(probe.next(5) == Pans{0.25, 0, -0.25, -0.5, -0.5});
  }
  SECTION("also just before its last frame") {
    probe.next(1);
    probe.panner.set_pan(-0.25);
    CHECK(probe.next(2) == Pans{0.5, 0.25});
  }
  SECTION("reset ends it, and what is set next acts at once") {
    probe.panner.reset();
    probe.next(0);
    probe.panner.set_pan(-1);
    CHECK(probe.next(1) == Pans{-1});
  }
  SECTION("with the glide off, a setter acts at once") {
    probe.panner.set_glide_ms(0);
    probe.panner.set_pan(1);
    CHECK(probe.next(1) == Pans{1});
  }
  SECTION("per-frame values end it, and the next one starts from the last of them") {
    Audio<TestType> out(1);
    probe.panner.process_mono(out.left, out.view(), Pans{-1});
    probe.panner.set_pan(0);
    CHECK(probe.next(2) == Pans{-0.75, -0.5});
  }
}

TEST_CASE("the glide time is clamped, and NaN ignored") {
  sf::Panner<float> panner;
  CHECK(panner.glide_ms() == 0);
  panner.set_glide_ms(1e9);
  panner.set_glide_ms(not_a_number<double>);
  CHECK(panner.glide_ms() == 10'000);
  panner.set_glide_ms(-1);
  CHECK(panner.glide_ms() == 0);
}

TEST_CASE("the longest glide stays on its line in float") {
  constexpr std::size_t frames = 15'360'000;
  Probe<float> probe(10'000);
  probe.panner.prepare(1'536'000);
  probe.panner.set_pan(-1);
  probe.next(1);
  probe.panner.set_pan(1);
  WorstError error;
  Audio<float> out(3000);
  const std::vector<float> ones(3000, 1);
  for (std::size_t done = ones.size(); done <= frames; done += ones.size()) {
    probe.panner.process_mono(ones, out.view());
    error.add(out[ones.size() - 1],
              reference::gains(sf::PanLaw::linear, reference::glide(-1, 1, done, frames)));
  }
  CHECK(error.value() <= 2 * epsilon<float>);
  CHECK(out[ones.size() - 1] == sf::Frame{0.0F, 1.0F});
}

TEMPLATE_TEST_CASE("a glide with a new target on every frame approaches it exponentially", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const auto [rate, glide_ms] = GENERATE(std::pair{48'000.0, 2.0}, std::pair{192'000.0, 10'000.0},
                                         std::pair{1'536'000.0, 10'000.0});
  const T swing = GENERATE(as<T>{}, 0x1p-20, 0x1p-4);
  const Exact frames = rate * glide_ms / 1000;
  sf::Panner<T> panner(sf::PanLaw::linear);
  panner.prepare(rate);
  panner.set_glide_ms(glide_ms);
  panner.set_pan(static_cast<T>(0.875)); // so near the targets that a step is below half an ulp
  panner.snap();
  Exact expected = panner.pan();
  WorstError error;
  for (int frame = 0; frame < 200'000; ++frame) {
    panner.set_pan(static_cast<T>(0.9) + (frame % 2 == 0 ? swing : -swing));
    expected += (panner.pan() - expected) / frames;
    const auto [left, right] = panner.process_mono(1);
    error.add(right - left, expected);
  }
  CHECK(error.value() <= 4 * epsilon<T>);
}

} // namespace
} // namespace test
