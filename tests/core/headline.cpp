// The three properties that stereofield is chosen for.

#include <stereofield/panner.hpp>
#include <stereofield/width.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("equal power: left^2 + right^2 is 1 within 2 epsilon at every pan", "[headline]",
                   float, double) {
  using T = TestType;
  constexpr std::size_t steps = 200'001;
  std::vector<T> pans(steps);
  WorstError error;
  sf::Panner<T> panner;
  for (std::size_t i = 0; i < steps; ++i) {
    pans[i] = static_cast<T>(reference::glide(-1, 1, i, steps - 1));
    panner.set_pan(pans[i]);
    error.add(power(panner.process_mono(1)), 1);
  }
  Audio<T> out(steps, 1);
  panner.process_mono(out.left, out.view(), pans);
  for (std::size_t i = 0; i < steps; ++i) {
    error.add(power(out[i]), 1);
  }
  CHECK(error.value() <= 2 * epsilon<T>);
}

TEMPLATE_TEST_CASE("equal power: within 4 epsilon on every frame of a move", "[headline]", float,
                   double) {
  using T = TestType;
  sf::Panner<T> panner;
  panner.set_glide_ms(GENERATE(1.0, 20.0, 3000.0));
  panner.set_pan(-1);
  panner.process_mono(0);
  panner.set_pan(1);
  Audio<T> out(150'000, 1);
  panner.process_mono(out.left, out.view());
  WorstError error;
  for (std::size_t i = 0; i < out.size(); ++i) {
    error.add(power(out[i]), 1);
  }
  CHECK(out.left[0] > static_cast<T>(0.99));
  CHECK(error.value() <= 4 * epsilon<T>);
}

TEMPLATE_TEST_CASE("hard pan: the input bit for bit beside exact silence", "[headline]", float,
                   double) {
  using T = TestType;
  const std::vector<T> in = awkward<T>().left;
  for (const sf::PanLaw law : reference::all_laws) {
    for (const T pan : {T{-1}, T{1}}) {
      CAPTURE(law, pan);
      Audio<T> expected(in.size());
      (pan < 0 ? expected.left : expected.right) = in;

      sf::Panner<T> panner{law};
      panner.set_pan(pan);
      Audio<T> block(in.size(), 9, 9);
      panner.process_mono(in, block.view());
      CHECK(same_bits(block, expected));

      Audio<T> frames;
      for (const T sample : in) {
        frames.push(panner.process_mono(sample));
      }
      CHECK(same_bits(frames, expected));
    }
  }
}

TEMPLATE_TEST_CASE("width bypass: width 1 is the input bit for bit", "[headline]", float, double) {
  sf::StereoWidth<TestType> width;
  CHECK(is_bypass<TestType>(width));
  width.set_width(2);
  CHECK_FALSE(is_bypass<TestType>(width));
  width.set_width(1);
  width.set_compensated(true);
  CHECK(is_bypass<TestType>(width));
}

} // namespace
} // namespace test
