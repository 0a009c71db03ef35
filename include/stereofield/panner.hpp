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

/// A pan and a gain for each frame of a block, as in `{.pan = pans, .gain = gains}`. Where a span
/// is empty, the value from the setter applies, with its glide.
template <std::floating_point T>
struct PanValues {
  std::span<const T> pan{};  ///< From -1 to 1.
  std::span<const T> gain{}; ///< From 0 to 16.
};

inline namespace STEREOFIELD_ABI {

/// Pans a mono signal by a pan law, or a stereo one as its `StereoMode` says. It also has a volume.
///
///     Panner<float> panner;
///     panner.set_pan(0.5F);
///     panner.process_mono(voice, out);  // replaces the output
///     panner.mix_mono(voice, bus);      // adds to it
///     panner.process(stereo);           // in place; `mix` adds
///     panner.mix_mono(voice, bus, {.pan = pans, .gain = gains}); // a value for each frame
///
/// A glide moves the pan and not the two gains, so the loudness does not dip on the way. With mono
/// input panned hard at a gain of 1, one channel is an exact copy and the other is exactly zero.
/// See docs/processors.md.
template <std::floating_point T>
class Panner : public detail::PanControls<T, TakesMono<T, Automatable<T, Panner<T>>>> {
  using Base = detail::PanControls<T, TakesMono<T, Automatable<T, Panner>>>;

public:
  /// From -1 (left) to 1 (right), and 0 by default.
  static constexpr Range<T> pan_range = detail::pan_range<T>;

  /// Starts at the center, with the constant-power law.
  Panner() noexcept : Base(pan_range) {}
  /// Starts with another law.
  explicit Panner(PanLaw pan_law) noexcept : Panner() { this->set_law(pan_law); }
  /// Starts with the law that has this level at the center.
  explicit Panner(PanDepth depth) noexcept : Panner() { this->set_law(depth); }

  /// Sets the position, from -1 (left) to 1 (right).
  void set_pan(T position) noexcept { this->change(this->setting(), position); }
  /// The pan that was last set. A glide may not have reached it yet.
  [[nodiscard]] T pan() const noexcept { return this->setting().target(); }

  /// Sets what happens to stereo input. The default is `StereoMode::balance`.
  void set_stereo_mode(StereoMode mode) noexcept { this->set_rule({this->curve(), mode}); }
  /// The stereo mode that was last set.
  [[nodiscard]] StereoMode stereo_mode() const noexcept { return this->rules().target().mode; }

  /// The matrix that `process` applies to stereo input once all glides have ended.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(at_target(/*mono=*/false));
  }

  using Base::process;
  using Base::process_mono;

  /// Adds a mono block into `out`, to sum voices. Returns the number of frames processed.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// Adds a stereo block into `out`. Returns the number of frames processed.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out});
  }

  /// \name With a pan and a gain for each frame
  /// Mono input may be floating-point or integer samples. These stop at the end of the shortest
  /// buffer or non-empty span.
  /// @{

  /// Pans a mono block.
  template <StereoOutput<T> Out, detail::MonoInput<T> In = std::span<const T>,
            std::same_as<PanValues<T>> Values = PanValues<T>>
  STEREOFIELD_INLINE std::size_t process_mono(const In& in, Out out,
                                              const Values& values) noexcept {
    return enter_with(detail::mono_span<T>(in), out, values);
  }

  /// Adds a mono block into `out`.
  template <StereoOutput<T> Out, detail::MonoInput<T> In = std::span<const T>,
            std::same_as<PanValues<T>> Values = PanValues<T>>
  STEREOFIELD_INLINE std::size_t mix_mono(const In& in, Out out, const Values& values) noexcept {
    return enter_with(detail::mono_span<T>(in), detail::AddedTo<Out>{out}, values);
  }

  /// Processes a stereo block.
  template <StereoInput<T> In, StereoOutput<T> Out,
            std::same_as<PanValues<T>> Values = PanValues<T>>
  STEREOFIELD_INLINE std::size_t process(In in, Out out, const Values& values) noexcept {
    return enter_with(in, out, values);
  }

  /// Does the same in place.
  template <StereoOutput<T> InOut, std::same_as<PanValues<T>> Values = PanValues<T>>
  STEREOFIELD_INLINE std::size_t process(InOut in_out, const Values& values) noexcept {
    return enter_with(in_out, in_out, values);
  }

  /// Adds a stereo block into `out`.
  template <StereoInput<T> In, StereoOutput<T> Out,
            std::same_as<PanValues<T>> Values = PanValues<T>>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out, const Values& values) noexcept {
    return enter_with(in, detail::AddedTo<Out>{out}, values);
  }

  /// @}
  /// \name With only a pan for each frame
  /// Here an empty span is zero frames.
  /// @{

  /// Pans a mono block.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, in, out, pans);
  }

  /// Adds a mono block into `out`.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out}, pans);
  }

  /// Adds a stereo block into `out`.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix(In in, Out out, std::span<const T> pans) noexcept {
    return detail::enter(*this, in, detail::AddedTo<Out>{out}, pans);
  }

  /// @}
  /// \name For integer samples
  /// These are overloads of their own, so that `{pointer, count}` can be either kind of span.
  /// @{

  /// Adds a mono block into `out`.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), detail::AddedTo<Out>{out});
  }

  /// Pans a mono block, with a pan for each frame.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t process_mono(const Pcm& in, Out out,
                                              std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), out, pans);
  }

  /// Adds a mono block into `out`, with a pan for each frame.
  template <StereoOutput<T> Out, MonoPcm Pcm = std::span<const std::int16_t>>
  STEREOFIELD_INLINE std::size_t mix_mono(const Pcm& in, Out out,
                                          std::span<const T> pans) noexcept {
    return detail::enter(*this, detail::PcmSpan<Pcm>(in), detail::AddedTo<Out>{out}, pans);
  }

  /// @}

