#pragma once

// Every block call goes through `Entry`, which is not inline. So a program can compile the planar
// ones once, with the macros in compile_once.hpp.

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

#include "../../views.hpp"
#include "../simd/cpu.hpp"
#include "arguments.hpp"
#include "calls.hpp"
#include "streams.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// One kind of call. `Self` makes this a friend, and has `run_block(frames, streams...)`. The
/// macros name every planar call, and the entry of one that `Self` lacks is empty.
template <class Self, class... Streams>
struct Entry {
  using Object = std::conditional_t<HasState<Self>, Self, const Self>;

  STEREOFIELD_NOINLINE static void run(Object& self, std::size_t frames,
                                       Passed<Streams>... streams) noexcept;

private:
  /// `run` makes this a tail call. An ordinary call would spill the arguments in every block.
  STEREOFIELD_NOINLINE static void detect_and_run(Object& self, std::size_t frames,
                                                  Passed<Streams>... streams) noexcept;
};

// NOLINTBEGIN(misc-no-recursion): once the level is known, it is not detected again
template <class Self, class... Streams>
void Entry<Self, Streams...>::run([[maybe_unused]] Object& self,
                                  [[maybe_unused]] std::size_t frames,
                                  [[maybe_unused]] Passed<Streams>... streams) noexcept {
  if constexpr (PlanarCalls<Self>::template has<Streams...>) {
    if (is_level_unknown()) [[unlikely]] {
      detect_and_run(self, frames, streams...);
    } else {
      self.run_block(frames, received(streams)...);
    }
  }
}

template <class Self, class... Streams>
void Entry<Self, Streams...>::detect_and_run(Object& self, std::size_t frames,
                                             Passed<Streams>... streams) noexcept {
  learn_simd_level();
  run(self, frames, streams...);
}
// NOLINTEND(misc-no-recursion)

/// Turns a meter's view into a stream for its entry, and returns the frames.
template <class Self, class In>
STEREOFIELD_INLINE std::size_t enter(Self& self, const In& in) noexcept {
  using T = SampleTypeOf<Self>;
  Entry<Self, decltype(reader<T>(in))>::run(self, in.frames, reader<T>(in));
  return in.frames;
}

/// Does the same for an input, an output, and perhaps a span of values or for a second output. It
/// stops at the end of the shortest.
template <class Self, class In, class Out, class... More>
STEREOFIELD_INLINE std::size_t enter(Self& self, const In& in, const Out& out,
                                     std::span<More>... more) noexcept {
  using T = SampleTypeOf<Self>;
  // NOLINTNEXTLINE(misc-const-correctness): it changes where there are spans
  std::size_t frames = minimum(frames_of(in), out.frames);
  ((frames = minimum(frames, more.size())), ...);
  Entry<std::remove_const_t<Self>, decltype(reader<T>(in)), decltype(writer<T>(out)),
        More*...>::run(self, frames, reader<T>(in), writer<T>(out), more.data()...);
  return frames;
}

/// Does the same with a span for each of several settings. Empty spans do not limit the length.
template <std::floating_point T, class Self, class In, class Out>
STEREOFIELD_INLINE std::size_t
enter_with_values(Self& self, const In& in, const Out& out,
                  const Array<std::span<const T>, most_automated>& spans) noexcept {
  std::size_t frames = minimum(frames_of(in), out.frames);
  ValuePointers<T> values{};
  for (std::size_t n = 0; n < most_automated; ++n) {
    if (!spans[n].empty()) {
      frames = minimum(frames, spans[n].size());
      values[n] = spans[n].data();
    }
  }
  Entry<Self, decltype(reader<T>(in)), decltype(writer<T>(out)), ValuePointers<T>>::run(
      self, frames, reader<T>(in), writer<T>(out), values);
  return frames;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
