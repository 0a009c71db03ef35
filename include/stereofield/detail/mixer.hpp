#pragma once

// Kernels that apply a 2x2 matrix: left = ll * L + lr * R, right = rl * L + rr * R.

#include <concepts>

#include "math.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// `Gain` is a plain number at rest and a pack in motion.
template <class Gain>
struct Matrix {
  Gain ll;
  Gain lr;
  Gain rl;
  Gain rr;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {in.left * ll + in.right * lr, in.left * rl + in.right * rr};
  }
};

/// A matrix in which neither channel feeds the other.
template <class Gain>
struct Gains {
  Gain left;
  Gain right;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {in.left * left, in.right * right};
  }
};

/// A matrix that only copies, negates or mutes. It multiplies nothing, so a copy keeps its bits and
/// a muted infinity is 0.
template <std::floating_point T>
struct Routing {
  Matrix<T> matrix;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {pick(in, matrix.ll, matrix.lr), pick(in, matrix.rl, matrix.rr)};
  }

  template <class P>
  STEREOFIELD_INLINE static P pick(const Stereo<P>& in, T from_left, T from_right) noexcept {
    const P right_or_none = select_less(P{}, P(from_right * from_right), in.right, P{});
    return flip_sign(select_less(P{}, P(from_left * from_left), in.left, right_or_none),
                     from_left + from_right);
  }
};

enum class Shape { routing, gains, dense };

/// A fixed matrix, and the cheapest kernel that is exact for it.
template <std::floating_point T>
class Mixer {
public:
  Mixer() noexcept = default;

  STEREOFIELD_INLINE explicit Mixer(const Matrix<T>& matrix) noexcept : matrix_(matrix) {
    if (routes(matrix.ll, matrix.lr) && routes(matrix.rr, matrix.rl)) {
      shape_ = Shape::routing;
    } else {
      shape_ = matrix.lr == 0 && matrix.rl == 0 ? Shape::gains : Shape::dense;
    }
  }

  explicit Mixer(const Matrix<Scalar<T>>& matrix) noexcept
      : Mixer(Matrix<T>{matrix.ll.value(), matrix.lr.value(), matrix.rl.value(),
                        matrix.rr.value()}) {}

  [[nodiscard]] const Matrix<T>& matrix() const noexcept { return matrix_; }

  /// The `Usual` shape is tested first, which matters to per-frame calls.
  template <Shape Usual, class Run>
  STEREOFIELD_INLINE auto with_kernel(const Run& run) const noexcept {
    if (shape_ == Usual) [[likely]] {
      return run(kernel<Usual>());
    }
    constexpr Shape other = Usual == Shape::gains ? Shape::dense : Shape::gains;
    return shape_ == other ? run(kernel<other>()) : run(Routing<T>{matrix_});
  }

private:
  template <Shape Which>
  [[nodiscard]] STEREOFIELD_INLINE auto kernel() const noexcept {
    if constexpr (Which == Shape::gains) {
      return Gains<T>{matrix_.ll, matrix_.rr};
    } else {
      return matrix_;
    }
  }

  STEREOFIELD_INLINE static bool routes(T own, T other) noexcept {
    const T sum = own + other;
    return (own == 0 || other == 0) && (sum == 0 || sum == 1 || sum == -1);
  }

  Matrix<T> matrix_{1, 0, 0, 1};
  Shape shape_ = Shape::routing;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
