#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../frame.hpp"
#include "filters.hpp"
#include "power_sums.hpp"
#include "simd/dispatch.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t most_bands = 10;

/// 31.25 Hz to 16 kHz.
constexpr double octave_center_hz(std::size_t band) noexcept {
  return 31.25 * (1U << band);
}

/// Fourth-order Butterworth octave filters on both channels, one band to a SIMD lane.
template <std::floating_point T>
class OctaveBank {
public:
  /// A band fits when its center is below 0.4 of the rate.
  explicit OctaveBank(double sample_rate) noexcept {
    for (; size_ < most_bands && octave_center_hz(size_) < 0.4 * sample_rate; ++size_) {
      tune(size_, sample_rate);
    }
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  void reset() noexcept {
    left_ = {};
    right_ = {};
  }

  /// Filters the frames and sums each band's products, which fade by `decay` per frame. At most 128
  /// frames: state that was not negligible before them has no subnormal square after them.
  void run(const Frame<T>* frames, std::size_t count, T decay) noexcept {
    dispatch<T>(Loop{}, size_, this, frames, count, decay);
  }

  /// Of the latest `run`.
  [[nodiscard]] PowerSums<T> sums(std::size_t band) const noexcept {
    return PowerSums<T>{ll_[band], rr_[band], lr_[band]} * power_gain_[band];
  }

private:
  /// Bands, padded to whole packs of any width. A padding lane has no gain.
  using Lanes = std::array<T, 16>;

  struct Section {
    Lanes frequency;
    Lanes damping;
    Lanes scale;

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE SvfTuning<P> load(std::size_t band) const noexcept {
      return {P::load(&frequency[band]), P::load(&damping[band]), P::load(&scale[band])};
    }
  };

  struct State {
    Lanes first;
    Lanes second;

    template <class P>
    [[nodiscard]] STEREOFIELD_INLINE Svf<P> load(std::size_t band) const noexcept {
      return {P::load(&first[band]), P::load(&second[band])};
    }

    template <class P>
    STEREOFIELD_INLINE void store(std::size_t band, Svf<P>& svf) noexcept {
      svf.flush();
      svf.first.store(&first[band]);
      svf.second.store(&second[band]);
    }
  };

  struct Loop {
    template <class P>
    STEREOFIELD_INLINE void run(std::size_t bands, OctaveBank* bank, const Frame<T>* frames,
                                std::size_t count, T decay) const noexcept {
      for (std::size_t band = 0; band < bands; band += P::lanes) {
        bank->template run_lanes<P>(band, frames, count, decay);
      }
    }
  };

  template <class P>
  STEREOFIELD_INLINE void run_lanes(std::size_t band, const Frame<T>* frames, std::size_t count,
                                    const P& decay) noexcept {
    const SvfTuning<P> lower = sections_[0].template load<P>(band);
    const SvfTuning<P> upper = sections_[1].template load<P>(band);
    Svf<P> left_lower = left_[0].template load<P>(band);
    Svf<P> left_upper = left_[1].template load<P>(band);
    Svf<P> right_lower = right_[0].template load<P>(band);
    Svf<P> right_upper = right_[1].template load<P>(band);
    P ll{};
    P rr{};
    P lr{};
    for (std::size_t i = 0; i < count; ++i) {
      const P left = left_upper.step(left_lower.step(frames[i].left, lower).band, upper).band;
      const P right = right_upper.step(right_lower.step(frames[i].right, lower).band, upper).band;
      ll = multiply_add(ll, decay, left * left);
      rr = multiply_add(rr, decay, right * right);
      lr = multiply_add(lr, decay, left * right);
    }
    left_[0].store(band, left_lower);
    left_[1].store(band, left_upper);
    right_[0].store(band, right_lower);
    right_[1].store(band, right_upper);
    ll.store(&ll_[band]);
    rr.store(&rr_[band]);
    lr.store(&lr_[band]);
  }

  /// The low-pass to band-pass transform splits the Butterworth pole pair into two sections of
  /// equal damping, a factor `spread` below and above the center.
  void tune(std::size_t band, double sample_rate) noexcept {
    constexpr T root_two = std::numbers::sqrt2_v<T>;
    const auto center_hz = static_cast<T>(octave_center_hz(band));
    const T low = prewarp(center_hz / root_two, sample_rate);
    const T high = prewarp(center_hz * root_two, sample_rate);
    const T center = std::sqrt(low * high);
    const T width = (high - low) / center;
    const T squared = width * width;
    const T sum =
        std::sqrt((squared + 4 + std::sqrt(squared * squared + 16)) / 2); // spread + 1 / spread
    const T spread = (sum + std::sqrt(sum * sum - 4)) / 2;
    for (std::size_t n = 0; n < sections_.size(); ++n) {
      const auto tuning = SvfTuning<Scalar<T>>::of(n == 0 ? center / spread : center * spread,
                                                   root_two * width / sum);
      sections_[n].frequency[band] = tuning.frequency.value();
      sections_[n].damping[band] = tuning.damping.value();
      sections_[n].scale[band] = tuning.scale.value();
    }
    power_gain_[band] = squared * squared;
  }

  std::size_t size_ = 0;
  std::array<Section, 2> sections_{};
  std::array<State, 2> left_{};
  std::array<State, 2> right_{};
  Lanes power_gain_{};
  Lanes ll_{};
  Lanes rr_{};
  Lanes lr_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
