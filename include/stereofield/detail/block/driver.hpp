#pragma once

// The one loop behind every vectorized block of audio. A kernel is a small value whose call
// operator turns one pack from each input stream into one pack of output.

#include <concepts>
#include <cstddef>

#include "../../frame.hpp"
#include "../simd/dispatch.hpp"
#include "arguments.hpp"
#include "streams.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A kernel with `compute_bound = true` is bound by arithmetic rather than by memory. A stream that
/// computes its values, such as a ramp, says the same for any kernel that reads it.
template <class Part>
concept ComputeBound = Part::compute_bound;

/// Whether a loop that is bound by arithmetic is kept small. On x86 it is compiled for several
/// instruction sets, a microcontroller has little flash, and -Os asks for it. The small loop adds a
/// test and some addresses to each pack, which on AArch64 would be a third of its instructions.
#if defined(STEREOFIELD_DETAIL_X86) || defined(STEREOFIELD_DETAIL_MICROCONTROLLER) || \
    defined(__OPTIMIZE_SIZE__)
inline constexpr bool saves_code = true;
#else
inline constexpr bool saves_code = false;
#endif

/// Assigns a kernel's result. GCC would copy an array of packs through the stack, on AVX2 in
/// halves.
template <class Result>
STEREOFIELD_INLINE void assign(Result& to, const Result& from) noexcept {
  to = from;
}
template <class P, std::size_t Count>
STEREOFIELD_INLINE void assign(Array<P, Count>& to, const Array<P, Count>& from) noexcept {
  STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Count; ++n) {
    to[n] = from[n];
  }
}

/// SIMD packs at the ends overlap their neighbors, so there is no scalar tail. A pack is never
/// stored before those that overlap it are computed, so the output may be the input.
template <class Kernel>
struct MapLoop {
  static constexpr bool baseline_only = BaselineOnly<Kernel>;

  Passed<Kernel> kernel;

  /// The loop for a kernel that is bound by memory. Its stores between the first and the last pack
  /// are aligned.
  template <class P, class Out, class... In>
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel; // stores cannot alias a local, so it stays in registers
    const std::size_t last = frames - P::lanes;
    const auto opening = formula(in.template load<P>(0)...);
    const auto ending = formula(in.template load<P>(last)...);
    // The loop is unrolled, because the speed of so short a loop depends on its alignment.
    STEREOFIELD_DETAIL_UNROLL_TWICE
    for (std::size_t i = P::lanes - out.frame_address() % P::lanes; i < last; i += P::lanes) {
      out.store(i, formula(in.template load<P>(i)...));
    }
    out.store(0, opening);
    out.store(last, ending);
  }

  /// The small loop, in which the formula is compiled once instead of four times. The last pack is
  /// computed first.
  template <class P, class Out, class... In>
    requires(!PortableLanes<P> &&
             (baseline_only || (saves_code && (ComputeBound<Kernel> || ... || ComputeBound<In>))))
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel;
    const std::size_t last = frames - P::lanes;
    decltype(formula(in.template load<P>(0)...)) ending{};
    std::size_t i = last;
    do {
      auto result = formula(in.template load<P>(i)...); // if const, GCC may keep it on the stack
      if (i == last) [[unlikely]] {
        assign(ending, result);
        i = 0;
      } else {
        out.store(i, result);
        i += P::lanes;
      }
    } while (i < last);
    out.store(last, ending);
  }

  /// Portable packs end in single frames instead. A result kept for later would take a register for
  /// each lane, and GCC would not vectorize around it.
  template <PortableLanes P, class Out, class... In>
  STEREOFIELD_INLINE void run(std::size_t frames, Out out, In... in) const noexcept {
    const Kernel formula = kernel;
    const std::size_t whole = P::lanes > 1 ? frames / P::lanes * P::lanes : 0;
    if constexpr (P::lanes > 1) {
      for (std::size_t i = 0; i < whole; i += P::lanes) {
        out.store(i, formula(in.template load<P>(i)...));
        keep_iterations_apart<P>();
      }
    }
    for (std::size_t i = whole; i < frames; ++i) {
      out.store(i, formula(in.template load<Scalar<typename P::Sample>>(i)...));
      keep_iterations_apart<P>();
    }
  }
};

/// The type of the frame count in a call for one frame, so that it is known at compile time. Block
/// calls use `std::size_t`.
struct OneFrame {
  STEREOFIELD_INLINE constexpr operator std::size_t() const noexcept { return 1; }
};

/// Converts a number of frames to `Count`, which is `std::size_t` or `OneFrame`.
template <class Count>
STEREOFIELD_INLINE Count count_of([[maybe_unused]] std::size_t frames) noexcept {
  if constexpr (std::same_as<Count, OneFrame>) {
    return {};
  } else {
    return frames;
  }
}

/// Sets out[i] = kernel(in[i]...) for each frame, in the precision of `out`. `OneFrame` runs
/// inline.
template <class Count, class Kernel, class Out, class... In>
STEREOFIELD_INLINE void map([[maybe_unused]] Count frames, const Kernel& kernel, const Out& out,
                            const In&... in) noexcept {
  if constexpr (std::same_as<Count, OneFrame>) {
    out.store(0, kernel(in.template load<Scalar<SampleOf<Out>>>(0)...));
  } else {
    dispatch<SampleOf<Out>>(MapLoop<Kernel>{kernel}, frames, out, in...);
  }
}

/// From one interleaved buffer to another, no other stream cares which lane a frame is in.
template <class Count, class Kernel, std::floating_point T>
STEREOFIELD_INLINE void map(Count frames, const Kernel& kernel, const InterleavedStream<T>& out,
                            const InterleavedStream<const T>& in) noexcept {
  detail::map(frames, kernel, InterleavedStream<T, FrameOrder::any>{out.samples},
              InterleavedStream<const T, FrameOrder::any>{in.samples});
}

/// `map` for one frame.
template <std::floating_point T, class Kernel>
STEREOFIELD_INLINE constexpr Frame<T> map_frame(const Kernel& kernel, Frame<T> frame) noexcept {
  return to_frame(kernel(to_stereo(frame)));
}

/// Marks a kernel as `BaselineOnly`.
template <class Kernel>
struct OnBaseline : Kernel {
  static constexpr bool baseline_only = true;
};

template <class Kernel>
struct AddToBus {
  static constexpr bool compute_bound = ComputeBound<Kernel>;
  static constexpr bool baseline_only = BaselineOnly<Kernel>;

  Kernel kernel;

  template <class P, class... In>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& mix, const In&... in) const noexcept {
    return sum_of(mix, kernel(in...));
  }
};

template <class Count, class Kernel, class Out, class... In>
STEREOFIELD_INLINE void map(Count frames, const Kernel& kernel, const Bus<Out>& out,
                            const In&... in) noexcept {
  detail::map(frames, AddToBus<Kernel>{kernel}, out.stream, out.stream, in...);
}

/// Copies a pack or a stereo pair of them. It does no arithmetic, so -0, NaN and subnormals pass
/// untouched, as a bit-exact bypass needs.
struct Copy {
  template <class Value>
  STEREOFIELD_INLINE Value operator()(const Value& value) const noexcept {
    return value;
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
