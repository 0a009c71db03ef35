#pragma once

// Each bound that formulas.hpp states, against long double, for any type of sample.

#include <array>
#include <cstring>

#include <stereofield/formulas.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/reference.hpp"

namespace test {

/// `V` holds numbers of type `T`, and nothing else. Without `HasRoot`, three laws are left out.
template <class V, std::floating_point T, bool HasRoot = true>
class FormulaBounds {
public:
  void check_all() {
    check_law<sf::PanLaw::linear>(1);
    check_law<sf::PanLaw::constant_power>(1);
    check_law<sf::PanLaw::constant_power_4_5db>(1);
    check_law<sf::PanLaw::constant_power_6db>(1);
    check_law<sf::PanLaw::sine_6db>(2);
    check_law<sf::PanLaw::balanced>(2);
    if constexpr (HasRoot) {
      check_law<sf::PanLaw::sine_4_5db>(2);
      check_law<sf::PanLaw::square_root_3db>(2);
      check_law<sf::PanLaw::square_root_4_5db>(2);
    }
    check_mid_side();
    check_width();
    check_rotation();
  }

private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression,cert-arr39-c): a plain number is one lane
  static constexpr std::size_t lanes = sizeof(V) / sizeof(T);
  static constexpr std::size_t count = 16'000;

  /// In long double, the reference's own rounding is as large as ours.
  static Exact bound(Exact epsilons) {
    return (epsilons + (std::same_as<T, Exact> ? 2 : 0)) * epsilon<T>;
  }

  /// Runs `formula(frame, setting)` over `in` and the settings, a vector at a time.
  static Audio<T> run(const Audio<T>& in, const std::vector<T>& settings, const auto& formula) {
    Audio<T> out(count);
    for (std::size_t i = 0; i < count; i += lanes) {
      sf::Frame<V> frame{};
      V setting{};
      std::memcpy(static_cast<void*>(&frame.left), &in.left[i], sizeof(V));
      std::memcpy(static_cast<void*>(&frame.right), &in.right[i], sizeof(V));
      std::memcpy(static_cast<void*>(&setting), &settings[i], sizeof(V));
      const auto [left, right] = formula(frame, setting);
      std::memcpy(&out.left[i], static_cast<const void*>(&left), sizeof(V));
      std::memcpy(&out.right[i], static_cast<const void*>(&right), sizeof(V));
    }
    return out;
  }

  static Audio<T> run(const Audio<T>& in, T setting, const auto& formula) {
    return run(in, std::vector<T>(count, setting), formula);
  }

  /// Most are in the range. Some are very near each end, and some are outside.
  std::vector<T> settings(double low, double high) {
    std::vector<T> values{infinity<T>, -infinity<T>, std::numeric_limits<T>::denorm_min()};
    while (values.size() < count) {
      const double near_end = (high - low) * std::pow(10, random_.between(-9, -2));
      values.push_back(static_cast<T>(random_.below(2) == 0 ? low + near_end : high - near_end));
      for (int n = 0; n < 6; ++n) {
        values.push_back(random_.between<T>(1.1 * low - 0.1 * high, 1.1 * high - 0.1 * low));
      }
    }
    values.resize(count);
    return values;
  }

  /// Samples of every size, the smallest and the largest too.
  static Audio<T> any_finite() {
    Audio<T> audio = noise<T>(count, 3);
    for (std::size_t i = 0; i < count; ++i) {
      using Limits = std::numeric_limits<T>;
      const int lowest = Limits::min_exponent - Limits::digits;
      const auto exponents = static_cast<std::size_t>(Limits::max_exponent - lowest);
      audio.left[i] = std::ldexp(audio.left[i], lowest + static_cast<int>(i % exponents));
      audio.right[i] = std::ldexp(audio.right[i], lowest + static_cast<int>(i * 3 % exponents));
    }
    return audio;
  }

