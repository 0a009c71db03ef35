#pragma once

// What the compiler and its flags allow. Every macro here is internal.

#include "../version.hpp"

// GCC 10 gives the number of a draft under -std=c++20.
#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) <= 201703L
#error "stereofield needs C++20: compile with -std=c++20, or /std:c++20"
// Only a missing file makes GCC and Clang stop, before thousands of lines of further errors.
#include "stereofield needs C++20"
#endif

// A microcontroller is a Cortex-M, an Xtensa, a 32-bit RISC-V without a system, or what the user
// declares as one. It gets short passes, and so small buffers.
#if defined(STEREOFIELD_MICROCONTROLLER) || defined(__XTENSA__) || \
    (defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M') || \
    (defined(__riscv_xlen) && __riscv_xlen == 32 && !defined(__unix__))
#define STEREOFIELD_DETAIL_MICROCONTROLLER
#define STEREOFIELD_DETAIL_CHIP mcu
#else
#define STEREOFIELD_DETAIL_CHIP cpu
#endif

// On x86, formulas must be inlined into the function that carries an instruction set, at -O0 too.
// Elsewhere that would only bloat a debug build. A microcontroller lacks the flash for forced
// inlining at -Og, and no macro tells -Og from -O2, so there the optimizer decides. At -Os inlining
// is forced again, since each operation would otherwise be a call, and take five times as long.
#if defined(__GNUC__) || defined(__clang__)
#define STEREOFIELD_DETAIL_GNU
#if defined(__x86_64__) || defined(__i386__) || defined(__OPTIMIZE_SIZE__) || \
    (defined(__OPTIMIZE__) && !defined(STEREOFIELD_DETAIL_MICROCONTROLLER))
#define STEREOFIELD_INLINE_LAMBDA __attribute__((always_inline))
#else
#define STEREOFIELD_INLINE_LAMBDA
#endif
#define STEREOFIELD_INLINE STEREOFIELD_INLINE_LAMBDA inline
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

// Without an optimizer, each inlined call keeps stack of its own. So what is inlined only for speed
// stays a call there.
#if defined(STEREOFIELD_DETAIL_GNU) && !defined(__OPTIMIZE__)
#define STEREOFIELD_DETAIL_INLINE_FOR_SPEED inline
#else
#define STEREOFIELD_DETAIL_INLINE_FOR_SPEED STEREOFIELD_INLINE
#endif

// GCC and Clang allow an instruction set only in a function that names it, and force-inline such a
// function only into another. So each loop is flattened instead. MSVC allows any set anywhere.
#ifdef STEREOFIELD_DETAIL_GNU
#define STEREOFIELD_DETAIL_USING(feature) __attribute__((target(feature)))
#define STEREOFIELD_DETAIL_FLATTEN __attribute__((flatten))
#define STEREOFIELD_DETAIL_INTRINSIC
#else
#define STEREOFIELD_DETAIL_USING(feature)
#define STEREOFIELD_DETAIL_FLATTEN
#define STEREOFIELD_DETAIL_INTRINSIC STEREOFIELD_INLINE
#endif

// These releases alone know 64-byte registers as a feature of their own, which `zig c++` turns off.
// Apple's numbers are not Clang's.
#if defined(__clang__) \
    ? !defined(__apple_build_version__) && __clang_major__ >= 18 && __clang_major__ <= 21 \
    : defined(__GNUC__) && __GNUC__ >= 14 && __GNUC__ <= 15
#define STEREOFIELD_DETAIL_AVX512 "avx512f,evex512"
#else
#define STEREOFIELD_DETAIL_AVX512 "avx512f"
#endif

// Short loops over packs are unrolled, so that the packs end up in registers. nvcc poses as GCC,
// but warns of its pragmas.
#if defined(STEREOFIELD_DETAIL_GNU) && !defined(__NVCC__)
#define STEREOFIELD_DETAIL_UNROLL _Pragma("GCC unroll 12")
#define STEREOFIELD_DETAIL_UNROLL_TWICE _Pragma("GCC unroll 2")
#else
#define STEREOFIELD_DETAIL_UNROLL
#define STEREOFIELD_DETAIL_UNROLL_TWICE
#endif

// The library compares floating-point numbers exactly on purpose. These keep it quiet in projects
// that use -Wfloat-equal.
#ifdef STEREOFIELD_DETAIL_GNU
#define STEREOFIELD_DETAIL_BEGIN_EXACT \
  _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wfloat-equal\"")
