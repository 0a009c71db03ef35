#pragma once

// The few operations that the formulas need beyond +, - and *, for every kind of `Sample`: plain
// numbers, the library's own packs, and the SIMD vectors of compilers and of other libraries.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "../../fwd.hpp"

#ifndef STEREOFIELD_DETAIL_GNU
#include <cmath> // GCC and Clang have built-in functions, which halve the time of an include
#endif

// This stands between a name and its arguments, where <windows.h> has a macro of that name.
#define STEREOFIELD_DETAIL_NO_MACRO

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A pack of the library's own, which `PortablePack` documents.
template <class V>
concept OwnPack = requires(const V& v) { select_less(v, v, v, v); } && std::is_class_v<V>;

/// A number in every lane.
template <Sample V>
STEREOFIELD_INLINE constexpr V splat(std::type_identity_t<LaneOf<V>> number) noexcept {
  if constexpr (BuiltInVector<V>) {
    return number - V{};
  } else {
    return V(number);
  }
}

template <class V>
inline constexpr auto one_half = static_cast<LaneOf<V>>(0.5);

/// These declarations hide the program's global functions, such as a `using std::min`. So the calls
/// below find only what belongs to the vector type. Were they deleted, GCC 11 would find nothing.
namespace lookup {

void min STEREOFIELD_DETAIL_NO_MACRO();
void max STEREOFIELD_DETAIL_NO_MACRO();
void fmin();
void fmax();
void sqrt();

/// The lesser of `a` and `b` in each lane, or else the greater. Numbers and packs give `b` if `a`
/// is NaN.
template <bool Lesser, class V>
STEREOFIELD_INLINE constexpr V extreme(const V& a, const V& b) noexcept {
  if constexpr (OwnPack<V>) {
    return V::template extreme<Lesser>(a, b);
  } else if constexpr (requires {
                         (V::min)(a, b);
                         (V::max)(a, b);
                       }) {
    return Lesser ? (V::min)(a, b) : (V::max)(a, b);
  } else if constexpr (requires { min STEREOFIELD_DETAIL_NO_MACRO(a, b); }) {
    return Lesser ? min STEREOFIELD_DETAIL_NO_MACRO(a, b) : max STEREOFIELD_DETAIL_NO_MACRO(a, b);
  } else if constexpr (requires {
                         fmin(a, b);
                         fmax(a, b);
                       }) {
    return Lesser ? fmin(a, b) : fmax(a, b);
  } else if constexpr (requires { a < b ? a : b; }) {
    return (Lesser ? a < b : b < a) ? a : b;
  } else {
    static_assert(sizeof(V) == 0, "This vector type needs a minimum and a maximum: static V::min "
                                  "and V::max, or min and max or fmin and fmax in its namespace.");
    return a;
  }
}

template <Sample V>
STEREOFIELD_INLINE constexpr V root(const V& x) noexcept {
  if constexpr (std::floating_point<V>) {
#ifdef STEREOFIELD_DETAIL_GNU
    if constexpr (std::same_as<V, float>) {
      return __builtin_sqrtf(x);
    } else if constexpr (std::same_as<V, double>) {
      return __builtin_sqrt(x);
    } else {
      return __builtin_sqrtl(x);
    }
#else
    return std::sqrt(x);
#endif
  } else if constexpr (BuiltInVector<V>) {
    V roots = x;
    for (std::size_t lane = 0; lane < sizeof(V) / sizeof(LaneOf<V>); ++lane) {
      roots[lane] = root<LaneOf<V>>(x[lane]);
    }
    return roots;
  } else if constexpr (OwnPack<V>) {
    return square_root(x);
  } else if constexpr (requires { sqrt(x); }) {
    return sqrt(x);
  } else {
    static_assert(sizeof(V) == 0, "This pan law takes a square root, so the vector type needs a "
                                  "sqrt in its namespace.");
    return x;
  }
}

} // namespace lookup

using lookup::root;

template <class V>
STEREOFIELD_INLINE constexpr V minimum(const V& a, const std::type_identity_t<V>& b) noexcept {
  return lookup::extreme<true>(a, b);
}

template <class V>
STEREOFIELD_INLINE constexpr V maximum(const V& a, const std::type_identity_t<V>& b) noexcept {
  return lookup::extreme<false>(a, b);
}

template <std::floating_point T>
using BitsOf = std::conditional_t<std::same_as<T, float>, std::int32_t, std::int64_t>;

/// Not `std::bit_cast`, whose header is slow to compile. GCC 10 cannot do it in a constant.
template <class To, class From>
STEREOFIELD_INLINE constexpr To cast_bits(From from) noexcept {
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 11
  To to{};
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
#else
  return __builtin_bit_cast(To, from);
#endif
}

template <std::floating_point T>
inline constexpr BitsOf<T> magnitude_mask =
    static_cast<BitsOf<T>>(std::same_as<T, float> ? 0x7fff'ffff : 0x7fff'ffff'ffff'ffff);

template <std::floating_point T>
inline constexpr BitsOf<T> infinity_bits =
    static_cast<BitsOf<T>>(std::same_as<T, float> ? 0x7f80'0000 : 0x7ff0'0000'0000'0000);

/// GCC compiles a clamp to constants as branches, and then does not vectorize the caller's loop. So
/// with GCC, the limit is built from the number's own bits. With Clang, that would take a third
/// longer than a plain clamp.
template <std::floating_point T>
#if defined(__GNUC__) && !defined(__clang__)
inline constexpr bool clamps_on_bits = !std::same_as<T, long double>;
#else
inline constexpr bool clamps_on_bits = false;
#endif

/// Clamps to the range from `-limit` to `limit`. A plain number that is NaN becomes 0.
template <Sample V>
STEREOFIELD_INLINE constexpr V limited(const V& x, LaneOf<V> limit) noexcept {
  if constexpr (!std::floating_point<V>) {
    return detail::minimum(detail::maximum(x, splat<V>(-limit)), splat<V>(limit));
  } else if constexpr (!clamps_on_bits<V>) {
    const V number = x >= x ? x : 0; // NOLINT(misc-redundant-expression): it is false for NaN
    return detail::minimum(detail::maximum(number, -limit), limit);
  } else {
    const auto bits = detail::cast_bits<BitsOf<V>>(x);
    const BitsOf<V> size = bits & magnitude_mask<V>;
    const BitsOf<V> nan_mask = (infinity_bits<V> - size) >> (8 * sizeof(V) - 1);
    if (__builtin_is_constant_evaluated() && nan_mask != 0) {
      return 0; // there, GCC 11 cannot compare NaN
    }
    const BitsOf<V> edge = (detail::cast_bits<BitsOf<V>>(limit) | (bits ^ size)) & ~nan_mask;
    return detail::cast_bits<V>(size) < limit ? x : detail::cast_bits<V>(edge);
  }
}

/// The lesser of 1 and a value that is not negative. Plain numbers avoid a branch, as above.
template <Sample V>
STEREOFIELD_INLINE constexpr V at_most_one(const V& x) noexcept {
  if constexpr (std::floating_point<V>) {
    return detail::limited(x, 1);
  } else {
    return detail::minimum(x, splat<V>(1));
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
