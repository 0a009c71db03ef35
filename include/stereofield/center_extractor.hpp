#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>

#include "detail/spectrum/center.hpp"
#include "detail/spectrum/short_time.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Separates the sound at one pan position, the center, from the rest. Use it for karaoke, a dialog
/// boost or a center speaker. M is the signal's component at that position, and S the component
/// orthogonal to it. For each bin of a short-time Fourier transform, let m, s and c be the averages
/// of |M|^2, |S|^2 and Re M S*, each divided by m + s. The center C is:
///
///     w = tan^2(width pi/4)      h = c s / (s^2 + w^2 m^2)      e = max(m - h c, 0)
///     C = (M - h S) e / (e + strength s)
///
/// The term h S cancels a panned neighbor in the same bin, which a mask cannot. By default the
/// output is the center alone, and mono input passes bit for bit, after the latency. `prepare`
/// allocates. See docs/center.md.
template <std::floating_point T>
class CenterExtractor : public Processor<T, CenterExtractor<T>> {
public:
  /// From -1 (left) to 1 (right), and 0 by default.
  static constexpr Range<T> pan_range = detail::pan_range<T>;
  /// A distance on the scale of the pan.
  static constexpr Range<T> width_range{static_cast<T>(0.05L), 1, static_cast<T>(0.2L)};
  static constexpr Range<T> strength_range{1, 32, 8};   ///< The side's weight in the mask.
  static constexpr Range<T> low_hz_range{0, 1000, 0};   ///< In Hz.
  static constexpr Range<T> center_gain_range{0, 4, 1}; ///< A factor, not decibels.
  static constexpr Range<T> rest_gain_range{0, 4, 0};   ///< A factor, not decibels.

  /// Allocates for 48 kHz.
  CenterExtractor() = default;

  /// Sets the position to extract, as the constant-power law places it. What is extracted changes
  /// only after the latency.
  void set_pan(T position) noexcept { this->change(pan_, position); }
  /// The position that was last set. A glide may not have reached it yet.
  [[nodiscard]] T pan() const noexcept { return pan_.target(); }

  /// Sets how far from that position a source still counts as being there.
  void set_width(T value) noexcept { this->change(width_, value); }
  /// The width that was last set.
  [[nodiscard]] T width() const noexcept { return width_.target(); }

  /// Sets how firmly the rest is kept out of the center. To remove a voice, 2 is better than 8.
  void set_strength(T value) noexcept { this->change(strength_, value); }
  /// The strength that was last set.
  [[nodiscard]] T strength() const noexcept { return strength_.target(); }

  /// Sets the frequency below which nothing counts as center, so that karaoke keeps its bass.
  void set_low_hz(T hz) noexcept { this->change(low_hz_, hz); }
  /// The frequency that was last set.
  [[nodiscard]] T low_hz() const noexcept { return low_hz_.target(); }

  /// Sets the center's gain. With both gains at 1, the output is the delayed input bit for bit.
  void set_center_gain(T factor) noexcept { this->change(center_gain_, factor); }
  /// The center's gain, as last set.
  [[nodiscard]] T center_gain() const noexcept { return center_gain_.target(); }

  /// Sets the gain of the rest, which is everything but the center.
  void set_rest_gain(T factor) noexcept { this->change(rest_gain_, factor); }
  /// The rest's gain, as last set.
  [[nodiscard]] T rest_gain() const noexcept { return rest_gain_.target(); }

  /// The latency is one frame less than the transform's size: 2047 frames at 44.1 and 48 kHz.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return parts_.input.length(); }

  /// The tail is twice the latency. If both gains are the same, it is only the latency.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return (center_gain_.rests_at(rest_gain()) && !rest_gain_.moving() ? 1 : 2) * latency_frames();
  }

  /// The longest tail is twice the latency.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept { return 2 * latency_frames(); }

  /// Writes the center and the rest to separate outputs, and ignores the two gains. The center,
  /// panned to its position, plus the rest is the delayed input. Returns the number of frames
  /// processed, which is the length of the shortest buffer.
  template <StereoInput<T> In, StereoOutput<T> Out>
  STEREOFIELD_INLINE std::size_t split(In in, std::span<T> center, Out rest) noexcept {
    return detail::enter(*this, in, rest, center);
  }

