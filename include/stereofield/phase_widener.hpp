#pragma once

#include <concepts>
#include <cstddef>

#include "detail/block/mid_side.hpp"
#include "detail/filter/delay_line.hpp"
#include "processor.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Widens any signal, mono too, and keeps every note equally loud on both sides. The output is the
/// delayed input, plus and minus amount * Q(M). Q is a sparse antisymmetric filter around that
/// delay (Zotter and Frank, 2013).
///
/// Q(M) is 90 degrees out of phase with the mid at every frequency, so both channels get the same
/// level, and it cancels in the mono sum. Amount 0 is the delayed input bit for bit. Where latency
/// is not acceptable, use `MonoSafeWidener`. `prepare` allocates. See docs/wideners.md.
template <std::floating_point T>
class PhaseWidener : public TakesMono<T, Processor<T, PhaseWidener<T>>> {
public:
  static constexpr Range<T> amount_range{0, 1, static_cast<T>(0.5)}; ///< A gain on Q(M).

  /// Allocates for 48 kHz.
  PhaseWidener() = default;

  /// Sets how much it widens.
  void set_amount(T value) noexcept { this->change(amount_, value); }
  /// The amount that was last set. A glide may not have reached it yet.
  [[nodiscard]] T amount() const noexcept { return amount_.target(); }

  /// The latency is at most 2.7 ms, and fixed by the sample rate.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return past_.input.length(); }

  /// The tail is twice the latency, or only the latency at amount 0.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return (amount_.rests_at(0) ? 1 : 2) * latency_frames();
  }

  /// The longest tail is twice the latency.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept { return 2 * latency_frames(); }

private:
  friend detail::Passes<T, PhaseWidener>;

  /// The taps are 1.33 ms apart. That is rounded down to a multiple of 16 frames, so that their
  /// loads are aligned.
  static std::size_t tap_spacing(double rate) noexcept {
    const auto frames = static_cast<std::size_t>(rate / 750);
    return frames < 16 ? frames : frames / 16 * 16;
  }

  struct Past {
    explicit Past(double rate) { prepare(rate); }

    void prepare(double rate) {
      input.resize(2 * tap_spacing(rate));
      mid.resize(2 * input.length());
    }

    detail::StereoDelay<T> input;
    detail::DelayLine<T> mid;
  };

  /// An output stream that stores each frame, and also its mid.
  struct Record : detail::PlanarStream<T> {
    T* mid;

    template <class P>
    STEREOFIELD_INLINE void store(std::size_t i, const detail::Stereo<P>& frames) const noexcept {
      detail::PlanarStream<T>::store(i, frames);
      detail::ToMid{}(frames).store(mid + i);
    }
  };

  /// Q(M) is 0.88 sin(w) - 0.36 sin(2 w), with w the phase over one spacing: the far taps cancel
  /// the near ones in the bass.
  static constexpr T near_gain = T{88} / 200;
  static constexpr T far_over_near = T{-36} / 88;

  /// A stream of Q(M) / `near_gain`. That factor is applied with the amount, to save a product.
  struct Quadrature {
    const T* center;
    std::size_t spacing;

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
      const auto pair = [&](std::size_t distance) STEREOFIELD_INLINE_LAMBDA {
        return P::load(center + i + distance) - P::load(center + i - distance);
      };
      return pair(spacing) + pair(2 * spacing) * far_over_near;
    }
  };

  struct Widen {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P>
    operator()(const detail::Stereo<P>& in, const P& quadrature, const P& amount) const noexcept {
      return detail::AddSide{}(in, quadrature, amount * near_gain);
    }
  };

  void set_sample_rate(double rate) { past_.prepare(rate); }
  void each_motion(const auto& visit) noexcept { visit(amount_); }

  void clear() noexcept {
    past_.input.clear();
    past_.mid.clear();
  }

  void at_rest(const auto& pass) noexcept { run(pass, detail::ConstantStream<T>{amount()}); }
  void in_motion(const auto& pass) noexcept { run(pass, amount_.ramp()); }

  void run(const auto& pass, const auto& amounts) noexcept {
    const std::size_t latency = latency_frames();
    detail::map(pass.frames, detail::Copy{}, Record{past_.input.now(), past_.mid.now()}, pass.in);
    const detail::PlanarStream<const T> delayed = past_.input.delayed(latency);
    if (amount_.rests_at(0)) {
      detail::map(pass.frames, detail::Copy{}, pass.out, delayed);
    } else {
      detail::map(pass.frames, Widen{}, pass.out, delayed,
                  Quadrature{past_.mid.now() - latency, latency / 2}, amounts);
    }
    past_.input.advance(pass.frames);
    past_.mid.advance(pass.frames);
  }

  detail::Glide<T> amount_{amount_range};
  Past past_{detail::default_sample_rate};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
