#pragma once

#include <concepts>
#include <cstddef>

#include "detail/block/compile_once.hpp"
#include "detail/block/fixed_matrix.hpp"
#include "detail/block/matrix.hpp"
#include "detail/block/misuse.hpp"
#include "detail/block/pass.hpp"
#include "frame.hpp"
#include "views.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Any fixed mix of two channels, as a plain value:
///
///   left  = ll * L + lr * R
///   right = rl * L + rr * R
///
/// Join the `matrix()` of several processors with `then` to run them in one pass. It does not
/// glide: for a setting that moves, use its processor or `MatrixMixer`. A row that copies, negates
/// or mutes is exact. See docs/processors.md.
template <std::floating_point T>
struct StereoMatrix {
  T ll = 1; ///< The left input's gain in the left output.
  T lr = 0; ///< The right input's gain in the left output.
  T rl = 0; ///< The left input's gain in the right output.
  T rr = 1; ///< The right input's gain in the right output.

  /// Changes nothing.
  [[nodiscard]] static constexpr StereoMatrix identity() noexcept { return {1, 0, 0, 1}; }
  /// Exchanges the channels.
  [[nodiscard]] static constexpr StereoMatrix swap() noexcept { return {0, 1, 1, 0}; }
  /// Negates the left channel.
  [[nodiscard]] static constexpr StereoMatrix invert_left() noexcept { return {-1, 0, 0, 1}; }
  /// Negates the right channel.
  [[nodiscard]] static constexpr StereoMatrix invert_right() noexcept { return {1, 0, 0, -1}; }
  /// Negates both channels.
  [[nodiscard]] static constexpr StereoMatrix invert_both() noexcept { return {-1, 0, 0, -1}; }

  /// Gives each channel a gain.
  [[nodiscard]] static constexpr StereoMatrix gains(T left, T right) noexcept {
    return {left, 0, 0, right};
  }

  /// Gives a gain to the mid, (L + R) / 2, and to the side, (L - R) / 2.
  [[nodiscard]] static constexpr StereoMatrix mid_side_gains(T mid, T side) noexcept {
    return {(mid + side) / 2, (mid - side) / 2, (mid - side) / 2, (mid + side) / 2};
  }

  /// The matrix that applies this one first, and `next` after it.
  [[nodiscard]] constexpr StereoMatrix then(const StereoMatrix& next) const noexcept {
    const Frame<T> from_left = next.process(Frame<T>{ll, rl});
    const Frame<T> from_right = next.process(Frame<T>{lr, rr});
    return {from_left.left, from_right.left, from_left.right, from_right.right};
  }

  /// Processes one frame.
  [[nodiscard]] constexpr Frame<T> process(Frame<T> frame) const noexcept {
    return detail::to_fixed_matrix(*this).template with_kernel<detail::Shape::dense>(
        [&](const auto& kernel) { return detail::map_frame(kernel, frame); });
  }

  /// Processes a block, and returns the number of frames processed, which is the length of the
  /// shorter view.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out) const noexcept {
    return detail::enter(*this, in, out);
  }

  /// Processes a block in place.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out) const noexcept {
    return process(in_out, in_out);
  }

  /// Does the same for two plain pointers. A negative count is zero frames.
  STEREOFIELD_INLINE std::size_t process(T* left, T* right,
                                         std::integral auto frames) const noexcept {
    return process(Planar<T>{left, right, frames});
  }

  /// \cond
  template <class... Arguments, class = detail::AdviceFor<T, detail::Call::writes, Arguments...>>
  void process(Arguments&&...) const = delete;
  /// \endcond

  STEREOFIELD_DETAIL_BEGIN_EXACT
  /// Compares all four entries.
  friend constexpr bool operator==(const StereoMatrix&, const StereoMatrix&) = default;
  STEREOFIELD_DETAIL_END_EXACT

private:
  template <class, class...>
  friend struct detail::Entry;

  template <class In, class Out>
  STEREOFIELD_INLINE void run_block(std::size_t frames, In in, Out out) const noexcept {
    detail::to_fixed_matrix(*this).template with_kernel<detail::Shape::dense>(
        detail::Pass<In, Out>{frames, in, out});
  }
};

/// \cond
template <std::floating_point T>
StereoMatrix(T, T, T, T) -> StereoMatrix<T>;
/// \endcond

namespace detail {

template <std::floating_point T>
StereoMatrix<T> to_stereo_matrix(const FixedMatrix<T>& mixer) noexcept {
  const Matrix<T>& matrix = mixer.matrix();
  return {matrix.ll, matrix.lr, matrix.rl, matrix.rr};
}

} // namespace detail
} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
