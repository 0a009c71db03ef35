#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "detail/block/fixed_matrix.hpp"
#include "detail/block/matrix.hpp"
#include "detail/motion/arc.hpp"
#include "formulas.hpp"
#include "matrix.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Rotates the whole stereo image. The outputs are L cos a - R sin a, L sin a + R cos a. +45
/// degrees moves the center hard right.
///
/// Unlike balance it loses neither channel, and it keeps power within 6 epsilon. A multiple of 90
/// degrees is an exact swap or sign change. A glide takes the short way round. See
/// docs/processors.md.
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
  /// The angle that was last set. A glide may not have reached it yet. Arduino has a macro of this
  /// name, so write `(rotator.degrees)()` there.
  [[nodiscard]] T(degrees)() const noexcept { return this->setting().target(); }

  /// Sets the angle in radians, wrapped to -pi to pi. NaN and infinity are ignored.
  void set_radians(T angle) noexcept {
    if (detail::is_within(angle, radians_range.high)) {
      set_degrees(angle / radians_range.high * 180);
    } else if (detail::is_finite(angle)) {
      set_degrees(static_cast<T>(std::remainder(static_cast<Wide>(angle), 2 * pi) / pi * 180));
    }
  }
  /// The angle in radians. Arduino has a macro of this name too.
  [[nodiscard]] T(radians)() const noexcept { return (degrees)() / 180 * radians_range.high; }

  /// The matrix that `process` applies once the glide has ended.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(at_target());
  }

private:
  friend detail::Passes<T, StereoRotator>;

  using Wide = detail::Wide<T>;
  static constexpr Wide pi = std::numbers::pi_v<Wide>;

  /// The cosine and sine of up to a whole turn either way, which a glide can reach. Subtracting 360
  /// degrees is exact.
  struct Circle {
    static constexpr int quarter_turn = 90;

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const P& angle) const noexcept {
      const P whole_turn = select_less(P(180), magnitude(angle), times_sign(P(360), angle), P{});
      const detail::CosineSine<P> result = detail::cosine_sine_of_degrees(angle - whole_turn);
      return {result.cosine, result.sine};
    }
  };

  struct Rotate {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in,
                                                    const detail::Stereo<P>& arc) const noexcept {
      return detail::rotated_by(in, arc.left, arc.right);
    }
  };

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept { visit(this->setting()); }

  STEREOFIELD_INLINE static std::size_t pass_limit(bool /*moving*/) noexcept { return SIZE_MAX; }

  [[nodiscard]] detail::FixedMatrix<T> at_target() const noexcept {
    const auto [cosine, sine] = detail::to_frame(Circle{}(detail::Scalar<T>((degrees)())));
    return detail::FixedMatrix<T>(detail::Matrix<T>{cosine, -sine, sine, cosine});
  }

  void settle(bool /*mono*/) noexcept { resting_ = at_target(); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  template <class Pass>
  STEREOFIELD_INLINE void in_motion(const Pass& pass, const auto&... values) const noexcept {
    detail::GainScratch<typename Pass::Frames, T> scratch;
    pass(Rotate{}, detail::render_arc<Circle>(pass.frames, this->values_or_ramp(values...),
                                              scratch.template channels<2>().pair()));
  }

  detail::FixedMatrix<T> resting_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
