#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "detail/pan/moving.hpp"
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

  using Kernel = detail::PanKernel;

  struct PanBothOnLine {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const detail::Stereo<P>& in, const P& left,
                                                    const P& right) const noexcept {
      return detail::ApplyMatrix{}(in, detail::Linear{}(left), detail::Linear{}(right));
    }
  };

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    visit(rule_);
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::ArcGains<T>
  arc_of(const detail::Glide<T>& pan) const noexcept {
    return {{&pan.ramp()}, &detail::full_volume<T>, rule_.target().kernel() == Kernel::halfway};
  }

  /// Whether the gains must go through scratch, since neither the line nor the arc can give them.
  [[nodiscard]] STEREOFIELD_INLINE bool needs_rules() const noexcept {
    const Kernel kernel = rule_.target().kernel();
    return kernel == Kernel::other || rule_.moving() ||
           (kernel != Kernel::line &&
            !(arc_of(left_).arc.is_usable() && arc_of(right_).arc.is_usable()));
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    return moving && needs_rules() ? detail::scratch_frames<T> : SIZE_MAX;
  }

  void settle(bool /*mono*/) noexcept { resting_ = detail::to_fixed_matrix(matrix()); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass) const noexcept {
    if (needs_rules()) {
      by_rules(pass);
    } else if (rule_.target().kernel() == Kernel::line) {
      pass(PanBothOnLine{}, left_.ramp(), right_.ramp());
    } else {
      pass(detail::ApplyMatrix{}, arc_of(left_), arc_of(right_));
    }
  }

  template <class Pass>
  STEREOFIELD_NOINLINE void by_rules(const Pass& pass) const noexcept {
    detail::RuleScratch<typename Pass::Frames, T> scratch;
    const auto render = [&](const detail::Glide<T>& pan, std::size_t channel) {
      detail::map(pass.frames, detail::OnBaseline<detail::Copy>{}, scratch.channel(4), pan.ramp());
      // For mono input, only the first two entries are written.
      detail::render_rules(pass.frames, rule_, true, scratch.channel(4).samples,
                           {scratch.channel(channel).samples, scratch.all().spacing});
    };
    render(left_, 0);
    render(right_, 2);
    pass(detail::OnBaseline<detail::ApplyMatrix>{}, scratch.pair(0), scratch.pair(2));
  }

  detail::FixedMatrix<T> resting_;
  detail::Glide<T> left_{left_pan_range};
  detail::Glide<T> right_{right_pan_range};
  detail::Crossfade<T, detail::PanRule> rule_{{detail::PanCurve{}, StereoMode::per_channel}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
