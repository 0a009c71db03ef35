#pragma once

// The instruction sets for `VectorPack`: what vector extensions cannot say well. Comparisons are
// here too. Outside a function for AVX-512, GCC gives them a mask that AVX-512 does not have, and
// since release 15 it then works them out lane by lane.

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../config.hpp"
#include "vector_pack.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

// An attribute cannot be a template argument, hence a macro. Its last argument is the body of
// `extreme`.
//
// NOLINTBEGIN(bugprone-macro-parentheses)
#define STEREOFIELD_DETAIL_REGISTERS(Name, width, attributes, constraint, conversion, extension, \
                                     root_float, root_double, ...) \
  struct Name { \
    static constexpr std::size_t bytes = width; \
\
    template <std::floating_point T> \
    using Pack = VectorPack<T, Name>; \
\
    STEREOFIELD_INLINE static void zero_upper() noexcept {} \
\
    template <class Vector, std::floating_point T> \
    attributes static void broadcast(Vector& vector, T value) noexcept { \
      vector = value - Vector{}; \
    } \
\
    template <class Vector, class Stored> \
    attributes static void widen(Vector& vector, const Stored& stored) noexcept { \
      conversion; \
    } \
\
    template <class Words, class Stored> \
    attributes static void sign_extend(Words& words, const Stored& stored) noexcept { \
      extension; \
    } \
\
    template <class Vector> \
    attributes static void fence([[maybe_unused]] Vector& vector) noexcept { \
      constraint; \
    } \
\
    template <class Vector, class Compared> \
    attributes static void select_less(Vector& chosen, const Compared& a, const Compared& b, \
                                       const Vector& then, const Vector& otherwise) noexcept { \
      chosen = a < b ? then : otherwise; \
    } \
\
    template <class Vector> \
    attributes static void replace_nan(Vector& vector, const Vector& fallback) noexcept { \
      vector = vector >= vector ? vector : fallback; \
    } \
\
    template <bool Lesser, class Vector> \
    attributes static void extreme(Vector& vector, const Vector& other) noexcept { \
      __VA_ARGS__ \
    } \
\
    template <class Vector> \
    attributes static void square_root(Vector& vector) noexcept { \
      if constexpr (sizeof(vector[0]) == sizeof(float)) { \
        root_float; \
      } else { \
        root_double; \
      } \
    } \
  }

#define STEREOFIELD_DETAIL_CONVERT_WORDS words = __builtin_convertvector(stored.vector, Words)

// Left to themselves, compilers would often spend a comparison and a selection on these.
#define STEREOFIELD_DETAIL_EXTREMES(min_float, min_double, max_float, max_double, ...) \
  if constexpr (sizeof(vector[0]) == sizeof(float) && Lesser) { \
    __asm__(min_float __VA_ARGS__); \
  } else if constexpr (sizeof(vector[0]) == sizeof(float)) { \
    __asm__(max_float __VA_ARGS__); \
  } else if constexpr (Lesser) { \
    __asm__(min_double __VA_ARGS__); \
  } else { \
    __asm__(max_double __VA_ARGS__); \
  }

#if defined(STEREOFIELD_DETAIL_X86)

// GCC would widen in halves. Clang does it well, and cannot pass two floats to assembly.
#ifdef __clang__
#define STEREOFIELD_DETAIL_EXTEND(kind) STEREOFIELD_DETAIL_CONVERT_WORDS
#define STEREOFIELD_DETAIL_WIDEN(kind, prefix) \
  vector = __builtin_convertvector(stored.vector, Vector)
#else
#define STEREOFIELD_DETAIL_EXTEND(kind) \
  if constexpr (bytes > 16) { \
    __asm__("vpmovsxwd {%1, %0|%0, %1}" : "=" kind(words) : "m"(stored)); \
  } else { \
    STEREOFIELD_DETAIL_CONVERT_WORDS; \
  }
#define STEREOFIELD_DETAIL_WIDEN(kind, prefix) \
  __asm__(prefix "cvtps2pd {%1, %0|%0, %1}" : "=" kind(vector) : "m"(stored))
