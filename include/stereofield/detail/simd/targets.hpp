#pragma once

// One type per instruction set. `run` compiles a loop for it, under a symbol of its own. The other
// members are what vector extensions cannot say well.

#include <concepts>
#include <cstddef>

#include "../config.hpp"
#include "portable_pack.hpp"

#if defined(STEREOFIELD_DETAIL_X86) || defined(STEREOFIELD_DETAIL_NEON) || \
    defined(STEREOFIELD_DETAIL_WASM)
#include "vector_pack.hpp"
#endif

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <std::size_t Bytes>
struct PortableTarget {
  static constexpr const char* name = "portable";

  template <std::floating_point T>
  using Pack = PortablePack<T, (Bytes / sizeof(T) > 1 ? Bytes / sizeof(T) : 1)>;

  template <class Loop, std::floating_point T, class... Arguments>
  STEREOFIELD_NOINLINE static auto run(const Loop& loop, Arguments... arguments) noexcept {
    return loop.template run<Pack<T>>(arguments...);
  }
};

using OneLane = PortableTarget<0>;
using Portable = PortableTarget<16>;

// An attribute cannot be a template argument, hence a macro.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define STEREOFIELD_DETAIL_TARGET(Name, label, width, attributes, constraint, root_float, \
                                  root_double) \
  struct Name { \
    static constexpr const char* name = label; \
    static constexpr std::size_t bytes = width; \
\
    template <std::floating_point T> \
    using Pack = VectorPack<T, Name>; \
\
    template <class Loop, std::floating_point T, class... Arguments> \
    attributes __attribute__((flatten, noinline)) static auto \
    run(const Loop& loop, Arguments... arguments) noexcept { \
      return loop.template run<Pack<T>>(arguments...); \
    } \
\
    template <class Vector, std::floating_point T> \
    attributes static void broadcast(Vector& vector, T value) noexcept { \
      vector = value - Vector{}; \
    } \
\
    template <class Vector> \
    attributes static void fence([[maybe_unused]] Vector& vector) noexcept { \
      constraint; \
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
// NOLINTEND(bugprone-macro-parentheses)

// Assembly rather than intrinsics: <immintrin.h> alone takes longer to compile than this library.
#if defined(STEREOFIELD_DETAIL_X86)

#define STEREOFIELD_DETAIL_X86_TARGET(Name, label, width, feature, registers, root) \
  STEREOFIELD_DETAIL_TARGET(Name, label, width, __attribute__((target(feature))), \
                            __asm__("" : registers(vector)), \
                            __asm__(root "ps %0, %0" : registers(vector)), \
                            __asm__(root "pd %0, %0" : registers(vector)))
#ifdef __AVX__
STEREOFIELD_DETAIL_X86_TARGET(Sse2, "sse2", 16, "sse2", "+x", "vsqrt");
#else
STEREOFIELD_DETAIL_X86_TARGET(Sse2, "sse2", 16, "sse2", "+x", "sqrt");
#endif
STEREOFIELD_DETAIL_X86_TARGET(Avx2, "avx2", 32, "avx2", "+x", "vsqrt");
STEREOFIELD_DETAIL_X86_TARGET(Avx512, "avx512", 64, "avx512f", "+v", "vsqrt");
#undef STEREOFIELD_DETAIL_X86_TARGET
using Baseline = Sse2;

#elif defined(STEREOFIELD_DETAIL_NEON)

STEREOFIELD_DETAIL_TARGET(Neon, "neon", 16, , __asm__("" : "+w"(vector)),
                          __asm__("fsqrt %0.4s, %0.4s" : "+w"(vector)),
                          __asm__("fsqrt %0.2d, %0.2d" : "+w"(vector)));
using Baseline = Neon;

#elif defined(STEREOFIELD_DETAIL_WASM)

// WebAssembly SIMD has no fused multiply-add to guard against.
STEREOFIELD_DETAIL_TARGET(Wasm, "wasm", 16, , , vector = __builtin_wasm_sqrt_f32x4(vector),
                          vector = __builtin_wasm_sqrt_f64x2(vector));
using Baseline = Wasm;

#else

using Baseline = Portable;

#endif

#undef STEREOFIELD_DETAIL_TARGET

} // namespace stereofield::inline STEREOFIELD_ABI::detail
