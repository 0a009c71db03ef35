#pragma once

#include <cmath>
#include <concepts>
#include <numbers>

#include "detail/simd/exponential.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// The gain for a level in decibels, 10^(db / 20), within a relative 1e-13 from -1000 to 1000 dB,
/// before it is rounded to `T`. It is exactly 1 at 0 and exactly 0 at minus infinity, and has the
/// same bits everywhere.
template <std::floating_point T>
[[nodiscard]] T gain_from_db(T db) noexcept {
  if (detail::is_nan(db)) {
    return db;
  }
  using Real = detail::Scalar<double>;
  constexpr double octaves_per_db = std::numbers::ln10 / std::numbers::ln2 / 20;
  const Real octaves = Real(static_cast<double>(detail::clamp(db, -7000, 7000))) * octaves_per_db;
  const auto whole = static_cast<int>(octaves.value());
  const Real rest = detail::exp_minus_one((octaves - whole) * std::numbers::ln2) + 1;
  return static_cast<T>(std::ldexp(rest.value(), whole));
}

/// A whole number of decibels gives a `double`, as it does in `<cmath>`.
template <std::integral Whole>
[[nodiscard]] double gain_from_db(Whole db) noexcept {
  return gain_from_db(static_cast<double>(db));
}

/// The level of a gain or a sample in decibels, 20 log10 |gain|. It is exactly 0 at 1, and minus
/// infinity at 0.
template <std::floating_point T>
[[nodiscard]] T db_from_gain(T gain) noexcept {
  return static_cast<T>(20 * std::log10(static_cast<detail::Wide<T>>(detail::magnitude(gain))));
}

/// A whole number gives a `double`, as it does in `<cmath>`.
template <std::integral Whole>
[[nodiscard]] double db_from_gain(Whole gain) noexcept {
  return db_from_gain(static_cast<double>(gain));
}

} // namespace stereofield::inline STEREOFIELD_ABI
