#pragma once

#include <concepts>
#include <cstddef>

#include "../config.hpp"
#include "targets.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

enum class SimdLevel { portable, baseline, avx2, avx512 };

#ifdef STEREOFIELD_DETAIL_TESTING
/// Lets one test program run every instruction set that the machine has.
inline SimdLevel simd_limit = SimdLevel::avx512;
#else
inline constexpr SimdLevel simd_limit = SimdLevel::avx512;
#endif

template <class Target, std::floating_point T>
inline constexpr std::size_t lanes_of = Target::template Pack<T>::lanes;

/// Calls `visit` with the widest target that the processor has and that `count` numbers fill.
/// The compiler's run-time library holds the processor's features, so there is no state or lock.
template <std::floating_point T, class Visit>
STEREOFIELD_INLINE auto with_target(std::size_t count, const Visit& visit) noexcept {
  if constexpr (!std::same_as<T, long double>) {
// MinGW GCC does not align the stack for AVX.
#if defined(STEREOFIELD_DETAIL_X86) && \
    (defined(__clang__) || !(defined(_WIN32) || defined(__CYGWIN__)))
    if (simd_limit >= SimdLevel::avx512 && count >= lanes_of<Avx512, T> &&
        __builtin_cpu_supports("avx512f")) {
      return visit(Avx512{});
    }
    if (simd_limit >= SimdLevel::avx2 && count >= lanes_of<Avx2, T> &&
        __builtin_cpu_supports("avx2")) {
      return visit(Avx2{});
    }
#endif
#ifdef STEREOFIELD_DETAIL_TESTING
    if (simd_limit == SimdLevel::portable && count >= lanes_of<Portable, T>) {
      return visit(Portable{});
    }
#endif
    if (count >= lanes_of<Baseline, T>) {
      return visit(Baseline{});
    }
  }
  return visit(OneLane{});
}

/// Runs `loop.run<Pack>(count, arguments...)` with a pack of at most `count` lanes (one for 0).
template <std::floating_point T, class Loop, class... Arguments>
STEREOFIELD_INLINE auto dispatch(const Loop& loop, std::size_t count,
                                 const Arguments&... arguments) noexcept {
  return with_target<T>(count, [&]<class Target>(Target /*target*/) STEREOFIELD_INLINE_LAMBDA {
    return Target::template run<Loop, T>(loop, count, arguments...);
  });
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
