#pragma once

// Rotates a cosine and sine by a small angle, which costs much less than evaluating them anew.

#include <array>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "math.hpp"
#include "sine.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The largest change that `small_rotation` takes.
inline constexpr double widest_small_rotation = 0.125;

/// The size of the term in x^power of the series of sin(pi x/4) or cos(pi x/4). It is not worked
/// out in `long double`, whose precision differs between compilers.
template <std::floating_point T>
constexpr Wide<T> rotation_term(std::size_t power, double x) noexcept {
  Wide<T> term = 1;
  for (std::size_t n = 1; n <= power; ++n) {
    term *= std::numbers::pi_v<Wide<T>> / 4 * static_cast<Wide<T>>(x) / static_cast<Wide<T>>(n);
  }
  return term;
}

/// The series of the sine (from x^1) or the versine (from x^2), without terms below epsilon / 9.
template <std::floating_point T, std::size_t First>
inline constexpr auto rotation_terms = [] {
  constexpr std::size_t count = [] {
    constexpr auto epsilon = static_cast<Wide<T>>(epsilon_of<T>);
    std::size_t n = 0;
    while (rotation_term<T>(First + 2 * n, widest_small_rotation) > epsilon / 9) {
      ++n;
    }
    return n;
  }();
  std::array<Wide<T>, count> terms{};
  for (std::size_t n = 0; n < count; ++n) {
    terms[n] = rotation_term<T>(First + 2 * n, 1) * (n % 2 == 0 ? 1 : -1);
  }
  return terms;
}();

/// Rotates a cosine and a sine by adding a small change to each, so they are rounded once more and
/// no further. The opposite rotation of the swapped pair gives the swapped result.
template <class P>
struct SmallRotation {
  P versine; ///< 1 - cosine
  P sine;

  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& at) const noexcept {
    return {at.left - (at.left * versine + at.right * sine),
            at.right - (at.right * versine - at.left * sine)};
  }
};

/// The rotation of the constant-power gains when the pan moves by `change`.
template <class P>
STEREOFIELD_INLINE SmallRotation<P> small_rotation(const P& change) noexcept {
  using T = typename P::Sample;
  const P z = change * change;
  return {z * sine_polynomial<rotation_terms<T, 2>>(z),
          change * sine_polynomial<rotation_terms<T, 1>>(z)};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
