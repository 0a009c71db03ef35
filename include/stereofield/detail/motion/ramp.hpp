#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../block/pass.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// 0, 1, 2 and so on. Loading these is quicker than converting a loop's counter.
template <std::floating_point T>
alignas(64) inline constexpr auto frame_indices = [] {
  Array<T, longest_pass<T>> indices{};
  for (std::size_t i = 0; i < longest_pass<T>; ++i) {
    indices.at[i] = static_cast<T>(i);
  }
  return indices;
}();

/// The line of a glide, as a stream of up to `longest_pass` values. Each value is counted back from
/// the target by its frame's index. So a block split cannot change it, the last one is exactly the
/// target, and none lies beyond it.
template <std::floating_point T>
struct Line {
  static constexpr bool compute_bound = true;

  T target;
  T step;
  T last; ///< the frame of the pass that is on the target

  /// The value at a frame of the pass.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& frame) const noexcept {
    return target - (last - frame) * step;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(P::load(frame_indices<T>.at + i));
  }
};

/// A glide and its progress, as a stream of its `Line`. At rest the step and both counts are 0.
template <std::floating_point T>
struct Ramp {
  static constexpr bool compute_bound = true;

  T start;
  T target;
  T step;
  std::int32_t length;    ///< in frames
  std::int32_t remaining; ///< from frame 0 up to and including the frame on the target

  /// The line, with frame `first` of the pass as its frame 0.
  [[nodiscard]] STEREOFIELD_INLINE Line<T> line(std::int32_t first = 0) const noexcept {
    return {target, step, static_cast<T>(remaining - 1 - first)};
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return line().template load<P>(i);
  }

  [[nodiscard]] STEREOFIELD_INLINE Ramp from(std::size_t i) const noexcept {
    return {start, target, step, length, remaining - static_cast<std::int32_t>(i)};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
