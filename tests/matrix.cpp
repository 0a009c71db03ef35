#include <stereofield/stereofield.hpp>

#include "support/audio.hpp"
#include "support/catch.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("a matrix is read row by row, and then() applies its argument last", "", float,
                   double) {
  using Matrix = sf::StereoMatrix<TestType>;
  using Frame = sf::Frame<TestType>;
  CHECK(Matrix{1, 2, 3, 4}.process(Frame{10, 100}) == Frame{210, 430});
  CHECK(Matrix{1, 2, 3, 4}.then({5, 6, 7, 8}) == Matrix{23, 34, 31, 46});
  CHECK(Matrix{2, 0, 0, -3}.process(Frame{1, 1}) == Frame{2, -3});
  CHECK(Matrix{1, 1, 1, -1}.process(Frame{3, 1}) == Frame{4, 2});
  CHECK(Matrix{0, 1, 0, 1}.process(Frame{not_a_number<TestType>, 2}) == Frame{2, 2});
  CHECK(Matrix::swap().process(Frame{1, 2}) == Frame{2, 1});
  CHECK(Matrix::invert_left().process(Frame{1, 2}) == Frame{-1, 2});
  CHECK(Matrix::invert_right().process(Frame{1, 2}) == Frame{1, -2});
  CHECK(Matrix::invert_left().then(Matrix::invert_right()) == Matrix::invert_both());
  CHECK(Matrix{} == Matrix::identity());
  CHECK(is_bypass<TestType>(Matrix::swap().then(Matrix::swap())));
}

TEMPLATE_TEST_CASE("the joined matrices of a chain do what the chain does", "", float, double) {
  using T = TestType;
  sf::StereoWidth<T> width;
  sf::StereoRotator<T> rotator;
  sf::Panner<T> panner;
  const auto joined = [&] { return width.matrix().then(rotator.matrix()).then(panner.matrix()); };
  CHECK(is_bypass<T>(joined()));

  width.set_width(static_cast<T>(1.7));
  width.set_compensated(GENERATE(false, true));
  rotator.set_degrees(-20);
  panner.set_pan(static_cast<T>(0.4));
  panner.set_stereo_mode(
      GENERATE(sf::StereoMode::balance, sf::StereoMode::web_audio, sf::StereoMode::per_channel));
  const Audio<T> in = noise<T>(1000);
  const Audio<T> chained = processed(panner, processed(rotator, processed(width, in)));
  CHECK(worst_difference(processed(joined(), in), chained) <= 8 * epsilon<T>);
}

} // namespace
} // namespace test
