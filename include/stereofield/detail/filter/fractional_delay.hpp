#pragma once

#include <concepts>
#include <cstddef>
#include <numbers>

#include "../block/driver.hpp"
#include "../simd/sine.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A delay of any length: a copy if it is whole, else a sinc under a Kaiser window.
template <std::floating_point T>
class FractionalDelay {
public:
  /// This is added to every delay, since the sinc looks ahead.
  static constexpr std::size_t latency = 32;

  FractionalDelay() noexcept = default;

  FractionalDelay(double frames, double sample_rate) noexcept
      : whole_(static_cast<std::size_t>(frames)) {
    using Real = Scalar<double>;
    const double fraction = frames - static_cast<double>(whole_);
    count_ = fraction < 1e-9_f64 ? 0 : taps_at(sample_rate);
    const CosineSine<Real> angle = cosine_sine(Real(fraction));
    const Real half = static_cast<double>(count_) / 2;
    Real sine =
        angle.sine * angle.cosine * (2 / std::numbers::pi) / bessel(1); // of pi times the distance
    for (std::size_t n = 0; n < count_; ++n, sine = -sine) {
      const Real distance = Real(static_cast<double>(n)) - half + fraction;
      taps_[n] = static_cast<T>(
          (sine / distance * bessel(1 - distance * distance / (half * half))).value());
    }
  }

  /// The longest time for which an input frame reaches the output, with the latency.
  [[nodiscard]] std::size_t tail_frames() const noexcept { return latency + whole_ + count_ / 2; }

  /// The longest such time of any delay up to `whole` frames, which is at least 1.
  [[nodiscard]] static std::size_t tail_below(std::size_t whole, double sample_rate) noexcept {
    return latency + whole - 1 + taps_at(sample_rate) / 2;
  }

  /// Returns where the frames delayed from `now` on are: in the past itself, or else in `scratch`.
  const T* read(auto frames, const T* now, ChannelStream<T> scratch) const noexcept {
    const T* const center = now - latency - whole_;
    if (count_ == 0) {
      return center;
    }
    map(frames, Copy{}, scratch, Convolved{center - count_ / 2, this});
    return scratch.samples;
  }

private:
  /// 32 taps reach 20 kHz from a rate of 48 kHz up, and lower rates get 64.
  static std::size_t taps_at(double sample_rate) noexcept { return sample_rate < 48'000 ? 64 : 32; }

  /// I0(7.8 sqrt(x)), by its series in (7.8 / 2)^2 x.
  static Scalar<double> bessel(const Scalar<double>& x) noexcept {
    Scalar<double> sum = 1;
    for (int k = 18; k > 0; --k) {
      sum = 1 + sum * x * (Scalar<double>(15.21_f64) / (k * k));
    }
    return sum;
  }

  struct Convolved {
    static constexpr bool compute_bound = true;

    const T* oldest;
    const FractionalDelay* delay;

    /// It keeps four sums, so that an addition need not wait for the one before.
    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
      Array<P, 4> sums{};
      for (std::size_t n = 0; n < delay->count_; n += 4) {
        STEREOFIELD_DETAIL_UNROLL for (std::size_t k = 0; k < 4; ++k) {
          sums[k] = sums[k] + P::load(oldest + i + n + k) * delay->taps_[n + k];
        }
      }
      return (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
  };

  std::size_t whole_ = 0;
  std::size_t count_ = 0;
  Array<T, 2 * latency> taps_{}; ///< oldest first
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
