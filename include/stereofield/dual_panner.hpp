#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "detail/pan/render.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"
#include "processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Places each channel of a stereo signal on its own: two mono panners, summed.
///
/// The law holds for each input on every frame of a move. Pans of (-1, +1) return the input bit for
/// bit, and (+1, -1) swap it exactly. Unlike balance, it loses neither channel.
template <std::floating_point T>
class DualPanner : public Processor<T, DualPanner<T>> {
public:
  static constexpr Range<T> left_pan_range{-1, 1, -1}; ///< From left to right.
  static constexpr Range<T> right_pan_range{-1, 1, 1}; ///< From left to right.

  /// Starts with each channel on its own side, and the constant-power law.
  DualPanner() noexcept = default;
  /// Starts with another law.
  explicit DualPanner(PanLaw pan_law) noexcept { set_law(pan_law); }

  /// Sets where the left input goes.
  void set_left_pan(T pan) noexcept { this->change(left_, pan); }
  [[nodiscard]] T left_pan() const noexcept { return left_.target(); } ///< The target.

  /// Sets where the right input goes.
  void set_right_pan(T pan) noexcept { this->change(right_, pan); }
  [[nodiscard]] T right_pan() const noexcept { return right_.target(); } ///< The target.

  /// Sets the pans to position - width and position + width, each clamped.
  void set_position_and_width(T position, T width) noexcept {
    set_left_pan(position - width);
    set_right_pan(position + width);
  }

  /// Sets the law, with a crossfade over the glide time.
  void set_law(PanLaw pan_law) noexcept {
    this->change(rule_, {{pan_law, Unity::edge}, StereoMode::per_channel});
  }
  [[nodiscard]] PanLaw law() const noexcept { return rule_.target().curve.law; } ///< The target.

  /// What `process` does at the target pans.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    const Frame<T> from_left = rule_.target().curve.inline_gains_at(left_pan());
    const Frame<T> from_right = rule_.target().curve.inline_gains_at(right_pan());
    return {from_left.left, from_right.left, from_left.right, from_right.right};
  }

private:
  friend detail::Passes<T, DualPanner>;

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    visit(rule_);
  }

  /// The gains take four channels of scratch, and a crossfade two more.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    if (!moving) {
      return SIZE_MAX;
    }
    return rule_.moving() ? detail::gain_frames<T, 6> : detail::gain_frames<T, 4>;
  }

  void settle(bool /*mono*/) noexcept { resting_ = detail::to_fixed_matrix(matrix()); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  template <class Pass>
  STEREOFIELD_INLINE void in_motion(const Pass& pass) const noexcept {
    detail::GainScratch<typename Pass::Frames, T> scratch;
    const detail::PlanarStream<T> from_left = render(pass.frames, left_.ramp(), scratch, 0);
    const detail::PlanarStream<T> from_right = render(pass.frames, right_.ramp(), scratch, 2);
    pass(detail::ApplyMatrix{}, from_left, from_right);
  }

  /// Writes the gains of one input to the channels of `scratch` from `first` on.
  STEREOFIELD_NOINLINE detail::PlanarStream<T> render(auto frames, const auto& pans, auto& scratch,
                                                      std::size_t first) const noexcept {
    if (!rule_.moving()) [[likely]] {
      return render_gains(frames, rule_.target().curve, pans,
                          scratch.template channels<4>().pair(first));
    }
    const auto six = scratch.template channels<6>();
    detail::render_crossfade<true>(frames, rule_, pans, {six.pair(first).left, six.spacing},
                                   six.pair(4));
    return six.pair(first);
  }

  detail::FixedMatrix<T> resting_;
  detail::Glide<T> left_{left_pan_range};
  detail::Glide<T> right_{right_pan_range};
  detail::Crossfade<T, detail::PanRule> rule_{{detail::PanCurve{}, StereoMode::per_channel}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
