#pragma once

// What the compiler and its flags allow. Every macro here is internal.

// Formulas must be inlined into the function that carries an instruction set, at -O0 too.
#if defined(__GNUC__) || defined(__clang__)
#define STEREOFIELD_DETAIL_GNU
#define STEREOFIELD_INLINE_LAMBDA __attribute__((always_inline))
#define STEREOFIELD_INLINE __attribute__((always_inline)) inline
#define STEREOFIELD_NOINLINE __attribute__((noinline))
#elif defined(_MSC_VER)
#define STEREOFIELD_INLINE_LAMBDA
#define STEREOFIELD_INLINE __forceinline
#define STEREOFIELD_NOINLINE __declspec(noinline)
#else
#define STEREOFIELD_INLINE_LAMBDA
#define STEREOFIELD_INLINE inline
#define STEREOFIELD_NOINLINE
#endif

#if defined(STEREOFIELD_NO_SIMD) || defined(_MSC_VER) || !defined(STEREOFIELD_DETAIL_GNU)
#define STEREOFIELD_DETAIL_PATH portable
#elif defined(__SSE2__)
#define STEREOFIELD_DETAIL_X86
#define STEREOFIELD_DETAIL_PATH simd
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define STEREOFIELD_DETAIL_NEON
#define STEREOFIELD_DETAIL_PATH simd
#elif defined(__wasm_simd128__)
#define STEREOFIELD_DETAIL_WASM
#define STEREOFIELD_DETAIL_PATH simd
#else
#define STEREOFIELD_DETAIL_PATH portable
#endif

#if defined(__AVX512F__)
#define STEREOFIELD_DETAIL_FLAGS avx512
#elif defined(__AVX2__) && defined(__FMA__)
#define STEREOFIELD_DETAIL_FLAGS avx2fma
#elif defined(__AVX2__)
#define STEREOFIELD_DETAIL_FLAGS avx2
#elif defined(__AVX__)
#define STEREOFIELD_DETAIL_FLAGS avx
#elif defined(__SSE4_1__)
#define STEREOFIELD_DETAIL_FLAGS sse4
#else
#define STEREOFIELD_DETAIL_FLAGS base
#endif

#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#define STEREOFIELD_DETAIL_FAST_MATH
#define STEREOFIELD_DETAIL_MATH fastmath
#else
#define STEREOFIELD_DETAIL_MATH exact
#endif

// All code lives in an inline namespace named after the flags. The linker keeps one copy of each
// inline function, and would otherwise hand an -mavx2 or fast-math copy to a plain caller.
#define STEREOFIELD_DETAIL_PASTE(a, b, c) a##_##b##_##c
#define STEREOFIELD_DETAIL_JOIN(a, b, c) STEREOFIELD_DETAIL_PASTE(a, b, c)
#define STEREOFIELD_ABI \
  STEREOFIELD_DETAIL_JOIN(STEREOFIELD_DETAIL_PATH, STEREOFIELD_DETAIL_FLAGS, \
                          STEREOFIELD_DETAIL_MATH)