  template <sf::PanLaw Law>
  void check_law(Exact epsilons) {
    CAPTURE(Law);
    const auto formula = [](const sf::Frame<V>&, const V& pan) { return sf::pan_gains<Law>(pan); };
    const std::vector<T> pans = settings(-1, 1);
    const Audio<T> gains = run(in_, pans, formula);
    WorstError error;
    WorstError power_error;
    for (std::size_t i = 0; i < count; ++i) {
      error.add(gains[i], reference::gains(Law, std::clamp<T>(pans[i], -1, 1)));
      power_error.add(power(gains[i]), 1);
    }
    CHECK(error.value() <= bound(epsilons));
    if constexpr (Law == sf::PanLaw::constant_power) {
      CHECK(power_error.value() <= bound(2));
    }
    const auto in_range = [](T gain) { return gain >= 0 && gain <= 1; };
    CHECK(
        (std::ranges::all_of(gains.left, in_range) && std::ranges::all_of(gains.right, in_range)));
    CHECK(same_values(run(in_, -1, formula), Audio<T>(count, 1, 0)));
    CHECK(same_values(run(in_, 1, formula), Audio<T>(count, 0, 1)));
    const Audio<T> center = run(in_, 0, formula);
    CHECK(center.left == center.right);
    if constexpr (std::floating_point<V>) {
      CHECK(same_values(run(in_, not_a_number<T>, formula), center));
    }
  }

  void check_mid_side() {
    const auto encode = [](const sf::Frame<V>& in, const V&) { return sf::to_mid_side(in); };
    const auto round_trip = [](const sf::Frame<V>& in, const V&) {
      return sf::from_mid_side(sf::to_mid_side(in));
    };
    const Audio<T> encoded = run(in_, 0, encode);
    const Audio<T> decoded = run(in_, 0, round_trip);
    Audio<T> expected;
    Audio<T> pcm;
    WorstError error;
    for (std::size_t i = 0; i < count; ++i) {
      const auto [left, right] = in_[i];
      expected.push({(left + right) / 2, (left - right) / 2});
      const Exact larger = std::max(std::abs(left), std::abs(right));
      error.add((Exact{decoded.left[i]} - left) / larger, 0);
      error.add((Exact{decoded.right[i]} - right) / larger, 0);
      pcm.push({std::floor(left * 0x80'0000) / 0x80'0000, std::floor(right * 0x8000) / 0x8000});
    }
    CHECK(same_values(encoded, expected));
    CHECK(error.value() <= 3 * epsilon<T>);
    CHECK(same_values(run(pcm, 0, round_trip), pcm));
    const Audio<T> mono = related_noise<T>(count, 1);
    const Audio<T> from_mono = run(mono, 0, encode);
    CHECK(from_mono.left == mono.left);
    CHECK(from_mono.right == std::vector<T>(count));
  }

  void check_width() {
    const auto formula = [](const sf::Frame<V>& in, const V& width) {
      return sf::with_width(in, width);
    };
    const std::vector<T> widths = settings(0, 2);
    const Audio<T> out = run(in_, widths, formula);
    WorstError error;
    for (std::size_t i = 0; i < count; ++i) {
      error.add(out[i], reference::width(in_[i], std::clamp<T>(widths[i], 0, 2)));
    }
    CHECK(error.value() <= bound(3));
    const Audio<T> in = any_finite();
    CHECK(same_values(run(in, 1, formula), in));
    const Audio<T> mono = run(in, 0, formula);
    CHECK(mono.left == mono.right);
    if constexpr (std::floating_point<V>) {
      CHECK(same_values(run(in, not_a_number<T>, formula), in));
    }
  }

  void check_rotation() {
    const auto formula = [](const sf::Frame<V>& in, const V& degrees) {
      return sf::rotated(in, degrees);
    };
    const std::vector<T> angles = settings(-180, 180);
    const Audio<T> out = run(in_, angles, formula);
    WorstError error;
    WorstError power_error;
    for (std::size_t i = 0; i < count; ++i) {
      error.add(out[i], reference::rotate(in_[i], std::clamp<T>(angles[i], -180, 180)));
      power_error.add(power(out[i]) / power(in_[i]), 1);
    }
    CHECK(error.value() <= bound(3));
    CHECK(power_error.value() <= bound(6));

    const Audio<T> in = any_finite();
    Audio<T> expected = in;
    for (const T degrees : {T{90}, T{180}, T{-90}, T{0}}) {
      std::swap(expected.left, expected.right);
      std::ranges::transform(expected.left, expected.left.begin(), std::negate<>{});
      CHECK(same_values(run(in, degrees, formula), expected));
    }
    CHECK(same_values(run(in, -180, formula), run(in, 180, formula)));
    if constexpr (std::floating_point<V>) {
      CHECK(same_values(run(in, not_a_number<T>, formula), in));
    }
  }

  Random random_{1};
  Audio<T> in_ = noise<T>(count);
};

} // namespace test
