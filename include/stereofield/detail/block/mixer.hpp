#pragma once

// Kernels that apply a 2x2 matrix: left = ll * L + lr * R, right = rl * L + rr * R.

#include <concepts>

#include "../simd/math.hpp"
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

/// L + R and L - R, each with a gain. With gains of a half they are the mid and the side.
template <class Gain>
struct SumAndDifference {
  Gain sum;
  Gain difference;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    return {(in.left + in.right) * sum, (in.left - in.right) * difference};
  }
};

/// The mid in the left channel's place, and the side in the right's.
struct ToMidSide {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    constexpr auto half = static_cast<typename P::Sample>(0.5);
    return SumAndDifference<P>{half, half}(in);
  }
};

struct ToMid {
  template <class P>
  STEREOFIELD_INLINE P operator()(const Stereo<P>& in) const noexcept {
    return ToMidSide{}(in).left;
  }
};

template <class P>
STEREOFIELD_INLINE Stereo<P> from_mid_side(const Stereo<P>& in) noexcept {
  return {in.left + in.right, in.left - in.right};
}

/// Adds a signal to the side, where it cancels in mono.
struct AddSide {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& signal,
                                          const P& gain) const noexcept {
    const P side = signal * gain;
    return {in.left + side, in.right - side};
  }
};

/// Applies gains that come from a stream.
struct ApplyGains {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in,
                                          const Stereo<P>& gains) const noexcept {
    return Gains<P>{gains.left, gains.right}(in);
  }
};

/// Applies a matrix that comes from streams: where each input goes, or its four entries.
struct ApplyMatrix {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const Stereo<P>& from_left,
                                          const Stereo<P>& from_right) const noexcept {
    return Matrix<P>{from_left.left, from_right.left, from_left.right, from_right.right}(in);
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& ll, const P& lr,
                                          const P& rl, const P& rr) const noexcept {
    return Matrix<P>{ll, lr, rl, rr}(in);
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
    const P channel = select_less(P{}, P(from_left * from_left), in.left, in.right);
    const T gain = from_left + from_right;
    return select_less(P{}, P(gain * gain), times_sign(channel, P(gain)), P{});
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
      shape_ = equal(matrix.lr, 0) && equal(matrix.rl, 0) ? Shape::gains : Shape::dense;
    }
  }

  explicit Mixer(const Matrix<Scalar<T>>& matrix) noexcept
      : Mixer(Matrix<T>{matrix.ll.value(), matrix.lr.value(), matrix.rl.value(),
                        matrix.rr.value()}) {}

  [[nodiscard]] STEREOFIELD_INLINE const Matrix<T>& matrix() const noexcept { return matrix_; }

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
  [[nodiscard]] STEREOFIELD_INLINE decltype(auto) kernel() const noexcept {
    if constexpr (Which == Shape::gains) {
      return Gains<T>{matrix_.ll, matrix_.rr};
    } else {
      return matrix();
    }
  }

  STEREOFIELD_INLINE static bool routes(T own, T other) noexcept {
    const T sum = own + other;
    return (equal(own, 0) || equal(other, 0)) && (equal(sum, 0) || equal(sum, 1) || equal(sum, -1));
  }

  Matrix<T> matrix_{1, 0, 0, 1};
  Shape shape_ = Shape::routing;
};

/// From anything with the four entries.
template <class Entries>
STEREOFIELD_INLINE auto to_mixer(const Entries& mix) noexcept {
  return Mixer<decltype(mix.ll)>(Matrix<decltype(mix.ll)>{mix.ll, mix.lr, mix.rl, mix.rr});
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail
