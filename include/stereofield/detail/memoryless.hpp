#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "../frame.hpp"
#include "../views.hpp"
#include "driver.hpp"
#include "glide.hpp"
#include "range.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The life cycle and calls of a processor with one gliding setting and no history.
///
/// A `Formula` supplies:
///   range             the setting's limits and default
///   rest_at(value)    precomputes what `at_rest` needs
///   at_rest(run)      returns run(kernel), for a kernel of (frames)
///   in_motion(run)    returns run(kernel), for a kernel of (frames, values)
template <std::floating_point T, class Formula>
class Memoryless {
public:
  /// False, with nothing changed, unless the rate is from 1 kHz to 1536 kHz.
  bool prepare(double sample_rate) noexcept {
    if (!is_valid_sample_rate(sample_rate)) {
      return false;
    }
    glide_.prepare(sample_rate);
    return true;
  }

  /// Ends a glide at its target. Settings act at once until the next frame.
  void reset() noexcept { glide_.reset(); }

  /// 0 (default) to 10000. A glide under way keeps its pace.
  void set_glide_ms(double ms) noexcept { glide_.set_time_ms(ms); }
  [[nodiscard]] double glide_ms() const noexcept { return glide_.time_ms(); }

  STEREOFIELD_INLINE Frame<T> process(Frame<T> frame) noexcept {
    return run_frame(formula_, frame);
  }

  /// Returns the frames done: the shorter view's. Inlined, to keep the views off the stack.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out) noexcept {
    return run_block(formula_, minimum(in.frames, out.frames), reader(in), writer(out));
  }

  template <StereoOutput<T> InOut>
  STEREOFIELD_INLINE std::size_t process(InOut in_out) noexcept {
    return process(in_out, in_out);
  }

  /// With one value of the setting per frame. They are clamped, NaN is the default, and the last
  /// one stays set.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process(In in, Out out, std::span<const T> values) noexcept {
    return run_block(formula_, minimum(in.frames, out.frames), reader(in), writer(out), values);
  }

protected:
  Memoryless() noexcept { refresh(); }

  [[nodiscard]] T setting() const noexcept { return glide_.target(); }

  void set_setting(T value) noexcept {
    constexpr Range<T> range = Formula::range;
    glide_.set(range.accept(value, setting()), range.circular ? range.high - range.low : 0);
    refresh();
  }

  /// Call after any change to the formula.
  void refresh() noexcept { formula_.rest_at(setting()); }

  [[nodiscard]] STEREOFIELD_INLINE Formula& formula() noexcept { return formula_; }
  [[nodiscard]] STEREOFIELD_INLINE const Formula& formula() const noexcept { return formula_; }

  template <class AnyFormula>
  STEREOFIELD_INLINE Frame<T> run_frame(const AnyFormula& formula, Frame<T> frame) noexcept {
    if (glide_.settled()) [[likely]] {
      return frame_at_rest(formula, frame);
    }
    return run_glide_frame(formula, frame.left, frame.right);
  }

  template <class AnyFormula, class In, class Out>
  STEREOFIELD_INLINE std::size_t run_block(const AnyFormula& formula, std::size_t frames, In in,
                                           Out out) noexcept {
    if (glide_.settled()) [[likely]] {
      run_at_rest(formula, frames, in, out);
    } else {
      // from(0) makes fresh copies, so that the path above never has to put the streams in memory.
      run_glide(formula, frames, in.from(0), out.from(0));
    }
    return frames;
  }

  template <class AnyFormula, class In, class Out>
  std::size_t run_block(const AnyFormula& formula, std::size_t frames, In in, Out out,
                        std::span<const T> values) noexcept {
    frames = minimum(frames, values.size());
    if (frames > 0) {
      const SettingStream<T> settings{values.data(), Formula::range};
      glide_.land_on(settings.template load<Scalar<T>>(frames - 1).value());
      formula.in_motion(
          [&](const auto& kernel) { detail::map(frames, kernel, out, in, settings); });
      refresh();
    }
    return frames;
  }

private:
  template <class AnyFormula>
  STEREOFIELD_INLINE static Frame<T> frame_at_rest(const AnyFormula& formula,
                                                   Frame<T> frame) noexcept {
    return formula.at_rest([&](const auto& kernel)
                               STEREOFIELD_INLINE_LAMBDA { return map_frame(kernel, frame); });
  }

  template <class AnyFormula>
  STEREOFIELD_NOINLINE Frame<T> run_glide_frame(const AnyFormula& formula, T left,
                                                T right) noexcept {
    const Frame<T> frame{left, right};
    const Ramp<T> ramp = glide_.ramp();
    const bool moving = glide_.frames_in_motion() > 0;
    glide_.advance(1);
    return moving ? formula.in_motion(
                        [&](const auto& kernel) { return map_frame(kernel, frame, ramp); })
                  : frame_at_rest(formula, frame);
  }

  template <class AnyFormula, class In, class Out>
  STEREOFIELD_INLINE static void run_at_rest(const AnyFormula& formula, std::size_t frames,
                                             const In& in, const Out& out) noexcept {
    formula.at_rest([&](const auto& kernel)
                        STEREOFIELD_INLINE_LAMBDA { detail::map(frames, kernel, out, in); });
  }

  template <class AnyFormula, class In, class Out>
  STEREOFIELD_NOINLINE void run_glide(const AnyFormula& formula, std::size_t frames, In in,
                                      Out out) noexcept {
    const std::size_t moving = minimum(frames, glide_.frames_in_motion());
    formula.in_motion(
        [&](const auto& kernel) { detail::map(moving, kernel, out, in, glide_.ramp()); });
    glide_.advance(frames);
    run_at_rest(formula, frames - moving, in.from(moving), out.from(moving));
  }

  Glide<T> glide_{Formula::range.initial};
  Formula formula_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
