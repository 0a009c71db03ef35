#pragma once

// GCC carries two neighboring pointers in one vector, and unpacks them through the stack, where
// they wait behind the previous block's stores. That costs a third of a short formula's time. It
// does not pair a pointer with an integer, so a planar stream is passed as one pointer and one
// integer.

#include <concepts>
#include <cstdint>

#include "../simd/address.hpp"
#include "../simd/targets.hpp"
#include "streams.hpp"

#if defined(STEREOFIELD_DETAIL_X86) && defined(__GNUC__) && !defined(__clang__) && !defined(_WIN64)
STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// `Stream` is a planar stream, or a bus of one.
template <class Stream, std::floating_point T>
struct PlanarArgument {
  T* left;
  std::uintptr_t right;

  STEREOFIELD_INLINE PlanarArgument(const Stream& stream) noexcept
      : left(channels(stream).left), right(address_of(channels(stream).right)) {}

  [[nodiscard]] STEREOFIELD_INLINE Stream argument() const noexcept {
    return {PlanarStream<T>{left, reinterpret_cast<T*>(right)}}; // NOLINT(*-int-to-ptr)
  }

private:
  STEREOFIELD_INLINE static PlanarStream<T> channels(const Stream& stream) noexcept {
    if constexpr (std::same_as<Stream, PlanarStream<T>>) {
      return stream;
    } else {
      return stream.stream;
    }
  }
};

template <std::floating_point T>
struct Passing<PlanarStream<T>> {
  using Type = PlanarArgument<PlanarStream<T>, T>;
};

template <std::floating_point T>
struct Passing<Bus<PlanarStream<T>>> {
  using Type = PlanarArgument<Bus<PlanarStream<T>>, T>;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
#endif
