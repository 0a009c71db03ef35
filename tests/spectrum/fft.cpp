#include <complex>

#include <stereofield/detail/spectrum/fft.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/delays.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("the FFT agrees with a plain one at every size, and its inverse undoes it", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  for (std::size_t size = 16; size <= 16'384; size *= 2) {
    const Audio<T> in = noise<T>(size);
    sf::detail::Fft<T> fft;
    sf::detail::FftArray<T> array;
    fft.resize(size);
    array.resize(size);
    std::vector<std::complex<double>>
        expected; // `fourier` turns the other way, so it gets conjugates
    for (std::size_t i = 0; i < size; ++i) {
      array.data().set(i, {in.left[i], in.right[i]});
      expected.emplace_back(in.left[i], -in.right[i]);
    }
    fourier(expected);
    fft.forward(array);
    WorstError forward;
    for (std::size_t k = 0; k < size; ++k) {
      const auto [real, imaginary] = array.data().at(fft.place_of(k));
      forward.add(std::abs(std::complex(real, -imaginary) - expected[k]) / std::sqrt(size), 0);
    }
    fft.inverse(array);
    WorstError back;
    for (std::size_t i = 0; i < size; ++i) {
      const auto [real, imaginary] = array.data().at(i) * (1 / static_cast<double>(size));
      back.add(sf::Frame{real, imaginary}, in[i]);
    }
    CAPTURE(size);
    CHECK(forward.value() <= 12 * epsilon<T>);
    CHECK(back.value() <= 8 * epsilon<T>);
  }
}

} // namespace
} // namespace test
