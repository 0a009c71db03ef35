#pragma once

#include <cstddef>

#include "math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// e^x - 1 for x from -40 to 2, within 1e-14. The same bits everywhere, unlike libm's.
template <class P>
STEREOFIELD_INLINE constexpr P exp_minus_one(const P& x) noexcept {
  using T = typename P::Sample;
  // A Taylor series at x / 64, then six doublings.
  const P reduced = x * static_cast<T>(1.0 / 64);
  const P square = reduced * reduced;
  constexpr Array<T, 10> terms = [] {
    Array<T, 10> inverse_factorials{};
    Wide<T> value = 1;
    for (int n = 0; n < 10; ++n) {
      inverse_factorials.at[n] = static_cast<T>(value /= static_cast<Wide<T>>(n + 1));
    }
    return inverse_factorials;
  }();
  P sum = terms[8] + reduced * terms[9];
  STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 8; n > 0; n -= 2) {
    sum = (terms[n - 2] + reduced * terms[n - 1]) + square * sum;
  }
  sum = sum * reduced;
  STEREOFIELD_DETAIL_UNROLL for (int n = 0; n < 6; ++n) {
    sum = sum * (sum + P(2));
  }
  return sum;
}

/// ln(x) for x from 0.8 to 1.3, within 1e-14.
template <class P>
STEREOFIELD_INLINE P log_near_one(const P& x) noexcept {
  using T = typename P::Sample;
  const P z = (x - P(1)) / (x + P(1));
  const P square = z * z;
  P sum = T{2} / 15;
  STEREOFIELD_DETAIL_UNROLL for (int n = 13; n > 0; n -= 2) {
    sum = T{2} / static_cast<T>(n) + square * sum;
  }
  return sum * z;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
