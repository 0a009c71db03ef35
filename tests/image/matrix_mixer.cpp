#include <limits>
#include <vector>

#include <stereofield/matrix_mixer.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("at rest a mixer gives its matrix's bits, and it ignores a non-finite one", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  using Matrix = sf::StereoMatrix<T>;
  sf::MatrixMixer<T> mixer;
  CHECK(is_bypass<T>(mixer));
  const Audio<T> in = noise<T>(300);
  for (const Matrix matrix :
       {Matrix::swap(), Matrix::gains(0, 3), Matrix::mid_side_gains(1, 3), Matrix{1, 2, 3, 4}}) {
    mixer.set_matrix(matrix);
    mixer.set_matrix({0, 0, 0, infinity<T>});
    mixer.set_matrix({not_a_number<T>, 0, 0, 0});
    CHECK(mixer.matrix() == matrix);
    CHECK(same_bits(processed(mixer, in), processed(matrix, in)));
  }
  CHECK(Matrix::gains(2, 3).process(sf::Frame<T>{1, 1}) == sf::Frame<T>{2, 3});
  CHECK(Matrix::mid_side_gains(2, 10).process(sf::Frame<T>{3, 1}) == sf::Frame<T>{14, -6});
}

TEMPLATE_TEST_CASE("a mixer's entries move in straight lines, even between the largest numbers", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  sf::MatrixMixer<T> mixer;
  mixer.prepare(1000);
  mixer.set_glide_ms(4);
  mixer.process(sf::Frame<T>{0, 0});
  mixer.set_matrix({-1, 4, 8, 1});
  CHECK(processed(mixer, Audio<T>(5, 1, 0)).left == std::vector<T>{0.5, 0, -0.5, -1, -1});

  constexpr T largest = std::numeric_limits<T>::max();
  for (const T gain : {largest, -largest}) {
    mixer.set_matrix(sf::StereoMatrix<T>::gains(gain, gain));
    CHECK(worst_difference(processed(mixer, Audio<T>(5, 1, 0)), Audio<T>(5)) == largest);
  }
}

TEMPLATE_TEST_CASE("mute, polarity and swap make no click", "", TEST_SAMPLE_TYPES) {
  using Matrix = sf::StereoMatrix<TestType>;
  for (const Matrix matrix : {Matrix::gains(0, 0), Matrix::invert_both(), Matrix::swap()}) {
    CHECK(worst_switch_click<TestType>(
              gliding(sf::MatrixMixer<TestType>{}),
              [&](auto& mixer, bool on) { mixer.set_matrix(on ? matrix : Matrix{}); }) <= 2);
  }
}

} // namespace
} // namespace test
