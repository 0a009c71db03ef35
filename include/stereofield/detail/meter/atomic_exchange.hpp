#pragma once

#include <atomic>

#include "../config.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Whether the processor has an atomic exchange. Without one, the compiler calls a library function
/// that takes a lock, or that does not exist. The parameter puts off an assertion on this until the
/// class that needs it is used.
template <class User>
inline constexpr bool has_atomic_exchange = std::atomic<unsigned>::is_always_lock_free;

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