private:
  friend detail::Passes<T, Panner>;

  /// Without per-frame gains, this reuses the code of the calls that take only pans, or no values.
  STEREOFIELD_INLINE std::size_t enter_with(const auto& in, const auto& out,
                                            const PanValues<T>& values) noexcept {
    if (!values.gain.empty()) {
      return detail::enter_with_values<T>(*this, in, out, {values.pan, values.gain});
    }
    return values.pan.empty() ? detail::enter(*this, in, out)
                              : detail::enter(*this, in, out, values.pan);
  }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(this->setting());
    this->each_control(visit);
  }

  STEREOFIELD_INLINE void each_automated(const auto& visit) noexcept {
    visit(this->setting());
    visit(this->volume());
  }

  /// A crossfade needs six channels of scratch.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool moving) const noexcept {
    return moving && this->rules().moving() ? detail::gain_frames<T, 6> : SIZE_MAX;
  }

  [[nodiscard]] STEREOFIELD_INLINE detail::FixedMatrix<T> at_target(bool mono) const noexcept {
    const T volume = this->gain();
    if (this->rules().target().crosses(mono)) {
      using Scalar = detail::Scalar<T>;
      return detail::FixedMatrix<T>(
          detail::web_audio_matrix(detail::WebAudioAngle{}(Scalar(pan())), Scalar(volume)));
    }
    const Frame<T> gains = this->rules().target().curve_for(mono).inline_gains_at(pan());
    return detail::FixedMatrix<T>(Frame<T>{gains.left * volume, gains.right * volume});
  }

  STEREOFIELD_INLINE void settle(bool mono) noexcept { mono ? settle<true>() : settle<false>(); }

  /// If this were inline, a caller's function with a frame call would be too large to be inlined
  /// itself.
  template <bool IsMono>
  STEREOFIELD_NOINLINE void settle() noexcept {
    resting_ = at_target(IsMono);
  }

  template <class Pass>
  STEREOFIELD_INLINE void at_rest(const Pass& pass) const noexcept {
    if constexpr (Pass::mono) {
      resting_.with_gains_kernel(pass);
    } else {
      resting_.template with_kernel<detail::Shape::gains>(pass);
    }
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass, const auto&... pans) const noexcept {
    detail::move_pan(pass, this->rules(), this->values_or_ramp(pans...), this->volume().ramp());
  }

  STEREOFIELD_INLINE void in_motion(const auto& pass,
                                    const detail::SettingStreams<T>& values) const noexcept {
    values.with_values_or(0, this->setting().ramp(), [&](const auto& pans) {
      detail::move_pan(pass, this->rules(), pans, values.each[1]);
    });
  }

  detail::FixedMatrix<T> resting_;
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
STEREOFIELD_DETAIL_END