#define STEREOFIELD_DETAIL_END_EXACT _Pragma("GCC diagnostic pop")
#else
#define STEREOFIELD_DETAIL_BEGIN_EXACT
#define STEREOFIELD_DETAIL_END_EXACT
#endif

// This marks a function whose unsigned arithmetic is meant to wrap, for `-fsanitize=integer`.
#ifdef __clang__
#define STEREOFIELD_DETAIL_WRAPS __attribute__((no_sanitize("unsigned-integer-overflow")))
#else
#define STEREOFIELD_DETAIL_WRAPS
#endif

// This marks a parameter that the result points into, so that the compiler warns of a temporary.
#if defined(__has_cpp_attribute) && !defined(__NVCC__)
#if __has_cpp_attribute(clang::lifetimebound)
#define STEREOFIELD_DETAIL_LIFETIMEBOUND [[clang::lifetimebound]]
#elif __has_cpp_attribute(msvc::lifetimebound)
#define STEREOFIELD_DETAIL_LIFETIMEBOUND [[msvc::lifetimebound]]
#endif
#endif
#ifndef STEREOFIELD_DETAIL_LIFETIMEBOUND
#define STEREOFIELD_DETAIL_LIFETIMEBOUND
#endif

// Any flag that lets the compiler change a result counts as fast-math. Before release 12, GCC
// reveals the lesser flags only by setting __GCC_IEC_559 to 0. On small processors that is always
// 0, so it is not used there.
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__) || \
    (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0 && __GNUC__ < 12 && \
     (defined(__SSE2_MATH__) || defined(__aarch64__)))
#define STEREOFIELD_DETAIL_FAST_MATH
#define STEREOFIELD_DETAIL_MATH fastmath
#else
#define STEREOFIELD_DETAIL_MATH exact
#endif

