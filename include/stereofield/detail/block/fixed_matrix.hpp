#pragma once

// A matrix at rest, and the kernels that are exact where it only copies, negates or mutes.

#include <concepts>

#include "frames.hpp"
#include "matrix.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A matrix that only copies, negates or mutes. It multiplies nothing, so a copy keeps its bits and
/// a muted infinity is 0.
template <std::floating_point T>
struct Routing {
  Matrix<T> matrix;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {pick(in, matrix.ll, matrix.lr), pick(in, matrix.rl, matrix.rr)};
  }

  template <class P>
  STEREOFIELD_INLINE static constexpr P pick(const Stereo<P>& in, T from_left,
                                             T from_right) noexcept {
    const P channel = select_less(P{}, P(from_left * from_left), in.left, in.right);
    const T gain = from_left + from_right;
    return select_less(P{}, P(gain * gain), times_sign(channel, P(gain)), P{});
  }
};

/// Whether a row of a matrix only copies, negates or mutes.
template <std::floating_point T>
STEREOFIELD_INLINE constexpr bool routes(T own, T other) noexcept {
  const T sum = own + other;
  return (equal(own, 0) || equal(other, 0)) && (equal(sum, 0) || equal(magnitude(sum), 1));
}

/// A matrix in which one row only copies, negates or mutes, and the other needs arithmetic.
template <std::floating_point T>
struct HalfRouting {
  static constexpr bool compute_bound = true;

  Frame<T> routed;   ///< that row's entries for the left and the right input
  Frame<T> computed; ///< the other row's
  T routes_left;     ///< 1 if the routed row is the left output's, and else 0

  STEREOFIELD_INLINE static constexpr HalfRouting of(const Matrix<T>& matrix) noexcept {
    const Frame<T> left{matrix.ll, matrix.lr};
    const Frame<T> right{matrix.rl, matrix.rr};
    return routes(left.left, left.right) ? HalfRouting{left, right, 1}
                                         : HalfRouting{right, left, 0};
  }

  /// A channel that has no part in a row cannot spoil it with an infinity.
  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    const P exact = Routing<T>::pick(in, routed.left, routed.right);
    const P sum = scaled_or_zero(in.left, computed.left) + scaled_or_zero(in.right, computed.right);
    return {select_less(P{}, P(routes_left), exact, sum),
            select_less(P{}, P(routes_left), sum, exact)};
  }

  template <class P>
  STEREOFIELD_INLINE static constexpr P scaled_or_zero(const P& sample, T gain) noexcept {
    return select_less(P{}, P(magnitude(gain)), sample * gain, P{});
  }
};

/// Gains of which one is 0, and gives exact silence.
template <std::floating_point T>
struct MutingGains {
  static constexpr bool compute_bound = true;

  Frame<T> gains;

  template <class P>
  STEREOFIELD_INLINE constexpr Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {HalfRouting<T>::scaled_or_zero(in.left, gains.left),
            HalfRouting<T>::scaled_or_zero(in.right, gains.right)};
  }
};

enum class Shape { routing, half_routing, gains, dense };

/// A fixed matrix, and the cheapest kernel that is exact for it.
template <std::floating_point T>
class FixedMatrix {
public:
  FixedMatrix() noexcept = default;

  STEREOFIELD_INLINE constexpr explicit FixedMatrix(const Matrix<T>& matrix) noexcept
      : matrix_(matrix) {
    const bool left_routes = routes(matrix.ll, matrix.lr);
    const bool right_routes = routes(matrix.rr, matrix.rl);
    if (left_routes || right_routes) {
      shape_ = left_routes && right_routes ? Shape::routing : Shape::half_routing;
    } else {
      shape_ = equal(matrix.lr, 0) && equal(matrix.rl, 0) ? Shape::gains : Shape::dense;
    }
  }

  explicit FixedMatrix(const Matrix<Scalar<T>>& matrix) noexcept
      : FixedMatrix(Matrix<T>{matrix.ll.value(), matrix.lr.value(), matrix.rl.value(),
                              matrix.rr.value()}) {}

  /// Takes a pan's gains, which are never negative. If only one gain is 1, it is still multiplied,
  /// which is quicker and changes only a signaling NaN.
  STEREOFIELD_INLINE constexpr explicit FixedMatrix(Frame<T> gains) noexcept
      : matrix_{gains.left, 0, 0, gains.right}, shape_(Shape::gains) {
    if (minimum(gains.left, gains.right) <= 0) [[unlikely]] {
      shape_ = routes(gains.left, gains.right) ? Shape::routing : Shape::half_routing;
    } else if (equal(gains.left, 1) && equal(gains.right, 1)) {
      shape_ = Shape::routing;
    }
  }

  [[nodiscard]] STEREOFIELD_INLINE constexpr const Matrix<T>& matrix() const noexcept {
    return matrix_;
  }

  /// Calls `run` with the kernel. The `Usual` shape is tested first, which matters to frame calls.
  template <Shape Usual, class Run>
  STEREOFIELD_INLINE constexpr auto with_kernel(const Run& run) const noexcept {
    if (shape_ == Usual) [[likely]] {
      return run(kernel<Usual>());
    }
    constexpr Shape other = Usual == Shape::gains ? Shape::dense : Shape::gains;
    if (shape_ == other) {
      return run(kernel<other>());
    }
    return shape_ == Shape::routing ? run(Routing<T>{matrix_}) : run(HalfRouting<T>::of(matrix_));
  }

  /// The same for a matrix that was made from gains, which needs fewer kernels.
  template <class Run>
  STEREOFIELD_INLINE constexpr void with_gains_kernel(const Run& run) const noexcept {
    if (shape_ == Shape::gains) [[likely]] {
      run(kernel<Shape::gains>());
    } else if (shape_ == Shape::routing) {
      run(Routing<T>{matrix_});
    } else {
      run(MutingGains<T>{{matrix_.ll, matrix_.rr}});
    }
  }

private:
  template <Shape Which>
  [[nodiscard]] STEREOFIELD_INLINE constexpr decltype(auto) kernel() const noexcept {
    if constexpr (Which == Shape::gains) {
      return Gains<T>{matrix_.ll, matrix_.rr};
    } else {
      return matrix();
    }
  }

  Matrix<T> matrix_{1, 0, 0, 1};
  Shape shape_ = Shape::routing;
};

/// Makes one from any struct that has the four entries.
template <class Entries>
STEREOFIELD_INLINE constexpr auto to_fixed_matrix(const Entries& mix) noexcept {
  return FixedMatrix<decltype(mix.ll)>(Matrix<decltype(mix.ll)>{mix.ll, mix.lr, mix.rl, mix.rr});
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
