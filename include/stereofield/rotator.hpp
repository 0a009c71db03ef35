#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "detail/block/mixer.hpp"
#include "detail/simd/sine.hpp"
#include "matrix.hpp"
#include "processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Turns the whole image: L cos a - R sin a, L sin a + R cos a. +45 degrees moves the center hard
/// right.
///
/// Unlike balance it loses neither channel, and it keeps power within 6 epsilon. A multiple of 90
/// degrees is an exact swap or sign change. A glide takes the short way round.
template <std::floating_point T>
class StereoRotator : public Automatable<T, StereoRotator<T>> {
public:
  static constexpr Range<T> degrees_range{-180, 180, 0}; ///< Above 0 is to the right.
  /// The same range in radians.
  static constexpr Range<T> radians_range{-std::numbers::pi_v<T>, std::numbers::pi_v<T>, 0};

  /// Starts at an angle of 0.
  StereoRotator() noexcept : Automatable<T, StereoRotator>(degrees_range, /*circular=*/true) {}

  /// Sets the angle, clamped to -180 to 180.
  void set_degrees(T angle) noexcept { this->change(this->setting(), angle); }
  /// The target. Arduino has a macro of this name, so write `(rotator.degrees)()` there.
  [[nodiscard]] T(degrees)() const noexcept { return this->setting().target(); }

  /// Sets any finite angle, wrapped to -pi to pi. Others are ignored.
  void set_radians(T angle) noexcept {
    if (detail::is_finite(angle)) {
      set_degrees(static_cast<T>(std::remainder(static_cast<Wide>(angle), 2 * pi) / pi * 180));
    }
  }
  /// The target. Arduino has a macro of this name too.
  [[nodiscard]] T(radians)() const noexcept {
    return static_cast<T>(static_cast<Wide>((degrees)()) / 180 * pi);
  }

  /// What `process` does at the target angle.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(at_target());
  }

private:
  friend detail::Passes<T, StereoRotator>;

  using Wide = detail::Wide<T>;
  static constexpr Wide pi = std::numbers::pi_v<Wide>;

  struct Rotation {
    /// Takes up to a whole turn either way, which a glide can reach. Folding that into one
    /// quarter does not round.
    template <class P>
    STEREOFIELD_INLINE static detail::Matrix<P> matrix(const P& angle) noexcept {
      using detail::flip_sign, detail::minimum;
      const P turn = magnitude(angle);
      const P half_turn = minimum(turn, P(360) - turn);
      const detail::CosineSine<P> folded =
          detail::cosine_sine(minimum(half_turn, P(180) - half_turn) / P(90));
      const P cosine = flip_sign(folded.cosine, P(90) - half_turn);
      const P sine = flip_sign(flip_sign(folded.sine, P(180) - turn), angle);
      return {cosine, -sine, sine, cosine};
    }

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const P& angle) const noexcept {
      return matrix(angle)(in);
    }
  };

  void each_motion(const auto& visit) noexcept { visit(this->setting()); }

  STEREOFIELD_INLINE static std::size_t pass_limit(bool /*moving*/) noexcept { return SIZE_MAX; }

  [[nodiscard]] detail::Mixer<T> at_target() const noexcept {
    return detail::Mixer<T>(Rotation::matrix(detail::Scalar<T>((degrees)())));
  }

  void settle(bool /*mono*/) noexcept { resting_ = at_target(); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass, const auto&... values) const noexcept {
    pass(Rotation{}, this->values_or_ramp(values...));
  }

  detail::Mixer<T> resting_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
