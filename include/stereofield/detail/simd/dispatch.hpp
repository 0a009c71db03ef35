#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../config.hpp"
#include "cpu.hpp"
#include "targets.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Target, std::floating_point T>
inline constexpr std::size_t lanes_of = Target::template Pack<T>::lanes;

/// Whether the build has any target with more than one lane for the type.
template <std::floating_point T>
inline constexpr bool has_packs = !std::same_as<T, long double> && !std::same_as<Baseline, OneLane>;

/// A loop that seldom runs sets `baseline_only`, to be compiled only for the instruction set that
/// every CPU has. That gives the same bits as the wider ones.
template <class Loop>
concept BaselineOnly = Loop::baseline_only;

/// A loop with `whole_packs = true` runs on full packs whatever its count, so it needs no scalar
/// version.
template <class Loop>
concept WholePacks = Loop::whole_packs;

/// Calls `loop.run<Pack>(count, arguments...)` with the widest pack that the CPU has, that `count`
/// numbers fill, and that has at most `MostLanes`.
template <std::floating_point T, std::size_t MostLanes = SIZE_MAX, class Loop, class... Arguments>
STEREOFIELD_DETAIL_INLINE_FOR_SPEED auto dispatch(const Loop& loop, std::size_t count,
                                                  const Arguments&... arguments) noexcept {
  [[maybe_unused]] const std::size_t lanes = WholePacks<Loop> ? SIZE_MAX : count;
#if STEREOFIELD_DETAIL_WIDEST >= 256 || defined(STEREOFIELD_DETAIL_TESTING)
  [[maybe_unused]] const int level = simd_level();
#endif
#if STEREOFIELD_DETAIL_WIDEST >= 512
  if constexpr (has_packs<T> && !BaselineOnly<Loop> && 64 / sizeof(T) <= MostLanes) {
    if (level >= avx512_level && lanes >= lanes_of<Avx512, T>) {
      return Avx512::run<Loop, T, Arguments...>(loop, count, arguments...);
    }
  }
#endif
#if STEREOFIELD_DETAIL_WIDEST >= 256
  if constexpr (has_packs<T> && !BaselineOnly<Loop>) {
    if (level >= avx2_level && lanes >= lanes_of<Avx2, T>) [[likely]] {
      return Avx2::run<Loop, T, Arguments...>(loop, count, arguments...);
    }
  }
#endif
#ifdef STEREOFIELD_DETAIL_TESTING
  if constexpr (has_packs<T>) {
    if (level == portable_level && lanes >= lanes_of<Portable, T>) {
      return Portable::run<Loop, T, Arguments...>(loop, count, arguments...);
    }
  }
#endif
  if constexpr (!has_packs<T>) {
    return OneLane::run<Loop, T, Arguments...>(loop, count, arguments...);
  } else if constexpr (WholePacks<Loop>) {
    return Baseline::run<Loop, T, Arguments...>(loop, count, arguments...);
  } else {
    return lanes >= lanes_of<Baseline, T>
               ? Baseline::run<Loop, T, Arguments...>(loop, count, arguments...)
               : OneLane::run<Loop, T, Arguments...>(loop, count, arguments...);
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
