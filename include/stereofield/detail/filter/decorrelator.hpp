#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>

#include "../block/mid_side.hpp"
#include "../block/pass.hpp"
#include "../motion/time.hpp"
#include "delay_line.hpp"
#include "filter_bank.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Gives a signal with the mid's spectrum above 200 Hz and none of its waveform: a high-pass, a
/// delay, then four Schroeder allpasses. The delay removes the allpasses' direct path.
template <std::floating_point T>
class Decorrelator {
public:
  explicit Decorrelator(double rate) { prepare(rate); }

  /// The lengths were picked by a search for equal left and right levels in every octave and third
  /// of an octave, from 32 kHz to 192 kHz, with a short tail. Call `clear` after it.
  void prepare(double rate) {
    constexpr Array<double, stages> allpass_ms{0.9_f64, 1.1_f64, 1.4_f64, 1.5};
    high_pass_.set_sample_rate(rate);
    resize(delay_, 6.3_f64, rate);
    for (std::size_t n = 0; n < stages; ++n) {
      resize(allpasses_[n], allpass_ms[n], rate);
    }
  }

  void clear() noexcept {
    high_pass_.clear();
    delay_.clear();
    for (Line& allpass : allpasses_.at) {
      allpass.clear();
    }
  }

  /// How long its output, times `gain`, takes to fall below -100 dBFS. The slowest allpass halves
  /// its echo each time round, and the echoes of the others take up to 16 more rounds.
  [[nodiscard]] std::size_t tail_frames(double gain) const noexcept {
    const double halvings = std::log2(maximum(gain, 1e-9_f64) * 400'000);
    const double rounds = halvings + minimum(2 * halvings, 16);
    return halvings <= 0 ? 0
                         : delay_.length() +
                               static_cast<std::size_t>(
                                   rounds * static_cast<double>(allpasses_[stages - 1].length()));
  }

  template <class AnyPass>
  STEREOFIELD_INLINE void run(const AnyPass& pass, T* out) noexcept {
    map(pass.frames, CleanMid{}, ChannelStream<T>{delay_.now()}, pass.in);
    high_pass_.run(pass.frames, {delay_.now()}, cutoff_hz);
    if constexpr (std::same_as<typename AnyPass::Frames, OneFrame>) {
      Loop{}.template run<Scalar<T>>(1, 1, this, out);
    } else {
      // The vector is no wider than the shortest delay, so the feedback never reads a sample of
      // the same vector.
      dispatch<T>(Loop{}, allpasses_[0].length(), pass.frames, this, out);
    }
    delay_.advance(pass.frames);
    for (Line& allpass : allpasses_.at) {
      allpass.advance(pass.frames);
    }
  }

private:
  using Line = DelayLine<T>;

  static constexpr std::size_t stages = 4;
  static constexpr T cutoff_hz = 200;

  STEREOFIELD_NOINLINE static void resize(Line& line, double ms, double rate) {
    line.resize(maximum(nearest_frames(ms, rate), 1));
  }

  struct CleanMid {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE P operator()(const Stereo<P>& in) const noexcept {
      return ToMid{}(sanitized(in));
    }
  };

  struct Loop {
    template <class P>
    STEREOFIELD_INLINE void run(std::size_t /*lanes*/, std::size_t frames, Decorrelator* owner,
                                T* out) const noexcept {
      Array<T*, stages> cells{};
      Array<const T*, stages> past{};
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < stages; ++n) {
        cells[n] = owner->allpasses_[n].now();
        past[n] = cells[n] - owner->allpasses_[n].length();
      }
      const T* const in = owner->delay_.now() - owner->delay_.length();
      const auto step = [&]<class Q>(Q signal, std::size_t i) STEREOFIELD_INLINE_LAMBDA {
        constexpr auto feedback = static_cast<T>(0.5);
        STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < stages; ++n) {
          const Q delayed = Q::load(past[n] + i);
          const Q fed = signal + delayed * feedback;
          signal = delayed - fed * feedback;
          zero_below(fed, negligible<T>).store(cells[n] + i);
        }
        signal.store(out + i);
      };
      std::size_t i = 0;
      for (; i + P::lanes <= frames; i += P::lanes) {
        step(P::load(in + i), i);
      }
      if constexpr (P::lanes > 1) {
        for (; i < frames; ++i) {
          step(Scalar<T>::load(in + i), i);
        }
      }
    }
  };

  FilterBank<T, Butterworth, LinkwitzRileyHighPass> high_pass_;
  Line delay_;
  Array<Line, stages> allpasses_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
