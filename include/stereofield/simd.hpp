#pragma once

#include <cstdint>
#include <string_view>

#include "detail/simd/dispatch.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// The instruction set of `float` and `double` block calls: "portable", "sse2", "avx2", "avx512",
/// "neon" or "wasm". The text is null-terminated, so `.data()` suits C functions.
[[nodiscard]] inline std::string_view simd_name() noexcept {
  detail::learn_simd_level();
  return detail::with_target<float>(SIZE_MAX,
                                    []<class Target>(Target /*target*/) { return Target::name; });
}

} // namespace stereofield::inline STEREOFIELD_ABI
