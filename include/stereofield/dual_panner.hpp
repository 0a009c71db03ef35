#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "detail/pan/arc.hpp"
#include "detail/pan/rules.hpp"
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
    const Frame<T> from_left = rule_.target().gains_at(left_pan());
    const Frame<T> from_right = rule_.target().gains_at(right_pan());
    return {from_left.left, from_right.left, from_left.right, from_right.right};
  }

private:
  friend detail::Passes<T, DualPanner>;

  void each_motion(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    visit(rule_);
  }

  [[nodiscard]] STEREOFIELD_INLINE bool has_default_law() const noexcept {
    return rule_.target().is_default_law() && !rule_.moving();
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    return moving && !has_default_law() ? detail::scratch_frames<T> : SIZE_MAX;
  }

  void settle(bool /*mono*/) noexcept { resting_ = detail::to_mixer(matrix()); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass) const noexcept {
    has_default_law() ? by_default_law(pass) : by_rules(pass);
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void by_default_law(const Pass& pass) const noexcept {
    detail::ScratchFor<typename Pass::Frames, T, 2, detail::longest_pass<T>> from_left;
    detail::pan_by_default_law(pass.frames, detail::one_channel<true>(pass.in), from_left.pair(),
                               left_.ramp(), detail::full_volume<T>);
    detail::pan_by_default_law(pass.frames, detail::one_channel<false>(pass.in),
                               detail::SumWith<decltype(pass.out)>{pass.out, from_left.pair()},
                               right_.ramp(), detail::full_volume<T>);
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void by_rules(const Pass& pass) const noexcept {
    detail::RuleScratch<typename Pass::Frames, T> scratch;
    const auto render = [&](const detail::Glide<T>& pan, std::size_t channel) {
      detail::map(pass.frames, detail::Rarely<detail::Copy>{}, scratch.channel(4), pan.ramp());
      // For mono input, only the first two entries are written.
      detail::render_rules(pass.frames, rule_, true, scratch.channel(4).samples,
                           {scratch.channel(channel).samples, scratch.all().spacing});
    };
    render(left_, 0);
    render(right_, 2);
    pass(detail::Rarely<detail::ApplyMatrix>{}, scratch.pair(0), scratch.pair(2));
  }

  detail::Mixer<T> resting_;
  detail::Glide<T> left_{left_pan_range};
  detail::Glide<T> right_{right_pan_range};
  detail::Crossfade<T, detail::PanRule> rule_{{detail::PanCurve{}, StereoMode::per_channel}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
