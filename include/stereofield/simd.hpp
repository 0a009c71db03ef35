#pragma once

#include <cstddef>
#include <string_view>

#include "detail/simd/dispatch.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

/// A loop that tells on which instruction set it runs.
struct NameOfTarget {
  static constexpr bool whole_packs = true;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE static const char* run(std::size_t /*count*/) noexcept {
    if constexpr (P::lanes > 4) {
      return P::lanes == 16 ? "avx512" : "avx2";
    } else {
      return PortableLanes<P> ? Portable::name : Baseline::name;
    }
  }
};

} // namespace detail

/// The instruction set of `float` and `double` block calls: "portable", "sse2", "avx2", "avx512",
/// "neon" or "wasm". The text is null-terminated, so `.data()` suits C functions.
[[nodiscard]] inline std::string_view simd_name() noexcept {
  detail::learn_simd_level();
  return detail::dispatch<float>(detail::NameOfTarget{}, 0);
}

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
