#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../config.hpp"
#include "cpu.hpp"
#include "targets.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Target, std::floating_point T>
inline constexpr std::size_t lanes_of = Target::template Pack<T>::lanes;

/// Whether the build has any target with more than one lane for the type.
template <std::floating_point T>
inline constexpr bool has_packs = !std::same_as<T, long double> && !std::same_as<Baseline, OneLane>;

/// A loop that seldom runs says so with `rare = true`. It is compiled only for the instruction set
/// that every processor has, which gives the same bits as the wider ones.
template <class Loop>
concept Rare = Loop::rare;

/// Calls `visit` with the widest target that the processor has and that `count` numbers fill.
template <std::floating_point T, bool BaselineOnly = false, class Visit>
STEREOFIELD_INLINE auto with_target(std::size_t count, const Visit& visit) noexcept {
  if constexpr (has_packs<T>) {
#if STEREOFIELD_DETAIL_WIDEST >= 256
    if constexpr (!BaselineOnly) {
      const int level = simd_level();
#if STEREOFIELD_DETAIL_WIDEST >= 512
      if (level >= avx512_level && count >= lanes_of<Avx512, T>) {
        return visit(Avx512{});
      }
#endif
      if (level >= avx2_level && count >= lanes_of<Avx2, T>) {
        return visit(Avx2{});
      }
    }
#endif
#ifdef STEREOFIELD_DETAIL_TESTING
    if (simd_level() == portable_level && count >= lanes_of<Portable, T>) {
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
STEREOFIELD_DETAIL_INLINE_FOR_SPEED auto dispatch(const Loop& loop, std::size_t count,
                                                  const Arguments&... arguments) noexcept {
  return with_target<T, Rare<Loop>>(
      count, [&]<class Target>(Target /*target*/) STEREOFIELD_INLINE_LAMBDA {
        return Target::template run<Loop, T, std::size_t, Arguments...>(loop, count, arguments...);
      });
}

/// This is `dispatch` for a loop that takes whole multiples of every pack, and so needs none of one
/// lane.
template <std::floating_point T, std::size_t MostLanes = SIZE_MAX, class Loop, class... Arguments>
STEREOFIELD_DETAIL_INLINE_FOR_SPEED void dispatch_whole(const Loop& loop, std::size_t count,
                                                        const Arguments&... arguments) noexcept {
  with_target<T>(MostLanes, [&]<class Target>(Target /*target*/) STEREOFIELD_INLINE_LAMBDA {
    if constexpr (lanes_of<Target, T> <= MostLanes &&
                  (!std::same_as<Target, OneLane> || !has_packs<T>)) {
      Target::template run<Loop, T, std::size_t, Arguments...>(loop, count, arguments...);
    }
  });
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
