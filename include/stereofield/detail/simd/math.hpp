#pragma once

// Small functions that take plain numbers and packs alike. They stand in for the standard ones,
// which take no packs, clash with <windows.h>, and are shared between files with different flags.

#include <concepts>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "../../frame.hpp"
#include "../config.hpp"
#include "float_bits.hpp"
#include "portable_pack.hpp"
#include "sample.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// These are constants because an unoptimized build would call the `numeric_limits` functions, and
/// the linker might pick a copy that was built for another instruction set.
template <std::floating_point T>
inline constexpr T epsilon_of = std::numeric_limits<T>::epsilon();
template <std::floating_point T>
inline constexpr T largest_of = -std::numeric_limits<T>::lowest();

/// A pack of each channel.
template <class P>
using Stereo = Frame<P>;

/// A fixed-size array. It replaces `std::array`, whose members are function calls at -O0.
template <class P, std::size_t Count>
struct Array {
  P at[Count]; // NOLINT(*-avoid-c-arrays)

  STEREOFIELD_INLINE constexpr P& operator[](std::size_t n) noexcept { return at[n]; }
  STEREOFIELD_INLINE constexpr const P& operator[](std::size_t n) const noexcept { return at[n]; }
};

template <class Number>
  requires std::is_arithmetic_v<Number>
STEREOFIELD_INLINE constexpr Number select_less(Number a, Number b, Number then,
                                                Number otherwise) noexcept {
  return a < b ? then : otherwise;
}

template <class P>
STEREOFIELD_INLINE constexpr P clamp(const P& value, const std::type_identity_t<P>& low,
                                     const std::type_identity_t<P>& high) noexcept {
  return minimum(maximum(value, low), high);
}

/// The whole part of a number, for callers that convert it back. On x86, Clang would do both
/// conversions on an entire register, and a host may trap on what its other lanes happen to hold.
/// So the integer is hidden from the optimizer.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr int truncated(T value) noexcept {
  auto whole = static_cast<int>(value); // NOLINT(misc-const-correctness): the asm may change it
#if defined(__clang__) && (defined(__x86_64__) || defined(__i386__))
  if (!__builtin_is_constant_evaluated()) {
    __asm__("" : "+r"(whole));
  }
#endif
  return whole;
}

/// `value`, negated where `sign` is below zero.
template <class P>
STEREOFIELD_INLINE constexpr P flip_sign(const P& value,
                                         const std::type_identity_t<P>& sign) noexcept {
  return select_less(sign, P{}, -value, value);
}

/// `flip_sign`, but of either sign where `sign` is 0, which lets the SIMD packs do it without a
/// comparison. Unlike a product, it keeps the other bits of a NaN or a subnormal.
template <class T, std::size_t Lanes>
STEREOFIELD_INLINE constexpr auto times_sign(const PortablePack<T, Lanes>& value,
                                             const PortablePack<T, Lanes>& sign) noexcept {
  return flip_sign(value, sign);
}

template <std::floating_point T>
STEREOFIELD_INLINE constexpr T magnitude(T value) noexcept {
  return without_sign(value);
}

/// `value`, or 0 if its magnitude is below `limit`.
template <class P, std::floating_point Limit>
STEREOFIELD_INLINE P zero_below(const P& value, Limit limit) noexcept {
  if constexpr (std::floating_point<P>) {
    return zero_below(Scalar<P>(value), limit).value();
  } else {
    return select_less(magnitude(value), P(static_cast<typename P::Sample>(limit)), P{}, value);
  }
}

/// These two wrap around on purpose.
STEREOFIELD_DETAIL_WRAPS STEREOFIELD_INLINE std::size_t wrapping_sum(std::size_t a,
                                                                     std::size_t b) noexcept {
  return a + b;
}
STEREOFIELD_DETAIL_WRAPS STEREOFIELD_INLINE std::size_t
wrapping_difference(std::size_t a, std::size_t b) noexcept {
  return a - b;
}

/// The quotient if it `is_valid`, and otherwise 0. Clang would divide before the test, and a host
/// may trap a division by zero. So an invalid divisor is first replaced by 1, through a volatile
/// that Clang cannot optimize away.
template <std::floating_point T>
STEREOFIELD_INLINE T quotient_if(bool is_valid, T dividend, T divisor) noexcept {
  const volatile T safe_divisor = is_valid ? divisor : 1;
  const T quotient = dividend / safe_divisor;
  return is_valid ? quotient : 0;
}

/// State below this (-400 dB) becomes zero, long before it could turn subnormal and slow.
template <std::floating_point T>
inline constexpr T negligible = static_cast<T>(1e-20L);

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