#endif
#define STEREOFIELD_DETAIL_X86_REGISTERS(Name, width, feature, kind, prefix, operands) \
  STEREOFIELD_DETAIL_REGISTERS( \
      Name, width, STEREOFIELD_DETAIL_USING(feature), __asm__("" : "+" kind(vector)), \
      STEREOFIELD_DETAIL_WIDEN(kind, prefix), STEREOFIELD_DETAIL_EXTEND(kind), \
      __asm__(prefix "sqrtps %0, %0" : "+" kind(vector)), \
      __asm__(prefix "sqrtpd %0, %0" : "+" kind(vector)), \
      STEREOFIELD_DETAIL_EXTREMES(prefix "minps ", prefix "minpd ", prefix "maxps ", \
                                  prefix "maxpd ", operands : "+" kind(vector) : kind(other)))
// NOLINTEND(bugprone-macro-parentheses)

// NOLINTBEGIN(bugprone-branch-clone): the check does not read assembly
#ifdef __AVX__
STEREOFIELD_DETAIL_X86_REGISTERS(Sse2Registers, 16, "sse2", "x", "v", "{%1, %0, %0|%0, %0, %1}");
#else
STEREOFIELD_DETAIL_X86_REGISTERS(Sse2Registers, 16, "sse2", "x", "", "{%1, %0|%0, %1}");
#endif
STEREOFIELD_DETAIL_X86_REGISTERS(Avx2Registers, 32, "avx2", "x", "v", "{%1, %0, %0|%0, %0, %1}");
STEREOFIELD_DETAIL_X86_REGISTERS(Avx512Registers, 64, STEREOFIELD_DETAIL_AVX512, "v", "v",
                                 "{%1, %0, %0|%0, %0, %1}");
// NOLINTEND(bugprone-branch-clone)
#undef STEREOFIELD_DETAIL_X86_REGISTERS
#undef STEREOFIELD_DETAIL_WIDEN
#undef STEREOFIELD_DETAIL_EXTEND

#elif defined(STEREOFIELD_DETAIL_NEON)

STEREOFIELD_DETAIL_REGISTERS(
    NeonRegisters, 16, , __asm__("" : "+w"(vector)),
    __asm__("fcvtl %0.2d, %1.2s" : "=w"(vector) : "w"(stored.vector)),
    STEREOFIELD_DETAIL_CONVERT_WORDS, __asm__("fsqrt %0.4s, %0.4s" : "+w"(vector)),
    __asm__("fsqrt %0.2d, %0.2d" : "+w"(vector)),
    STEREOFIELD_DETAIL_EXTREMES("fminnm %0.4s, %1.4s, %2.4s", "fminnm %0.2d, %1.2d, %2.2d",
                                "fmaxnm %0.4s, %1.4s, %2.4s",
                                "fmaxnm %0.2d, %1.2d, %2.2d", : "=w"(vector) : "w"(vector),
                                "w"(other)));

#elif defined(STEREOFIELD_DETAIL_WASM)

/// Loads the two floats as an integer. V8 11 moves a vector load down to its widening, even past a
/// store to the same samples.
STEREOFIELD_INLINE VectorOf<double, 16>::Type
widen_pair(const Unaligned<float, 2>& stored) noexcept {
  auto pair = __builtin_bit_cast(BitsOf<double>, stored);
  __asm__("" : "+r"(pair));
  return __builtin_convertvector(__builtin_bit_cast(VectorOf<float, 8>::Type, pair),
                                 VectorOf<double, 16>::Type);
}

/// Loads the samples as one integer, for the same reason.
template <class Words, class Stored>
STEREOFIELD_INLINE Words extend_each(const Stored& stored) noexcept {
  auto bits =
      __builtin_bit_cast(BitsOf<std::conditional_t<sizeof stored == 4, float, double>>, stored);
  __asm__("" : "+r"(bits));
  return __builtin_convertvector(__builtin_bit_cast(Stored, bits).vector, Words);
}

// WebAssembly SIMD has no fused multiply-add to guard against.
STEREOFIELD_DETAIL_REGISTERS(WasmRegisters, 16, , , vector = widen_pair(stored),
                             words = extend_each<Words>(stored),
                             vector = __builtin_wasm_sqrt_f32x4(vector),
                             vector = __builtin_wasm_sqrt_f64x2(vector),
                             vector = (Lesser ? vector < other : other < vector) ? vector : other;);

#endif

#undef STEREOFIELD_DETAIL_REGISTERS
#undef STEREOFIELD_DETAIL_CONVERT_WORDS
#undef STEREOFIELD_DETAIL_EXTREMES

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
