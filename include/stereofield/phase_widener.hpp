#pragma once

#include <concepts>
#include <cstddef>

#include "detail/block/mixer.hpp"
#include "detail/filter/delay_line.hpp"
#include "detail/motion/processor.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// Widens any signal, mono too, and no note leans to a side: the delayed input, plus and minus
/// amount * Q(M). Q is a sparse antisymmetric filter around that delay (Zotter and Frank, 2013).
///
/// Q(M) is a quarter cycle from the mid at every frequency, so both channels get the same level,
/// and it cancels in the mono sum. Amount 0 is the delayed input bit for bit. Where latency is not
/// acceptable, use `MonoSafeWidener`. `prepare` allocates.
template <std::floating_point T>
class PhaseWidener : public detail::Processor<T, PhaseWidener<T>> {
public:
  PhaseWidener() = default;

  /// 0 to 1, default 0.5.
  void set_amount(T value) noexcept { this->change(amount_, value); }
  [[nodiscard]] T amount() const noexcept { return amount_.target(); }

  /// At most 2.7 ms, and fixed by the sample rate.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return past_.left.length(); }

private:
  friend detail::Processor<T, PhaseWidener>;

  static constexpr bool allocates = true;

  /// 1.33 ms, or up to half of that less to make whole packs, whose loads are then aligned.
  static std::size_t tap_spacing(double rate) noexcept {
    const auto frames = static_cast<std::size_t>(rate / 750);
    return frames < 16 ? frames : frames / 16 * 16;
  }

  struct Past {
    explicit Past(double rate)
        : left(2 * tap_spacing(rate)), right(left.length()), mid(2 * left.length()) {}

    detail::DelayLine<T> left;
    detail::DelayLine<T> right;
    detail::DelayLine<T> mid;
  };

  /// An output that also keeps the mid of what it is given.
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
  static constexpr T near_gain = static_cast<T>(0.88 / 2);
  static constexpr T far_over_near = static_cast<T>(-0.36 / 0.88);

  /// The stream of Q(M) over `near_gain`, which joins the amount to save a product.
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

  void adopt(double rate) { past_ = Past(rate); }
  void each_motion(const auto& visit) noexcept { visit(amount_); }

  void clear() noexcept {
    past_.left.clear();
    past_.right.clear();
    past_.mid.clear();
  }

  STEREOFIELD_INLINE static std::size_t room() noexcept { return detail::scratch_frames<T>; }

  void at_rest(const auto& pass) noexcept { run(pass, detail::ConstantStream<T>{amount()}); }
  void in_motion(const auto& pass) noexcept { run(pass, amount_.ramp()); }

  void run(const auto& pass, const auto& amounts) noexcept {
    const std::size_t latency = latency_frames();
    pass.fill(Record{{past_.left.now(), past_.right.now()}, past_.mid.now()}, detail::Bypass{},
              pass.in);
    const detail::PlanarStream<const T> delayed{past_.left.now() - latency,
                                                past_.right.now() - latency};
    if (amount_.rests_at(0)) {
      pass.fill(pass.out, detail::Bypass{}, delayed);
    } else {
      pass.fill(pass.out, Widen{}, delayed, Quadrature{past_.mid.now() - latency, latency / 2},
                amounts);
    }
    past_.left.advance(pass.frames);
    past_.right.advance(pass.frames);
    past_.mid.advance(pass.frames);
  }

  detail::Glide<T> amount_{{0, 1, static_cast<T>(0.5)}};
  Past past_{detail::default_sample_rate};
};

} // namespace stereofield::inline STEREOFIELD_ABI
