#pragma once

// Signals whose channels are an exact, fractional time apart.

#include <bit>
#include <cmath>
#include <complex>
#include <cstddef>
#include <numbers>
#include <vector>

#include "audio.hpp"

namespace test {

/// In place, for a power of two. Plain, and independent of the library's.
inline void fourier(std::vector<std::complex<double>>& values) { // NOLINT(misc-no-recursion)
  const std::size_t half = values.size() / 2;
  if (half == 0) {
    return;
  }
  std::vector<std::complex<double>> even(half);
  std::vector<std::complex<double>> odd(half);
  for (std::size_t i = 0; i < half; ++i) {
    even[i] = values[2 * i];
    odd[i] = values[2 * i + 1];
  }
  fourier(even);
  fourier(odd);
  for (std::size_t i = 0; i < half; ++i) {
    const std::complex turned = odd[i] * std::polar(1.0, std::numbers::pi * static_cast<double>(i) /
                                                             static_cast<double>(half));
    values[i] = even[i] + turned;
    values[half + i] = even[i] - turned;
  }
}

/// Noise at 48 kHz, at an RMS of 0.1, with the amplitude `shape(hz)` and the right channel `late`.
template <std::floating_point T, class Shape>
Audio<T> offset_noise(double late, double right_gain, const Shape& shape, std::uint64_t seed = 1,
                      std::size_t seconds = 1) {
  constexpr std::size_t rate = 48'000;
  const std::size_t size = std::bit_ceil(seconds * rate);
  Random random(seed);
  std::vector<std::complex<double>> left(size);
  std::vector<std::complex<double>> right(size);
  double power = 0;
  for (std::size_t k = 1; k < size / 2; ++k) {
    const double cycles = static_cast<double>(k) / static_cast<double>(size);
    left[k] = std::complex{random.between(-1, 1), random.between(-1, 1)} *
              static_cast<double>(shape(cycles * rate));
    right[k] = left[k] * std::polar(1.0, -2 * std::numbers::pi * cycles * late) * right_gain;
    power += std::norm(left[k]) / 2;
  }
  fourier(left);
  fourier(right);
  Audio<T> audio;
  for (std::size_t i = 0; i < seconds * rate; ++i) {
    audio.push({static_cast<T>(0.1 * left[i].real() / std::sqrt(power)),
                static_cast<T>(0.1 * right[i].real() / std::sqrt(power))});
  }
  return audio;
}

inline double white(double /*hz*/) {
  return 1;
}

/// Sample by sample, at the length of the first.
template <std::floating_point T>
Audio<T> mixed(Audio<T> audio, const Audio<T>& more) {
  for (std::size_t i = 0; i < audio.size(); ++i) {
    audio.left[i] += more.left[i];
    audio.right[i] += more.right[i];
  }
  return audio;
}

} // namespace test
