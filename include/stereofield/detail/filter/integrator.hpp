#pragma once

#include <concepts>

#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Rounds a vanishing number to a multiple of an ulp of `negligible`, or to +0. Its products with
/// coefficients then cannot be subnormal.
template <class P>
STEREOFIELD_INLINE P flush_tiny(const P& value) noexcept {
  constexpr auto offset = negligible<typename P::Sample>;
  return opaque(value + offset) - offset;
}

/// One number of a filter's state. At a low cutoff each increment is far smaller than the state,
/// and in `float` rounding would lose most of it. So what is lost is carried over to the next
/// addition, as in Kahan summation. Wider types have precision to spare.
template <class P>
struct Integrator {
  P value;
  P carry;

  STEREOFIELD_INLINE Integrator() noexcept : value{}, carry{} {}
  STEREOFIELD_INLINE Integrator(const P& initial, const P& carried = P{}) noexcept
      : value(initial), carry(carried) {}

  /// Each step is hidden from the optimizer, which under fast-math would find the carry to be 0.
  STEREOFIELD_INLINE void add(const P& increment) noexcept {
    if constexpr (std::same_as<typename P::Sample, float>) {
      const P owed = opaque(increment + carry);
      const P sum = opaque(value + owed);
      carry = opaque(owed - opaque(sum - value));
      value = sum;
    } else {
      value = opaque(value + increment);
    }
  }

  /// Adds one frame's increment. In `float`, a tiny one is flushed first.
  STEREOFIELD_INLINE void rise(const P& increment) noexcept {
    add(std::same_as<typename P::Sample, float> ? opaque(flush_tiny(increment)) : increment);
  }

  /// Zeroes a state that has all but decayed, so that silence ends in exact zeros.
  STEREOFIELD_INLINE void flush() noexcept {
    using T = typename P::Sample;
    const P floor = static_cast<T>(std::same_as<T, float> ? 1e-15L : 1e-25L);
    carry = select_less(magnitude(value), floor, P{}, carry);
    value = select_less(magnitude(value), floor, P{}, value);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