private:
  friend detail::Passes<T, CenterExtractor>;

  struct Parts {
    explicit Parts(double rate) { prepare(rate); }

    void prepare(double rate) {
      transform.prepare(rate);
      powers.resize(transform.hop());
      input.resize(transform.size() - 1, detail::Contiguous::pass);
      halves.resize(transform.size());
    }

    detail::ShortTimeTransform<T> transform;
    detail::AveragedPowers<T> powers;
    detail::StereoDelay<T> input;
    detail::Buffer<T> halves; ///< a finished hop of M - C, and the overlap for the next
  };

  void set_sample_rate(double rate) { parts_.prepare(rate); }

  void clear() noexcept {
    parts_.transform.clear();
    parts_.powers.clear();
    parts_.input.clear();
    parts_.halves.clear();
  }

  void each_motion(const auto& visit) noexcept {
    for (detail::Glide<T>* setting :
         {&pan_, &width_, &strength_, &low_hz_, &center_gain_, &rest_gain_}) {
      visit(*setting);
    }
  }

  /// The last frame of a hop is a pass of its own, since its output comes from the new transform.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool /*moving*/) const noexcept {
    const std::size_t before_last = parts_.transform.hop() - 1 - parts_.transform.filled();
    return detail::clamp<std::size_t>(before_last, 1, detail::longest_pass<T>);
  }

  void at_rest(const auto& pass, const auto&... center) noexcept { in_motion(pass, center...); }

  void in_motion(const auto& pass, const auto&... center) noexcept {
    if (pan_.moving()) {
      run(pass, detail::MovingDirection<T>{pan_.ramp()}, center...);
    } else {
      run(pass, detail::FixedDirection<T>{detail::Direction<detail::Scalar<T>>::of(pan())},
          center...);
    }
  }

  STEREOFIELD_NOINLINE void run(const auto& pass, const auto& directions,
                                const auto&... center) noexcept {
    detail::ShortTimeTransform<T>& transform = parts_.transform;
    parts_.input.record(pass);
    detail::map(pass.frames, detail::AlongAndAcross{}, transform.past().now(),
                parts_.input.delayed(0), directions);
    if (transform.advance(pass.frames)) {
      separate();
    }
    const std::size_t first =
        (transform.filled() + 1 + transform.hop() - pass.frames) % transform.hop();
    write(pass,
          {transform.past().delayed(latency_frames() + pass.frames).left,
           parts_.halves.data() + first},
          directions, center...);
    parts_.input.advance(pass.frames);
  }

  /// The three settings here are read once a hop, and the overlap smooths their steps.
  STEREOFIELD_NOINLINE void separate() noexcept {
    const auto now = [](const detail::Glide<T>& setting) {
      return setting.ramp().line().at(detail::Scalar<T>(0));
    };
    detail::ShortTimeTransform<T>& transform = parts_.transform;
    const auto angle = detail::cosine_sine(now(width_) / 2);
    const auto w = angle.sine * angle.sine / (angle.cosine * angle.cosine);
    const auto bins_per_hz =
        static_cast<T>(static_cast<double>(transform.size()) / this->sample_rate());
    parts_.powers.add(transform.mid(), transform.side());
    detail::map(transform.hop(),
                detail::NotCenter<T>{(w * w).value(), now(strength_).value(),
                                     (now(low_hz_) * bins_per_hz).value()},
                transform.mid(), transform.mid(), transform.side(), parts_.powers.stream(),
                transform.frequencies());
    transform.resynthesize({parts_.halves.data(), parts_.halves.data() + transform.hop()});
  }

  void write(const auto& pass, detail::CenterStream<T> center, const auto& directions) noexcept {
    const detail::PlanarStream<const T> input = parts_.input.delayed(latency_frames());
    if (center_gain_.rests_at(1) && rest_gain_.rests_at(1)) {
      detail::map(pass.frames, detail::Copy{}, pass.out, input);
    } else if (center_gain_.rests_at(1) && rest_gain_.rests_at(0)) {
      detail::map(pass.frames, detail::PlaceCenter{}, pass.out, center, directions);
    } else {
      detail::map(pass.frames, detail::MixCenter{}, pass.out, input, center, directions,
                  center_gain_.ramp(), rest_gain_.ramp());
    }
  }

  void write(const auto& pass, detail::CenterStream<T> center, const auto& directions,
             detail::ChannelStream<T> center_out) noexcept {
    detail::map(pass.frames, detail::RemoveCenter{}, pass.out,
                parts_.input.delayed(latency_frames()), center, directions);
    detail::map(pass.frames, detail::Copy{}, center_out, center);
  }

  Parts parts_{detail::default_sample_rate};
  detail::Glide<T> pan_{pan_range};
  detail::Glide<T> width_{width_range};
  detail::Glide<T> strength_{strength_range};
  detail::Glide<T> low_hz_{low_hz_range};
  detail::Glide<T> center_gain_{center_gain_range};
  detail::Glide<T> rest_gain_{rest_gain_range};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
