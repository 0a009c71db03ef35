#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "detail/block/fixed_matrix.hpp"
#include "detail/block/matrix.hpp"
#include "matrix.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// A `StereoMatrix` that glides: each entry moves in a straight line. Use it to trim, mute, solo,
/// invert or swap without a click. Once a glide has ended, its output is that of
/// `StereoMatrix::process`, bit for bit.
///
/// The power can dip during a glide, so move a pan or an angle with its own processor. See
/// docs/processors.md.
template <std::floating_point T>
class MatrixMixer : public Processor<T, MatrixMixer<T>> {
public:
  /// Starts with the identity.
  MatrixMixer() noexcept = default;

  /// Sets the matrix, which is the identity by default. A matrix with a non-finite entry is
  /// ignored.
  void set_matrix(const StereoMatrix<T>& mix) noexcept {
    using detail::is_finite;
    if (is_finite(mix.ll) && is_finite(mix.lr) && is_finite(mix.rl) && is_finite(mix.rr)) {
      this->change(ll_, mix.ll);
      this->change(lr_, mix.lr);
      this->change(rl_, mix.rl);
      this->change(rr_, mix.rr);
      resting_ = detail::to_fixed_matrix(mix);
    }
  }
  /// The matrix that was last set. A glide may not have reached it yet.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(resting_);
  }

private:
  friend detail::Passes<T, MatrixMixer>;

  static constexpr T largest = detail::largest_of<T>;

  void each_motion(const auto& visit) noexcept {
    visit(ll_);
    visit(lr_);
    visit(rl_);
    visit(rr_);
  }

  STEREOFIELD_INLINE static std::size_t pass_limit(bool /*moving*/) noexcept { return SIZE_MAX; }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  void in_motion(const auto& pass) const noexcept {
    pass(detail::ApplyMatrix{}, ll_.ramp(), lr_.ramp(), rl_.ramp(), rr_.ramp());
  }

  detail::FixedMatrix<T> resting_;
  detail::Glide<T> ll_{{-largest, largest, 1}};
  detail::Glide<T> lr_{{-largest, largest, 0}};
  detail::Glide<T> rl_{{-largest, largest, 0}};
  detail::Glide<T> rr_{{-largest, largest, 1}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
