#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

#include "detail/pan/apply.hpp"
#include "detail/pan/controls.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield {

/// Both pans and a gain for each frame of a block, as in `{.left_pan = pans, .gain = gains}`. Where
/// a span is empty, the value from the setter applies, with its glide.
template <std::floating_point T>
struct DualPanValues {
  std::span<const T> left_pan{};  ///< From -1 to 1.
  std::span<const T> right_pan{}; ///< From -1 to 1.
  std::span<const T> gain{};      ///< From 0 to 16.
};

inline namespace STEREOFIELD_ABI {

/// Pans each channel of a stereo signal separately. It is two mono panners, summed, with a volume.
///
/// Each input follows the pan law on every frame, also while it moves. At a gain of 1 and the
/// default unity, a left pan of -1 and a right pan of 1 are a bit-exact bypass, and the reverse is
/// an exact swap. Unlike a balance, it loses neither channel. See docs/processors.md.
template <std::floating_point T>
class DualPanner : public detail::PanControls<T, Processor<T, DualPanner<T>>> {
public:
  static constexpr Range<T> left_pan_range{-1, 1, -1}; ///< From left to right.
  static constexpr Range<T> right_pan_range{-1, 1, 1}; ///< From left to right.

  /// Starts with each channel on its own side, and the constant-power law.
  DualPanner() noexcept = default;
  /// Starts with another law.
  explicit DualPanner(PanLaw pan_law) noexcept { this->set_law(pan_law); }
  /// Starts with the law that has this level at the center.
  explicit DualPanner(PanDepth depth) noexcept { this->set_law(depth); }

  /// Sets where the left input goes.
  void set_left_pan(T pan) noexcept { this->change(left_, pan); }
  /// The left input's pan, as last set. A glide may not have reached it yet.
  [[nodiscard]] T left_pan() const noexcept { return left_.target(); }

  /// Sets where the right input goes.
  void set_right_pan(T pan) noexcept { this->change(right_, pan); }
  /// The right input's pan, as last set.
  [[nodiscard]] T right_pan() const noexcept { return right_.target(); }

  /// Sets the pans to position - width and position + width, each clamped.
  void set_position_and_width(T position, T width) noexcept {
    set_left_pan(position - width);
    set_right_pan(position + width);
  }

  /// The matrix that `process` applies once all glides have ended.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    const Frame<T> from_left = this->curve().inline_gains_at(left_pan());
    const Frame<T> from_right = this->curve().inline_gains_at(right_pan());
    const auto scaled = [&](T entry) { return (detail::Scalar<T>(entry) * this->gain()).value(); };
    return {scaled(from_left.left), scaled(from_right.left), scaled(from_left.right),
            scaled(from_right.right)};
  }

  using Processor<T, DualPanner>::process;

  /// Adds a block into `out`. Returns the number of frames processed.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// \name With values for each frame
  /// These stop at the end of the shortest buffer or non-empty span.
  /// @{

  /// Processes a block.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out, const DualPanValues<T>& values) noexcept {
    return enter_with(in, out, values);
  }

  /// Does the same in place.
  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out, const DualPanValues<T>& values) noexcept {
    return enter_with(in_out, in_out, values);
  }

  /// Adds a block into `out`.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out, const DualPanValues<T>& values) noexcept {
    return enter_with(in, detail::AddedTo<Out>{out}, values);
  }

  /// @}

private:
  friend detail::Passes<T, DualPanner>;

  STEREOFIELD_INLINE std::size_t enter_with(const auto& in, const auto& out,
                                            const DualPanValues<T>& values) noexcept {
    const auto& [left, right, gains] = values;
    return left.empty() && right.empty() && gains.empty()
               ? detail::enter(*this, in, out)
               : detail::enter_with_values<T>(*this, in, out, {left, right, gains});
  }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    this->each_control(visit);
  }

  STEREOFIELD_INLINE void each_automated(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    visit(this->volume());
  }

  /// The gains take four channels of scratch, and a crossfade two more.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    if (!moving) {
      return SIZE_MAX;
    }
    return this->rules().moving() ? detail::gain_frames<T, 6> : detail::gain_frames<T, 4>;
  }

  void settle(bool /*mono*/) noexcept { resting_ = detail::to_fixed_matrix(matrix()); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  template <class Pass, class Values = detail::NoValues>
  STEREOFIELD_INLINE void in_motion(const Pass& pass, const Values& values = {}) const noexcept {
    detail::GainScratch<typename Pass::Frames, T> scratch;
    const auto gains_of = [&](std::size_t input, const detail::Glide<T>& pan) {
      return values.with_values_or(input, pan.ramp(), [&](const auto& pans) {
        return detail::render_dual_gains(pass.frames, this->rules(), pans, scratch, input);
      });
    };
    const detail::PlanarStream<T> from_left = gains_of(0, left_);
    const detail::PlanarStream<T> from_right = gains_of(1, right_);
    values.with_values_or(2, this->volume().ramp(), [&](const auto& volumes) {
      detail::stays_at(volumes, T{0})
          ? pass(detail::Routing<T>{}) // exact silence
          : with_volume(pass, volumes, detail::ApplyDualGains{}, from_left, from_right);
    });
  }

  detail::FixedMatrix<T> resting_;
  detail::Glide<T> left_{left_pan_range};
  detail::Glide<T> right_{right_pan_range};
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
