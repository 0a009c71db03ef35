#pragma once

// The one loop behind every vectorized block of audio. A kernel is a small value whose call
// operator turns one pack from each input stream into one pack of output.

#include <concepts>
#include <cstddef>

#include "../../frame.hpp"
#include "../simd/dispatch.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A stream of a setting's values. A kernel that takes one works out its gains for every frame.
template <class Stream>
concept Moving = Stream::moving;

/// Packs at the ends overlap their neighbors, so there is no scalar tail. A pack is never stored
/// before those that overlap it are computed, so the output may be the input.
template <class Kernel>
struct MapLoop {
  Passed<Kernel> kernel;

  /// Bound by memory: the packs between the first and last are aligned, in a bare loop.
  template <class P, class Out, class... In>
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel; // stores cannot alias a local, so it stays in registers
    const std::size_t last = frames - P::lanes;
    const auto opening = formula(in.template load<P>(0)...);
    const auto ending = formula(in.template load<P>(last)...);
    // Or its speed would depend on where the linker puts so short a loop.
    STEREOFIELD_DETAIL_UNROLL_TWICE
    for (std::size_t i = P::lanes - out.frame_address() % P::lanes; i < last; i += P::lanes) {
      out.store(i, formula(in.template load<P>(i)...));
      keep_iterations_apart<P>();
    }
    out.store(0, opening);
    out.store(last, ending);
  }

  /// Bound by arithmetic: the formula is long, so it is compiled once instead of three times.
  template <class P, class Out, class... In>
    requires(Moving<In> || ...)
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel;
    const std::size_t last = frames - P::lanes;
    decltype(formula(in.template load<P>(0)...)) previous{};
    for (std::size_t i = 0;; i += P::lanes) {
      const auto result = formula(in.template load<P>(minimum(i, last))...);
      if (i > 0) [[likely]] {
        out.store(i - P::lanes, previous);
      }
      if (i >= last) [[unlikely]] {
        out.store(last, result);
        return;
      }
      previous = result;
    }
  }
};

/// out[i] = kernel(in[i]...) for each of `frames` frames.
template <class Kernel, class Out, class... In>
STEREOFIELD_INLINE void map(std::size_t frames, const Kernel& kernel, const Out& out,
                            const In&... in) noexcept {
  if (frames > 0) {
    dispatch<SampleOf<Out>>(MapLoop<Kernel>{kernel}, frames, out, in...);
  }
}

/// From one interleaved buffer to another, no other stream cares which lane a frame is in.
template <class Kernel, std::floating_point T>
STEREOFIELD_INLINE void map(std::size_t frames, const Kernel& kernel,
                            const InterleavedStream<T>& out,
                            const InterleavedStream<const T>& in) noexcept {
  detail::map(frames, kernel, InterleavedStream<T, FrameOrder::any>{out.samples},
              InterleavedStream<const T, FrameOrder::any>{in.samples});
}

/// `map` for one frame.
template <std::floating_point T, class Kernel>
STEREOFIELD_INLINE Frame<T> map_frame(const Kernel& kernel, Frame<T> frame) noexcept {
  return to_frame(kernel(to_stereo(frame)));
}

/// An output that `map` adds to instead of overwriting.
template <class Out>
struct Bus {
  Out stream;

  [[nodiscard]] STEREOFIELD_INLINE Bus from(std::size_t i) const noexcept {
    return {stream.from(i)};
  }
};

template <class View>
STEREOFIELD_INLINE auto bus(const View& view) noexcept {
  return Bus<decltype(writer(view))>{writer(view)};
}

template <class Kernel>
struct AddToBus {
  Kernel kernel;

  template <class P, class... In>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& mix, const In&... in) const noexcept {
    const Stereo<P> voice = kernel(in...);
    return {mix.left + voice.left, mix.right + voice.right};
  }
};

template <class Kernel, class Out, class... In>
STEREOFIELD_INLINE void map(std::size_t frames, const Kernel& kernel, const Bus<Out>& out,
                            const In&... in) noexcept {
  detail::map(frames, AddToBus<Kernel>{kernel}, out.stream, out.stream, in...);
}

/// `map` between two views. The shorter one counts.
template <class Kernel, class In, class Out>
STEREOFIELD_INLINE std::size_t map_views(const Kernel& kernel, const In& in,
                                         const Out& out) noexcept {
  const std::size_t frames = minimum(in.frames, out.frames);
  detail::map(frames, kernel, writer(out), reader(in));
  return frames;
}

/// No arithmetic, so -0, NaN and subnormals pass untouched.
struct Bypass {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return in;
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
