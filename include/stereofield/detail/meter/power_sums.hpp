#pragma once

#include <cmath>
#include <concepts>
#include <numbers>

#include "../../frame.hpp"
#include "../simd/math.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Sums of L^2, R^2 and LR, and every reading that follows from them.
template <std::floating_point T>
struct PowerSums {
  /// A sum at or below this is silence.
  static constexpr T silence = static_cast<T>(1e-10L);

  T ll = 0;
  T rr = 0;
  T lr = 0;

  STEREOFIELD_INLINE static PowerSums of(Frame<T> frame) noexcept {
    return {frame.left * frame.left, frame.right * frame.right, frame.left * frame.right};
  }

  STEREOFIELD_INLINE friend PowerSums operator+(const PowerSums& a, const PowerSums& b) noexcept {
    return {a.ll + b.ll, a.rr + b.rr, a.lr + b.lr};
  }
  STEREOFIELD_INLINE friend PowerSums operator-(const PowerSums& a, const PowerSums& b) noexcept {
    return {a.ll - b.ll, a.rr - b.rr, a.lr - b.lr};
  }
  STEREOFIELD_INLINE friend PowerSums operator*(const PowerSums& a, T gain) noexcept {
    return {a.ll * gain, a.rr * gain, a.lr * gain};
  }

  /// The mean of the two channels.
  [[nodiscard]] STEREOFIELD_INLINE T energy() const noexcept { return (ll + rr) / 2; }

  [[nodiscard]] STEREOFIELD_INLINE T correlation() const noexcept {
    const T root = std::sqrt(ll * rr);
    return clamp(quotient_if(root > silence, lr, root), -1, 1);
  }

  [[nodiscard]] T balance_db() const noexcept { return ratio_db(rr, ll); }
  [[nodiscard]] T mono_loss_db() const noexcept { return ratio_db(energy(), (energy() + lr) / 2); }

  [[nodiscard]] T position() const noexcept {
    const T angle = std::atan2(std::sqrt(rr), std::sqrt(ll));
    return ll <= silence && rr <= silence ? 0 : angle / std::numbers::pi_v<T> * 4 - 1;
  }

private:
  /// Limited to +-120, and 0 in silence.
  [[nodiscard]] T ratio_db(T above, T below) const noexcept {
    constexpr auto limit = static_cast<T>(1e12_f64);
    if (ll <= silence && rr <= silence) {
      return 0;
    }
    if (above >= below * limit) {
      return 120;
    }
    return below >= above * limit ? -120 : 10 * std::log10(above / below);
  }
};

/// A mean power in dB, and at least -200.
template <std::floating_point T>
T power_db(T power) noexcept {
  return 10 * std::log10(maximum(power, negligible<T>));
}

/// Running sums, which either decay exponentially or accumulate. They take any number of frames at
/// once.
template <std::floating_point T>
class RunningSums {
public:
  [[nodiscard]] STEREOFIELD_INLINE const PowerSums<T>& sums() const noexcept { return sums_; }

  STEREOFIELD_INLINE void add(const PowerSums<T>& stretch, T decay) noexcept {
    if (decay < 1) {
      sums_ = sums_ * decay + stretch;
      excess_ = {};
      constexpr T floor = negligible<T> * negligible<T>;
      if (minimum(minimum(sums_.ll, sums_.rr), magnitude(sums_.lr)) < floor) [[unlikely]] {
        sums_ = {sums_.ll < floor ? 0 : sums_.ll, sums_.rr < floor ? 0 : sums_.rr,
                 magnitude(sums_.lr) < floor ? 0 : sums_.lr};
      }
    } else {
      // Kahan summation: after hours, a frame is tiny beside the total.
      const PowerSums<T> corrected = stretch - excess_;
      const PowerSums<T> total = sums_ + corrected;
      excess_ = (total - sums_) - corrected;
      sums_ = total;
    }
  }

private:
  PowerSums<T> sums_{};
  PowerSums<T> excess_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
