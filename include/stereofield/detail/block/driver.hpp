#pragma once

// The one loop behind every vectorized block of audio. A kernel is a small value whose call
// operator turns one pack from each input stream into one pack of output.

#include <concepts>
#include <cstddef>

#include "../../frame.hpp"
#include "../simd/dispatch.hpp"
#include "results.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A stream of a setting's values. A kernel that takes one works out its gains for every frame.
template <class Stream>
concept Moving = Stream::moving;

/// SIMD packs at the ends overlap their neighbors, so there is no scalar tail. A pack is never
/// stored before those that overlap it are computed, so the output may be the input.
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
    }
    out.store(0, opening);
    out.store(last, ending);
  }

  /// Bound by arithmetic: the formula is long, so it is compiled once instead of three times. The
  /// last pack is computed first.
  template <class P, class Out, class... In>
    requires(!PortableLanes<P> && (Moving<In> || ...))
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel;
    const std::size_t last = frames - P::lanes;
    decltype(formula(in.template load<P>(0)...)) ending{};
    std::size_t i = last;
    std::size_t next = 0;
    do {
      auto result = formula(in.template load<P>(i)...); // if const, GCC may keep it on the stack
      if (i == last) [[unlikely]] {
        assign(ending, result);
      } else {
        out.store(i, result);
      }
      i = next;
      next += P::lanes;
    } while (i < last);
    out.store(last, ending);
  }

  /// Portable packs end in single frames instead. A result kept for later would take a register for
  /// each lane, and GCC would not vectorize around it.
  template <PortableLanes P, class Out, class... In>
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel;
    // Two packs a turn halve the loop's own cost. Clang's unrolling would add counters, and with
    // the two written out GCC vectorizes neither.
#ifdef __clang__
    constexpr bool paired = !(Moving<In> || ...);
#else
    constexpr bool paired = false;
#endif
    constexpr std::size_t stride = (paired ? 2 : 1) * P::lanes;
    const std::size_t whole = P::lanes > 1 ? frames / stride * stride : 0;
    if constexpr (P::lanes > 1) {
#ifndef __clang__
      STEREOFIELD_DETAIL_UNROLL_TWICE
#endif
      for (std::size_t i = 0; i < whole; i += stride) {
        if constexpr (paired) {
          out.store(i, by_lane<P>(formula, i, in...));
          out.store(i + P::lanes, by_lane<P>(formula, i + P::lanes, in...));
        } else {
          out.store(i, formula(in.template load<P>(i)...));
        }
        keep_iterations_apart<P>();
      }
    }
    for (std::size_t i = whole; i < frames; ++i) {
      out.store(i, formula(in.template load<Scalar<typename P::Sample>>(i)...));
      keep_iterations_apart<P>();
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
