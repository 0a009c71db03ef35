#pragma once

#include <concepts>
#include <cstddef>
#include <span>

#include "detail/memoryless.hpp"
#include "detail/mixer.hpp"
#include "detail/sine.hpp"
#include "matrix.hpp"
#include "pan_law.hpp"

namespace stereofield {

/// What a `Panner` does to stereo input.
enum class StereoMode {
  balance,     ///< turns the far channel down: L * min(1, 1 - pan), R * min(1, 1 + pan)
  web_audio,   ///< moves the far channel into the near one, as `StereoPannerNode` does
  per_channel, ///< the law's gains, each on its own channel, as JUCE does
};

inline namespace STEREOFIELD_ABI {
namespace detail {

/// Each channel times its gain from a curve.
template <std::floating_point T>
struct CurvePan {
  PanCurve<T> curve;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& pan) const noexcept {
    const Stereo<P> gains = curve.gains(pan);
    return Gains<P>{gains.left, gains.right}(in);
  }

  [[nodiscard]] Mixer<T> at(T pan) const noexcept {
    const Frame<T> gains = to_frame(curve.gains(Scalar<T>(pan)));
    return Mixer<T>(Matrix<T>{gains.left, 0, 0, gains.right});
  }
};

/// For pan > 0: L cos a, R + L sin a, with a = pan * π/2. Mirrored below 0.
struct WebAudioPan {
  template <class P>
  STEREOFIELD_INLINE static Matrix<P> matrix(const P& pan) noexcept {
    const CosineSine<P> angle = cosine_sine(magnitude(pan));
    const P zero{};
    return {.ll = select_less(zero, pan, angle.cosine, P(1)),
            .lr = select_less(pan, zero, angle.sine, zero),
            .rl = select_less(zero, pan, angle.sine, zero),
            .rr = select_less(pan, zero, angle.cosine, P(1))};
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& pan) const noexcept {
    return matrix(pan)(in);
  }
};

template <std::floating_point T>
struct MonoPanFormula {
  CurvePan<T> pan{{PanLaw::constant_power, Unity::edge}};
  Mixer<T> resting{};

  STEREOFIELD_INLINE auto at_rest(const auto& run) const noexcept {
    return resting.template with_kernel<Shape::gains>(run);
  }
  auto in_motion(const auto& run) const noexcept { return run(pan); }
};

template <std::floating_point T>
struct PanFormula {
  static constexpr Range<T> range = pan_range<T>;

  MonoPanFormula<T> mono{};
  StereoMode mode = StereoMode::balance;
  Mixer<T> resting{};

  [[nodiscard]] CurvePan<T> per_channel() const noexcept {
    return mode == StereoMode::per_channel ? mono.pan
                                           : CurvePan<T>{{PanLaw::balanced, Unity::edge}};
  }

  void rest_at(T pan) noexcept {
    mono.resting = mono.pan.at(pan);
    resting = mode == StereoMode::web_audio ? Mixer<T>(WebAudioPan::matrix(Scalar<T>(pan)))
                                            : per_channel().at(pan);
  }

  STEREOFIELD_INLINE auto at_rest(const auto& run) const noexcept {
    return resting.template with_kernel<Shape::gains>(run);
  }
  auto in_motion(const auto& run) const noexcept {
    return mode == StereoMode::web_audio ? run(WebAudioPan{}) : run(per_channel());
  }
};

} // namespace detail

/// Places a mono signal by a `PanLaw`, or shifts a stereo one by a `StereoMode`.
///
/// A glide moves the pan, not the gains, so the law holds on every frame. A hard pan of mono input
/// is the input bit for bit beside exact silence. Law, unity and stereo mode change at once.
template <std::floating_point T>
class Panner : public detail::Memoryless<T, detail::PanFormula<T>> {
public:
  Panner() noexcept = default;
  explicit Panner(PanLaw pan_law) noexcept { set_law(pan_law); }

  /// -1 (left) to 1 (right), default 0.
  void set_pan(T position) noexcept { this->set_setting(position); }
  [[nodiscard]] T pan() const noexcept { return this->setting(); }

  void set_law(PanLaw pan_law) noexcept { set_curve({pan_law, unity()}); }
  [[nodiscard]] PanLaw law() const noexcept { return mono().pan.curve.law(); }

  void set_unity(Unity place) noexcept { set_curve({law(), place}); }
  [[nodiscard]] Unity unity() const noexcept { return mono().pan.curve.unity(); }

  void set_stereo_mode(StereoMode mode) noexcept {
    this->formula().mode = mode;
    this->refresh();
  }
  [[nodiscard]] StereoMode stereo_mode() const noexcept { return this->formula().mode; }

  /// What `process` does to stereo input at the target pan.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    return detail::to_stereo_matrix(this->formula().resting);
  }

  STEREOFIELD_INLINE Frame<T> process_mono(T sample) noexcept {
    return this->run_frame(mono(), {sample, sample});
  }

  /// `in` may be either channel of a planar `out`. Returns the frames done.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out) noexcept {
    return run_mono(in, out.frames, detail::writer(out));
  }

  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t process_mono(std::span<const T> in, Out out,
                                              std::span<const T> pans) noexcept {
    return run_mono(in, out.frames, detail::writer(out), pans);
  }

  /// As `process_mono`, but adds into `out`, to sum voices.
  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out) noexcept {
    return run_mono(in, out.frames, detail::bus(out));
  }

  template <StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t mix_mono(std::span<const T> in, Out out,
                                          std::span<const T> pans) noexcept {
    return run_mono(in, out.frames, detail::bus(out), pans);
  }

private:
  [[nodiscard]] STEREOFIELD_INLINE const detail::MonoPanFormula<T>& mono() const noexcept {
    return this->formula().mono;
  }

  void set_curve(const detail::PanCurve<T>& curve) noexcept {
    this->formula().mono.pan.curve = curve;
    this->refresh();
  }

  template <class Out, class... Pans>
  STEREOFIELD_INLINE std::size_t run_mono(std::span<const T> in, std::size_t room, Out out,
                                          Pans... pans) noexcept {
    return this->run_block(mono(), detail::minimum(in.size(), room),
                           detail::MonoStream<T>{in.data()}, out, pans...);
  }
};

} // namespace STEREOFIELD_ABI
} // namespace stereofield