// The code of each header stands between these two, which leave the user's own code as it was.
// Clang has no macro for the lesser fast-math flags, so they are turned off here, on the processors
// where it can do that. MSVC would warn of the padding in every type that holds a vector or a
// `Scratch`.
#if defined(__clang__) && !defined(STEREOFIELD_DETAIL_FAST_MATH) && !defined(__NVCC__)
#define STEREOFIELD_DETAIL_IF_KNOWN(pragma) \
  _Pragma("clang diagnostic push") _Pragma("clang diagnostic ignored \"-Wignored-pragmas\"") \
      _Pragma(#pragma) _Pragma("clang diagnostic pop")
#define STEREOFIELD_DETAIL_BEGIN STEREOFIELD_DETAIL_IF_KNOWN(float_control(precise, on, push))
#define STEREOFIELD_DETAIL_END STEREOFIELD_DETAIL_IF_KNOWN(float_control(pop))
#elif defined(_MSC_VER) && !defined(__clang__)
#define STEREOFIELD_DETAIL_BEGIN __pragma(warning(push)) __pragma(warning(disable : 4324))
#define STEREOFIELD_DETAIL_END __pragma(warning(pop))
#else
#define STEREOFIELD_DETAIL_BEGIN
#define STEREOFIELD_DETAIL_END
#endif

// A product must not be fused with an addition, or the bits would depend on the processor. GCC says
// when it could fuse. Clang does not, so it is trusted only where there is no such instruction.
// MSVC fuses by default before 2022, and has no inline assembly with which to prevent it. Under
// fast-math the same fence keeps a compensated sum from being simplified.
#if defined(STEREOFIELD_DETAIL_AS_MSVC) || \
    (defined(_MSC_VER) && !defined(__clang__) && \
     (_MSC_VER < 1930 || defined(_M_FP_CONTRACT) || defined(_M_FP_FAST)))
#define STEREOFIELD_DETAIL_FENCE_BY_VOLATILE
#elif defined(STEREOFIELD_DETAIL_FAST_MATH) || defined(__FP_FAST_FMAF) || \
    defined(__FP_FAST_FMA) || \
    (defined(__clang__) && !defined(__wasm__) && \
     (!defined(__SSE2__) || defined(__FMA__) || defined(__FMA4__) || defined(__AVX512F__)))
#define STEREOFIELD_DETAIL_FENCE_BY_ASSEMBLY
#endif

// x87 rounds twice, so a single frame would not match a vector's lane.
#if defined(__FLT_EVAL_METHOD__) && __FLT_EVAL_METHOD__ == 2
#define STEREOFIELD_DETAIL_X87
#endif

#if defined(STEREOFIELD_NO_SIMD) || defined(STEREOFIELD_DETAIL_X87) || defined(_M_ARM64EC) || \
    !(defined(STEREOFIELD_DETAIL_GNU) || defined(_MSC_VER))
#elif defined(__wasm__) // first, since Emscripten's -msse2 defines __SSE2__ too
#ifdef __wasm_simd128__
#define STEREOFIELD_DETAIL_WASM
#endif
#elif defined(__SSE2__) || defined(_M_X64) || (defined(_M_IX86_FP) && _M_IX86_FP == 2)
#define STEREOFIELD_DETAIL_X86
#elif (defined(__aarch64__) && defined(__ARM_NEON)) || defined(_M_ARM64)
#define STEREOFIELD_DETAIL_NEON
#endif

// GCC and Clang get vector extensions, since <immintrin.h> would triple the cost of an include.
// They can be given the intrinsics that MSVC gets, to test those.
#if !defined(STEREOFIELD_DETAIL_X86) && !defined(STEREOFIELD_DETAIL_NEON) && \
    !defined(STEREOFIELD_DETAIL_WASM)
#define STEREOFIELD_DETAIL_PATH portable
#elif (defined(_MSC_VER) || defined(STEREOFIELD_DETAIL_AS_MSVC)) && \
    !defined(STEREOFIELD_DETAIL_WASM)
#define STEREOFIELD_DETAIL_INTRINSICS
#define STEREOFIELD_DETAIL_PATH intrinsics
#else
#define STEREOFIELD_DETAIL_VECTORS
#define STEREOFIELD_DETAIL_PATH vectors
#endif

// The widest x86 register, in bits. MinGW GCC does not align the stack for AVX. MSVC 19.38 can turn
// AVX2 intrinsics into AVX-512 instructions, which fault on a CPU without them.
#if !defined(STEREOFIELD_DETAIL_X86) || defined(STEREOFIELD_NO_AVX2) || \
    (defined(_MSC_VER) && !defined(__clang__) && _MSC_VER == 1938) || \
    (defined(__GNUC__) && !defined(__clang__) && (defined(_WIN32) || defined(__CYGWIN__)))
#define STEREOFIELD_DETAIL_WIDEST 128
#elif defined(STEREOFIELD_NO_AVX512)
#define STEREOFIELD_DETAIL_WIDEST 256
#else
#define STEREOFIELD_DETAIL_WIDEST 512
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

// All code lives in an inline namespace named after the release and the flags. The linker keeps one
// copy of each inline function, and would otherwise hand a caller that of another release, or one
// built with -mavx2 or fast-math.
#define STEREOFIELD_DETAIL_PASTE(major, minor, patch, path, widest, flags, math, chip) \
  v##major##_##minor##_##patch##_##path##widest##_##flags##_##math##_##chip
#define STEREOFIELD_DETAIL_JOIN(a, b, c, d, e, f, g, h) \
  STEREOFIELD_DETAIL_PASTE(a, b, c, d, e, f, g, h)
#define STEREOFIELD_ABI \
  STEREOFIELD_DETAIL_JOIN(STEREOFIELD_VERSION_MAJOR, STEREOFIELD_VERSION_MINOR, \
                          STEREOFIELD_VERSION_PATCH, STEREOFIELD_DETAIL_PATH, \
                          STEREOFIELD_DETAIL_WIDEST, STEREOFIELD_DETAIL_FLAGS, \
                          STEREOFIELD_DETAIL_MATH, STEREOFIELD_DETAIL_CHIP)
