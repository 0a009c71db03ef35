#pragma once

#include <concepts>

#include "detail/block/mixer.hpp"
#include "detail/motion/crossfade.hpp"
#include "detail/motion/processor.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Places each channel of a stereo signal on its own: two mono panners, summed.
///
/// The law holds for each input on every frame of a move. Pans of (-1, +1) return the input bit for
/// bit, and (+1, -1) swap it exactly. Unlike balance, it loses neither channel.
template <std::floating_point T>
class DualPanner : public detail::Processor<T, DualPanner<T>> {
public:
  DualPanner() noexcept = default;
  explicit DualPanner(PanLaw pan_law) noexcept { set_law(pan_law); }

  /// -1 to 1, default -1.
  void set_left_pan(T pan) noexcept { this->change(left_, pan); }
  [[nodiscard]] T left_pan() const noexcept { return left_.target(); }

  /// -1 to 1, default +1.
  void set_right_pan(T pan) noexcept { this->change(right_, pan); }
  [[nodiscard]] T right_pan() const noexcept { return right_.target(); }

  /// Sets the pans to position - width and position + width, each clamped.
  void set_position_and_width(T position, T width) noexcept {
    set_left_pan(position - width);
    set_right_pan(position + width);
  }

  /// Crossfades over the glide time.
  void set_law(PanLaw pan_law) noexcept { this->change(curve_, {pan_law, Unity::edge}); }
  [[nodiscard]] PanLaw law() const noexcept { return curve_.target().law; }

  /// What `process` does at the target pans.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    const Frame<T> from_left = pan_gains(law(), left_pan());
    const Frame<T> from_right = pan_gains(law(), right_pan());
    return {from_left.left, from_right.left, from_left.right, from_right.right};
  }

private:
  friend detail::Processor<T, DualPanner>;

  void each_motion(const auto& visit) noexcept {
    visit(left_);
    visit(right_);
    visit(curve_);
  }

  void settle() noexcept { resting_ = detail::to_mixer(matrix()); }

  STEREOFIELD_INLINE void at_rest(const auto& pass) const noexcept {
    resting_.template with_kernel<detail::Shape::dense>(pass);
  }

  template <class Pass>
  void in_motion(const Pass& pass) const noexcept {
    detail::GainScratch<Pass, T> from_left;
    detail::GainScratch<Pass, T> from_right;
    pass(detail::ApplyMatrix{}, render(pass, from_left, left_), render(pass, from_right, right_));
  }

  template <class Scratch>
  detail::PlanarStream<T> render(const auto& pass, Scratch& gains,
                                 const detail::Glide<T>& pan) const noexcept {
    if (!curve_.moving()) {
      return curve_.target().render(pass, gains, pan.ramp());
    }
    Scratch part;
    gains.clear(pass.frames);
    curve_.each_heard([&](detail::PanCurve curve, const detail::Share<T>& share) {
      pass.fill(gains.pair(), detail::AddShare{}, gains.pair(),
                curve.render(pass, part, pan.ramp()), share);
    });
    return gains.pair();
  }

  detail::Mixer<T> resting_;
  detail::Glide<T> left_{{-1, 1, -1}};
  detail::Glide<T> right_{{-1, 1, 1}};
  detail::Crossfade<T, detail::PanCurve> curve_{detail::PanCurve{}};
};

} // namespace stereofield::inline STEREOFIELD_ABI
