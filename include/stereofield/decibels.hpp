#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>

#include "detail/simd/exponential.hpp"
#include "detail/simd/sine.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

namespace detail {

/// The series of (10^(x / 20) - 1) / x, to the term that `float` needs for x from -2.5 to 3.7.
inline constexpr auto decibel_terms = [] {
  std::array<double, 8> terms{};
  double term = 1;
  for (std::size_t n = 0; n < terms.size(); ++n) {
    terms[n] = term *= std::numbers::ln10 / 20 / static_cast<double>(n + 1);
  }
  return terms;
}();

/// Multiplies by 2 to a power, in two steps, so that the power may be twice the type's largest.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr T times_power_of_two(const Scalar<T>& value,
                                                  std::int32_t exponent) noexcept {
  const auto power = [](BitsOf<T> part) STEREOFIELD_INLINE_LAMBDA {
    constexpr int bias = std::numeric_limits<T>::max_exponent - 1;
    return cast_bits<T>((part + bias) << (std::numeric_limits<T>::digits - 1));
  };
  return (value * power(exponent / 2) * power(exponent - exponent / 2)).value();
}

/// Splits the level into a power of two and a remainder. The constant of 6.02 dB is subtracted in
/// two parts, the first of which has few enough bits for an exact product. The remainder stays
/// above -2.5 dB, since below that its rounding error would grow.
constexpr float narrow_gain_from_db(float db) noexcept {
  constexpr double db_per_octave = 20 * std::numbers::ln2 / std::numbers::ln10;
  constexpr float high = 6.0205078125F;
  constexpr auto low = static_cast<float>(db_per_octave - static_cast<double>(high));
  using Real = Scalar<float>;
  const Real level = clamp(db, -1000, 1000);
  const std::int32_t octaves =
      static_cast<std::int32_t>((level * (1 / high) + 200.4F).value()) - 200;
  const Real whole = static_cast<float>(octaves);
  const Real rest = opaque(level - whole * high) - whole * low;
  const Real gain = 1 + rest * polynomial<decibel_terms, decibel_terms.size()>(rest);
  return times_power_of_two(gain, octaves);
}

} // namespace detail

/// The gain for a level in decibels, 10^(db / 20). A `double` is within a relative 1e-13 from -1000
/// to 1000 dB, and a `float` within 1e-7 from -750 to 750 dB. It is exactly 1 at 0 and exactly 0 at
/// minus infinity, and has the same bits everywhere.
template <std::floating_point T>
[[nodiscard]] constexpr T gain_from_db(T db) noexcept {
  if (detail::is_nan(db)) {
    return db;
  }
  if constexpr (std::same_as<T, float>) {
    return detail::narrow_gain_from_db(db);
  } else {
    using Real = detail::Scalar<double>;
    constexpr double octaves_per_db = std::numbers::ln10 / std::numbers::ln2 / 20;
    const Real octaves = Real(static_cast<double>(detail::clamp(db, -7000, 7000))) * octaves_per_db;
    const int whole = detail::truncated(octaves.value());
    const Real rest = detail::exp_minus_one((octaves - whole) * std::numbers::ln2) + 1;
    return static_cast<T>(detail::times_power_of_two(rest, whole));
  }
}

/// A whole number of decibels gives a `double`, as it does in `<cmath>`.
template <std::integral Whole>
[[nodiscard]] constexpr double gain_from_db(Whole db) noexcept {
  return gain_from_db(static_cast<double>(db));
}

/// The level of a gain or a sample in decibels, 20 log10 |gain|. It is exactly 0 at 1, and minus
/// infinity at 0.
template <std::floating_point T>
[[nodiscard]] T db_from_gain(T gain) noexcept {
  if (!detail::is_nan(gain) && detail::equal(gain, 0)) {
    // The logarithm would divide by zero, which a host may trap. Under fast-math, Clang warns of
    // an infinity that is named.
    return static_cast<T>(detail::cast_bits<float>(INT32_MIN | detail::infinity_bits<float>));
  }
  return static_cast<T>(20 * std::log10(static_cast<detail::Wide<T>>(detail::magnitude(gain))));
}

/// A whole number gives a `double`, as it does in `<cmath>`.
template <std::integral Whole>
[[nodiscard]] double db_from_gain(Whole gain) noexcept {
  return db_from_gain(static_cast<double>(gain));
}

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
