#include <concepts>
#include <cstddef>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("a matrix is read row by row, and then() applies its argument last", "",
                   TEST_SAMPLE_TYPES) {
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

/// What one row of a matrix gives, if it has at most one entry, of 1 or -1.
template <std::floating_point T>
T routed(sf::Frame<T> row, sf::Frame<T> in) {
  if (row.left == 0 && row.right == 0) {
    return 0;
  }
  const T sample = row.left == 0 ? in.right : in.left;
  return row.left + row.right < 0 ? -sample : sample;
}

TEMPLATE_TEST_CASE("a matrix that only copies, negates or mutes changes no other bit", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const std::vector<sf::Frame<T>> rows{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {0, 0}, {-T{0}, -T{0}}};
  const Audio<T> in = awkward<T>();
  for (const sf::Frame<T> left : rows) {
    for (const sf::Frame<T> right : rows) {
      Audio<T> expected;
      for (std::size_t i = 0; i < in.size(); ++i) {
        expected.push({routed(left, in[i]), routed(right, in[i])});
      }
      const sf::StereoMatrix<T> matrix{left.left, left.right, right.left, right.right};
      CAPTURE(matrix.ll, matrix.lr, matrix.rl, matrix.rr);
      CHECK(same_bits(processed(matrix, in), expected));
      CHECK(same_bits(processed_by_frame(matrix, in), expected));
    }
  }
}

TEMPLATE_TEST_CASE("the joined matrices of a chain do what the chain does", "", TEST_SAMPLE_TYPES) {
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

TEMPLATE_TEST_CASE("such a row is exact whatever the other row is", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = awkward<T>();
  for (const sf::Frame<T> row : {sf::Frame<T>{1, 0}, {0, -1}, {0, 0}}) {
    std::vector<T> expected(in.size());
    for (std::size_t i = 0; i < in.size(); ++i) {
      expected[i] = routed(row, in[i]);
    }
    for (const sf::Frame<T> other : {sf::Frame<T>{2, 0}, {0, 2}, {2, 3}}) {
      const sf::StereoMatrix<T> above{row.left, row.right, other.left, other.right};
      const sf::StereoMatrix<T> below{other.left, other.right, row.left, row.right};
      sf::MatrixMixer<T> mixer;
      mixer.set_matrix(below);
      CHECK(same_bits(processed(above, in).left, expected));
      CHECK(same_bits(processed_by_frame(below, in).right, expected));
      CHECK(same_bits(processed(mixer, in).right, expected));
      CHECK(above.process(sf::Frame<T>{5, 7}).right == 5 * other.left + 7 * other.right);
    }
  }
  CHECK(sf::StereoMatrix<T>::gains(0, 2).process(sf::Frame{infinity<T>, T{1}}) ==
        sf::Frame<T>{0, 2});
}

} // namespace
} // namespace test
