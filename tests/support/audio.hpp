#pragma once

// Test signals, and ways to compare them.

#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numbers>
#include <vector>

#include <stereofield/frame.hpp>
#include <stereofield/views.hpp>

namespace test {
namespace sf = stereofield;

using Exact = long double;
inline constexpr Exact pi = std::numbers::pi_v<Exact>;

/// The frames of a second at the default rate.
inline constexpr std::size_t second = 48'000;

template <std::floating_point T>
inline constexpr Exact epsilon = std::numeric_limits<T>::epsilon();
template <std::floating_point T>
inline constexpr T not_a_number = std::numeric_limits<T>::quiet_NaN();
template <std::floating_point T>
inline constexpr T infinity = std::numeric_limits<T>::infinity();

/// SplitMix64: the same numbers with every standard library.
class Random {
public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::size_t below(std::size_t limit) { return static_cast<std::size_t>(next() % limit); }

  template <std::floating_point T = double>
  T between(double low, double high) {
    return static_cast<T>(low + (high - low) * static_cast<double>(next() >> 11U) * 0x1p-53);
  }

private:
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e37'79b9'7f4a'7c15;
    z = (z ^ (z >> 30U)) * 0xbf58'476d'1ce4'e5b9;
    z = (z ^ (z >> 27U)) * 0x94d0'49bb'1331'11eb;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

template <std::floating_point T>
struct Audio {
  explicit Audio(std::size_t frames = 0, T left_value = 0, T right_value = 0)
      : left(frames, left_value), right(frames, right_value) {}

  [[nodiscard]] std::size_t size() const { return left.size(); }
  [[nodiscard]] sf::Frame<T> operator[](std::size_t i) const { return {left[i], right[i]}; }
  [[nodiscard]] sf::Planar<T> view() { return {left, right}; }
  [[nodiscard]] sf::Planar<const T> view() const { return {left, right}; }
  [[nodiscard]] sf::Planar<const T> part(std::size_t first, std::size_t frames) const {
    return {left.data() + first, right.data() + first, std::min(frames, size() - first)};
  }

  void push(sf::Frame<T> frame) {
    left.push_back(frame.left);
    right.push_back(frame.right);
  }

  /// One after the other.
  friend Audio operator+(Audio first, const Audio& second) {
    first.left.insert(first.left.end(), second.left.begin(), second.left.end());
    first.right.insert(first.right.end(), second.right.begin(), second.right.end());
    return first;
  }

  std::vector<T> left;
  std::vector<T> right;
};

/// Independent channels.
template <std::floating_point T>
Audio<T> noise(std::size_t frames, std::uint64_t seed = 1, double peak = 1) {
  Random random(seed);
  Audio<T> audio;
  for (std::size_t i = 0; i < frames; ++i) {
    audio.push({random.between<T>(-peak, peak), random.between<T>(-peak, peak)});
  }
  return audio;
}

/// Noise with R = `gain` * L + `independent` * other noise.
template <std::floating_point T>
Audio<T> related_noise(std::size_t frames, double gain, double independent = 0, double peak = 1) {
  Audio<T> audio = noise<T>(frames, 7, peak);
  for (std::size_t i = 0; i < frames; ++i) {
    audio.right[i] = static_cast<T>(gain * audio.left[i] + independent * audio.right[i]);
  }
  return audio;
}

template <std::floating_point T>
Audio<T> sine(std::size_t frames, double hz, double left_gain, double right_gain,
              double rate = 48'000) {
  Audio<T> audio;
  for (std::size_t i = 0; i < frames; ++i) {
    const double value = std::sin(2 * std::numbers::pi * hz * static_cast<double>(i) / rate);
    audio.push({static_cast<T>(left_gain * value), static_cast<T>(right_gain * value)});
  }
  return audio;
}

/// Every pairing of the values that arithmetic would disturb, then noise.
template <std::floating_point T>
Audio<T> awkward() {
  using Limits = std::numeric_limits<T>;
  const std::vector<T> values{0,
                              -T{0},
                              not_a_number<T>,
                              -not_a_number<T>,
                              Limits::signaling_NaN(),
                              infinity<T>,
                              -infinity<T>,
                              Limits::denorm_min(),
                              Limits::max(),
                              Limits::lowest(),
                              1};
  Audio<T> audio;
  for (const T left : values) {
    for (const T right : values) {
      audio.push({left, right});
    }
  }
  return audio + noise<T>(500);
}

template <std::floating_point T>
bool same_bits(const std::vector<T>& a, const std::vector<T>& b) {
  return a.size() == b.size() &&
         (a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(T)) == 0);
}

template <std::floating_point T>
bool same_bits(const Audio<T>& a, const Audio<T>& b) {
  return same_bits(a.left, b.left) && same_bits(a.right, b.right);
}

template <std::floating_point T>
bool same_values(const Audio<T>& a, const Audio<T>& b) {
  return a.left == b.left && a.right == b.right;
}

/// The largest error seen. A NaN sticks, and fails every bound.
class WorstError {
public:
  void add(Exact actual, Exact expected) {
    const Exact error = std::abs(actual - expected);
    worst_ = std::isnan(worst_) || error <= worst_ ? worst_ : error;
  }

  template <std::floating_point T, std::floating_point U>
  void add(sf::Frame<T> actual, sf::Frame<U> expected) {
    add(actual.left, expected.left);
    add(actual.right, expected.right);
  }

  [[nodiscard]] Exact value() const { return worst_; }

private:
  Exact worst_ = 0;
};

template <std::floating_point T, std::floating_point U>
Exact worst_difference(const Audio<T>& a, const Audio<U>& b, std::size_t first = 0) {
  WorstError error;
  for (std::size_t i = first; i < a.size(); ++i) {
    error.add(a[i], b[i]);
  }
  return error.value();
}

inline bool close(Exact actual, Exact expected, Exact tolerance) {
  return std::abs(actual - expected) <= tolerance;
}

template <std::floating_point T>
Exact power(sf::Frame<T> frame) {
  return Exact{frame.left} * frame.left + Exact{frame.right} * frame.right;
}

inline Exact decibels(Exact power_ratio) {
  return 10 * std::log10(power_ratio);
}

/// The response at one frequency of the filter whose impulse response is `samples`.
template <std::floating_point T>
std::complex<double> response(const std::vector<T>& samples, double hz, double rate) {
  const std::complex<double> turn = std::polar(1.0, -2 * std::numbers::pi * hz / rate);
  std::complex<double> sum = 0;
  for (std::size_t i = samples.size(); i-- > 0;) {
    sum = sum * turn + static_cast<double>(samples[i]);
  }
  return sum;
}

/// As one block, in place.
template <class Processor, std::floating_point T>
Audio<T> processed(Processor&& processor, Audio<T> audio) {
  processor.process(audio.view());
  return audio;
}

template <class Processor, std::floating_point T>
Audio<T> processed_by_frame(Processor&& processor, const Audio<T>& in) {
  Audio<T> out;
  for (std::size_t i = 0; i < in.size(); ++i) {
    out.push(processor.process(in[i]));
  }
  return out;
}

/// Whether a copy of `processor` returns any input bit for bit, per block and per frame.
template <std::floating_point T, class Processor>
bool is_bypass(const Processor& processor) {
  const Audio<T> in = awkward<T>();
  Audio<T> out(in.size());
  Processor(processor).process(in.view(), out.view());
  return same_bits(out, in) && same_bits(processed_by_frame(Processor(processor), in), in);
}

} // namespace test
