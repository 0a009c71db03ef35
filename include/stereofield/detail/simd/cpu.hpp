#pragma once

// Which x86 level the processor and the system support. The compiler's own test needs a run-time
// library that some macOS and clang-cl links lack.

#include <cstdint>

#include "../config.hpp"

#if defined(STEREOFIELD_DETAIL_X86) && defined(_WIN32) && \
    defined(STEREOFIELD_DETAIL_INTRINSICS) && !(defined(__clang__) && defined(_MSC_VER))
#define STEREOFIELD_DETAIL_CPUID_INTRINSIC
#include <intrin.h>
#endif

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

enum SimdLevel : int { unknown_level, portable_level, baseline_level, avx2_level, avx512_level };

struct X86Features {
  std::uint32_t basic = 0;    ///< ECX of CPUID leaf 1
  std::uint32_t extended = 0; ///< EBX of CPUID leaf 7
  std::uint32_t saved = 0;    ///< XCR0: the registers that the system saves

  [[nodiscard]] constexpr bool has_xcr0() const noexcept { return (basic >> 27U & 1U) != 0; }

  /// `saves_on_demand` is for macOS, which shows AVX-512 in XCR0 only once a thread has used it.
  [[nodiscard]] constexpr SimdLevel level(bool saves_on_demand) const noexcept {
    const bool avx2 =
        (basic >> 28U & 1U) != 0 && (extended >> 5U & 1U) != 0 && (saved & 0x06U) == 0x06U;
    const bool avx512 =
        (extended >> 16U & 1U) != 0 && (saves_on_demand || (saved & 0xE0U) == 0xE0U);
    return !avx2 ? baseline_level : avx512 ? avx512_level : avx2_level;
  }
};

#ifdef STEREOFIELD_DETAIL_X86

struct Cpuid {
  std::uint32_t a;
  std::uint32_t b;
  std::uint32_t c;
  std::uint32_t d;
};

#ifdef STEREOFIELD_DETAIL_CPUID_INTRINSIC
inline Cpuid cpuid(int leaf) noexcept {
  int r[4]{}; // NOLINT(*-avoid-c-arrays)
  __cpuidex(r, leaf, 0);
  return {static_cast<std::uint32_t>(r[0]), static_cast<std::uint32_t>(r[1]),
          static_cast<std::uint32_t>(r[2]), static_cast<std::uint32_t>(r[3])};
}

STEREOFIELD_DETAIL_USING("xsave") inline std::uint32_t xcr0() noexcept {
  return static_cast<std::uint32_t>(_xgetbv(0));
}
#else
inline Cpuid cpuid(int leaf) noexcept {
  Cpuid r{};
  __asm__("cpuid" : "=a"(r.a), "=b"(r.b), "=c"(r.c), "=d"(r.d) : "a"(leaf), "c"(0));
  return r;
}

inline std::uint32_t xcr0() noexcept {
  std::uint32_t low = 0;
  __asm__ __volatile__("xgetbv"
                       : "=a"(low)
                       : "c"(0)
                       : "edx"); // volatile: it faults where unsupported
  return low;
}
#endif

STEREOFIELD_NOINLINE inline SimdLevel detect_level() noexcept {
  X86Features features{cpuid(1).c, cpuid(0).a >= 7 ? cpuid(7).b : 0};
  features.saved = features.has_xcr0() ? xcr0() : 0;
#ifdef __APPLE__
  return features.level(true);
#else
  return features.level(false);
#endif
}

#else

inline SimdLevel detect_level() noexcept {
  return baseline_level;
}

#endif

// Threads that find it unknown all store the same value, so it needs no lock. Not a `std::atomic`,
// whose header is slow to compile and whose code the linker shares between instruction sets.
inline volatile int known_level = unknown_level;

/// Tests and benchmarks lower the level with this.
inline void set_level(SimdLevel level) noexcept {
#ifdef STEREOFIELD_DETAIL_GNU
  __atomic_store_n(&known_level, level, __ATOMIC_RELAXED);
#else
  known_level = level;
#endif
}

/// The instruction set that was detected. Before the detection, loops run on the baseline, with the
/// same bits.
STEREOFIELD_INLINE int simd_level() noexcept {
#ifdef STEREOFIELD_DETAIL_GNU
  return __atomic_load_n(&known_level, __ATOMIC_RELAXED);
#else
  return known_level;
#endif
}

/// A build with one instruction set has nothing to detect.
STEREOFIELD_INLINE bool is_level_unknown() noexcept {
  return STEREOFIELD_DETAIL_WIDEST >= 256 && simd_level() == unknown_level;
}

STEREOFIELD_INLINE void learn_simd_level() noexcept {
  if (is_level_unknown()) [[unlikely]] {
    set_level(detect_level());
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
