#pragma once

#include <cmath>
#include <concepts>
#include <numbers>

#include "detail/memoryless.hpp"
#include "detail/mixer.hpp"
#include "detail/sine.hpp"
#include "matrix.hpp"

namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

struct Rotation {
  /// For ±360°, which a glide the short way round can reach. Folding into 0° to 90° does not round.
  template <class P>
  STEREOFIELD_INLINE static Matrix<P> matrix(const P& degrees) noexcept {
    const P turn = magnitude(degrees);
    const P half_turn = minimum(turn, P(360) - turn);
    const CosineSine<P> folded = cosine_sine(minimum(half_turn, P(180) - half_turn) / P(90));
    const P cosine = flip_sign(folded.cosine, P(90) - half_turn);
    const P sine = flip_sign(flip_sign(folded.sine, P(180) - turn), degrees);
    return {cosine, -sine, sine, cosine};
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& degrees) const noexcept {
    return matrix(degrees)(in);
  }
};

template <std::floating_point T>
struct RotationFormula {
  static constexpr Range<T> range{.low = -180, .high = 180, .initial = 0, .circular = true};

  Mixer<T> resting{};

  void rest_at(T degrees) noexcept { resting = Mixer<T>(Rotation::matrix(Scalar<T>(degrees))); }
  STEREOFIELD_INLINE auto at_rest(const auto& run) const noexcept {
    return resting.template with_kernel<Shape::dense>(run);
  }
  auto in_motion(const auto& run) const noexcept { return run(Rotation{}); }
};

} // namespace detail

/// Turns the whole image: L cos a - R sin a, L sin a + R cos a. +45° moves the center hard right.
///
/// Unlike balance it loses neither channel, and it keeps power within 6ε. A multiple of 90° is an
/// exact swap or sign change. A glide takes the short way round.
template <std::floating_point T>
class StereoRotator : public detail::Memoryless<T, detail::RotationFormula<T>> {
public:
  StereoRotator() noexcept = default;

  /// Clamped to ±180, default 0.
  void set_degrees(T angle) noexcept { this->set_setting(angle); }
  [[nodiscard]] T degrees() const noexcept { return this->setting(); }

  /// Any finite angle, wrapped to ±π. Others are ignored.
  void set_radians(T angle) noexcept {
    if (detail::is_finite(angle)) {
      set_degrees(static_cast<T>(std::remainder(static_cast<Wide>(angle), 2 * pi) / pi * 180));
    }
  }
  [[nodiscard]] T radians() const noexcept {
    return static_cast<T>(static_cast<Wide>(degrees()) / 180 * pi);
  }

  /// What `process` does at the target angle.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(this->formula().resting);
  }

private:
  using Wide = detail::Wide<T>;
  static constexpr Wide pi = std::numbers::pi_v<Wide>;
};

} // namespace stereofield::inline STEREOFIELD_ABI
