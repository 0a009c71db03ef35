#pragma once

// One type per instruction set. `run` compiles a loop for it, under a symbol of its own.

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "../config.hpp"
#include "portable_pack.hpp"

#if defined(STEREOFIELD_DETAIL_VECTORS)
#include "vector_targets.hpp"
#elif defined(STEREOFIELD_DETAIL_INTRINSICS)
#include "neon_intrinsics.hpp"
#include "x86_intrinsics.hpp"
#endif

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The largest struct that a call takes in registers.
#if defined(_WIN64) && defined(STEREOFIELD_DETAIL_X86)
inline constexpr std::size_t register_argument_bytes = sizeof(void*);
#else
inline constexpr std::size_t register_argument_bytes = 2 * sizeof(void*);
#endif

/// An argument goes in registers if it fits, and else stays where it is. A copy on the stack would
/// queue behind the previous block's stores, and the loop would wait for it.
template <class Argument>
struct Passing {
  using Type =
      std::conditional_t<sizeof(Argument) <= register_argument_bytes, Argument, const Argument&>;
};

/// The type of a parameter of a function that is not inlined.
template <class Argument>
using Passed = typename Passing<Argument>::Type;

template <class Parameter>
concept Repacked = requires(const Parameter& parameter) { parameter.argument(); };

/// The argument that a `Passed` parameter holds.
template <class Parameter>
STEREOFIELD_INLINE decltype(auto) received(const Parameter& parameter) noexcept {
  if constexpr (Repacked<Parameter>) {
    return parameter.argument();
  } else {
    return parameter;
  }
}

/// GCC passes each member of a small struct in its own register if it is taken by reference. Taken
/// by value, the members would be packed together and unpacked again.
template <class Loop>
#if defined(__GNUC__) && !defined(__clang__)
using PassedLoop = const Loop&;
#else
using PassedLoop = Passed<Loop>;
#endif

template <std::size_t Bytes>
struct PortableTarget {
  static constexpr const char* name = "portable";

  template <std::floating_point T>
  using Pack = PortablePack<T, (Bytes / sizeof(T) > 1 ? Bytes / sizeof(T) : 1)>;

  template <class Loop, std::floating_point T, class... Arguments>
  STEREOFIELD_NOINLINE static auto run(PassedLoop<Loop> loop, std::size_t count,
                                       Passed<Arguments>... arguments) noexcept {
    return loop.template run<Pack<T>>(count, received(arguments)...);
  }
};

using OneLane = PortableTarget<0>;
using Portable = PortableTarget<16>;

/// Clears the upper halves of the registers when a loop returns, where the compiler does not.
template <class Registers>
struct ZeroUpperOnExit {
  STEREOFIELD_INLINE ~ZeroUpperOnExit() { Registers::zero_upper(); }
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define STEREOFIELD_DETAIL_TARGET(Name, label, attributes) \
  struct Name { \
    static constexpr const char* name = label; \
\
    template <std::floating_point T> \
    using Pack = Name##Registers::Pack<T>; \
\
    template <class Loop, std::floating_point T, class... Arguments> \
    attributes STEREOFIELD_DETAIL_FLATTEN STEREOFIELD_NOINLINE static auto \
    run(PassedLoop<Loop> loop, std::size_t count, Passed<Arguments>... arguments) noexcept { \
      const ZeroUpperOnExit<Name##Registers> on_exit{}; \
      return loop.template run<Pack<T>>(count, received(arguments)...); \
    } \
  }
// NOLINTEND(bugprone-macro-parentheses)

#if defined(STEREOFIELD_DETAIL_X86)
STEREOFIELD_DETAIL_TARGET(Sse2, "sse2", STEREOFIELD_DETAIL_USING("sse2"));
#if STEREOFIELD_DETAIL_WIDEST >= 256
STEREOFIELD_DETAIL_TARGET(Avx2, "avx2", STEREOFIELD_DETAIL_USING("avx2"));
#endif
#if STEREOFIELD_DETAIL_WIDEST >= 512
STEREOFIELD_DETAIL_TARGET(Avx512, "avx512", STEREOFIELD_DETAIL_USING(STEREOFIELD_DETAIL_AVX512));
#endif
using Baseline = Sse2;
#elif defined(STEREOFIELD_DETAIL_NEON)
STEREOFIELD_DETAIL_TARGET(Neon, "neon", );
using Baseline = Neon;
#elif defined(STEREOFIELD_DETAIL_WASM)
STEREOFIELD_DETAIL_TARGET(Wasm, "wasm", );
using Baseline = Wasm;
#elif defined(STEREOFIELD_DETAIL_MICROCONTROLLER)
// A microcontroller has no vectors for the compiler to find, and little flash for unrolled lanes.
using Baseline = OneLane;
#else
using Baseline = Portable;
#endif

#undef STEREOFIELD_DETAIL_TARGET

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
