#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <limits>

#include "../../frame.hpp"
#include "sample.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

// With x + y = 1 and p = x - y:  sin(pi x/2) = x + xy (E(p^2) + p O(p^2)).
// Around the center, sin(pi x/2) = (cos(pi p/4) + sin(pi p/4)) / sqrt(2). Coefficient j of E is -4
// times the sum of the Taylor coefficients of the cosine part after the j-th, and O likewise of the
// sine.
inline constexpr std::array sine_even_terms{
    8.28427124746190097603377448419396157e-1L,  -4.39309002086698441663176686017795041e-2L,
    9.11957095601542374661171880798991852e-4L,  -1.00871998310804763732422614971005511e-5L,
    6.92872628940228391310663794301181521e-8L,  -3.24202190906318971113290647911606047e-10L,
    1.09971352952148435713167348627800104e-12L, -2.82805966214232910779799478683447854e-15L,
    5.70318186568587482366342449485813780e-18L, -9.26058465419917257875520067542202014e-21L,
    1.23671794926159455065392323595685983e-23L, -1.38224322885612933785736980255089197e-26L,
    1.31192386050722293293642808418085103e-29L, -1.07056491604397896949617769111411648e-32L,
};
inline constexpr std::array sine_odd_terms{
    2.21441469079183123507940495030346849e-1L,  -6.94132779567433602078319785904332118e-3L,
    1.02571757979383354550133751279138315e-4L,  -8.81370049741820319110600653490018703e-7L,
    4.95065138900842282011032654759032928e-9L,  -1.95955954560279877499614451991098309e-11L,
    5.75982588644227977564798556893069339e-14L, -1.30683749852159573670483217409342981e-16L,
    2.35787394183060260703867877508801320e-19L, -3.46385238556236011768063091357480963e-22L,
    4.22349036836904736122403884735097503e-25L, -4.34275025715780289682757000347517143e-28L,
    3.81644645308698753486613477240946174e-31L, -2.89951090753744657408391646796112456e-34L,
};

/// `float` gets these, with the fourth term folded into the others by a Chebyshev polynomial.
inline constexpr std::array short_sine_odd_terms = [] {
  const auto term = [](std::size_t n) { return static_cast<double>(sine_odd_terms[n]); };
  return std::array{term(0) + term(3) / 32, term(1) - term(3) * 9 / 16, term(2) + term(3) * 3 / 2};
}();

/// Enough terms for 24, 53, 64 and 113 bits of mantissa.
template <std::floating_point T>
inline constexpr std::size_t sine_term_count = std::numeric_limits<T>::digits <= 24   ? 4
                                               : std::numeric_limits<T>::digits <= 53 ? 8
                                               : std::numeric_limits<T>::digits <= 64 ? 9
                                                                                      : 14;

/// The polynomial in `z` with the first `Count` of `Terms`, by Horner's rule.
template <const auto& Terms, std::size_t Count, std::size_t First = 0, Sample V>
STEREOFIELD_INLINE constexpr V polynomial(const V& z) noexcept {
  constexpr auto term = static_cast<LaneOf<V>>(Terms[First]);
  if constexpr (First + 1 == Count) {
    return splat<V>(term);
  } else {
    return splat<V>(term) + z * polynomial<Terms, Count, First + 1>(z);
  }
}

template <const auto& Terms, Sample V>
STEREOFIELD_INLINE constexpr V sine_polynomial(const V& z) noexcept {
  return polynomial<Terms, minimum(sine_term_count<LaneOf<V>>, Terms.size())>(z);
}

/// Splits 1 into a left and a right share, such that right - left = `difference`.
template <Sample V>
STEREOFIELD_INLINE constexpr Frame<V> shares_apart(const V& difference) noexcept {
  const V half = splat<V>(one_half<V>);
  const V offset = difference * half;
  return {half - offset, half + offset};
}

/// sin(pi x/2) of two shares that add up to 1, so also the cosine and sine of the right one.
/// Within 1 epsilon, exact at 0 and 1, never negative, and swapping the shares swaps the results.
/// `difference` is right minus left.
template <Sample V>
STEREOFIELD_INLINE constexpr Frame<V> quarter_sine(const Frame<V>& shares,
                                                   const V& difference) noexcept {
  const V z = difference * difference;
  const V even = sine_polynomial<sine_even_terms>(z);
  V odd = difference;
  if constexpr (std::same_as<LaneOf<V>, float>) {
    odd = odd * sine_polynomial<short_sine_odd_terms>(z);
  } else {
    odd = odd * sine_polynomial<sine_odd_terms>(z);
  }
  const V bulge = shares.left * shares.right;
  return {shares.left + bulge * (even - odd), shares.right + bulge * (even + odd)};
}

/// The constant-power gains of a pan from -1 to 1.
template <Sample V>
STEREOFIELD_INLINE constexpr Frame<V> pan_sines(const V& pan) noexcept {
  return detail::quarter_sine(detail::shares_apart(pan), pan);
}

STEREOFIELD_DETAIL_BEGIN
template <Sample V>
struct CosineSine {
  V cosine;
  V sine;
};
STEREOFIELD_DETAIL_END

/// The cosine and sine of an angle from 0 to 1 in quarter turns. They have the same bits
/// everywhere, which libm does not promise.
template <Sample V>
STEREOFIELD_INLINE constexpr CosineSine<V> cosine_sine(const V& quarter_turns) noexcept {
  const V rest = splat<V>(1) - quarter_turns;
  const Frame<V> sines = detail::quarter_sine<V>({rest, quarter_turns}, quarter_turns - rest);
  return {sines.left, sines.right};
}

/// 1 or -1, without a comparison. From -2^-100 to 2^-100 it is a line through 0.
template <Sample V>
STEREOFIELD_INLINE constexpr V sign_of(const V& x) noexcept {
  return detail::limited<V>(x * splat<V>(static_cast<LaneOf<V>>(0x1p100F)), 1);
}

/// The cosine and sine of an angle from -180 to 180 degrees. Its reduction to one quadrant is
/// exact.
template <Sample V>
STEREOFIELD_INLINE constexpr CosineSine<V> cosine_sine_of_degrees(const V& angle) noexcept {
  const V size = detail::maximum<V>(angle, splat<V>(0) - angle);
  const V folded = detail::minimum<V>(size, splat<V>(180) - size);
  // At 90 degrees the product rounds to 1. The limit keeps it from being fused, and so unrounded.
  const CosineSine<V> quarter =
      detail::cosine_sine(at_most_one<V>(folded * splat<V>(LaneOf<V>{1} / 90)));
  return {quarter.cosine * sign_of<V>(splat<V>(90) - size), quarter.sine * sign_of<V>(angle)};
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
