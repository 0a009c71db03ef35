#pragma once

#include <cstdint>

#include "../config.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

STEREOFIELD_INLINE std::uintptr_t address_of(const void* memory) noexcept {
  return reinterpret_cast<std::uintptr_t>(memory);
}

/// The same pointer. GCC likes to carry two neighboring pointers in one vector and unpack them
/// through the stack, behind the previous block's stores. That costs a quarter of the time.
template <class T>
STEREOFIELD_INLINE T* in_register(T* pointer) noexcept {
#if defined(STEREOFIELD_DETAIL_X86) && defined(__GNUC__) && !defined(__clang__)
  __asm__("" : "+r"(pointer));
#endif
  return pointer;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
