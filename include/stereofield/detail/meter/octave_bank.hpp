#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../../frame.hpp"
#include "../filter/sections.hpp"
#include "../simd/dispatch.hpp"
#include "power_sums.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t most_bands = 10;

/// 31.25 Hz to 16 kHz.
constexpr double octave_center_hz(std::size_t band) noexcept {
  return 31.25 * (1U << band);
}

/// Zeroes state that is on its way to being subnormal. Under DC, only a part of the state decays.
/// That part then gets a lower threshold, since zeroing it early would stall the decay of the rest.
template <class P, std::size_t Count>
STEREOFIELD_INLINE void flush(Array<P, Count>& state) noexcept {
  constexpr auto floor = negligible<typename P::Sample>;
  P size{};
  STEREOFIELD_DETAIL_UNROLL for (const P& value : state.at) {
    size = size + magnitude(value);
  }
  const P limit = select_less(size, P(floor), P(floor), P(floor * floor));
  STEREOFIELD_DETAIL_UNROLL for (P& value : state.at) {
    value = select_less(magnitude(value), limit, P{}, value);
  }
}

/// Fourth-order Butterworth octave filters on both channels, one band to a SIMD lane.
template <std::floating_point T>
class OctaveBank {
public:
  /// A band fits when its center is below 0.4 of the rate.
  explicit OctaveBank(double sample_rate) noexcept {
    for (; size_ < most_bands && octave_center_hz(size_) < 0.4_f64 * sample_rate; ++size_) {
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

  template <class P, std::size_t Count>
  STEREOFIELD_INLINE static Array<P, Count> load(const Array<Lanes, Count>& from,
                                                 std::size_t band) noexcept {
    Array<P, Count> packs;
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < Count; ++n) {
      packs[n] = P::load(&from[n][band]);
    }
    return packs;
  }

  /// Of a channel's two sections.
  using State = Array<Lanes, 4>;

  template <class P>
  STEREOFIELD_INLINE static void store(State& to, std::size_t band,
                                       const Array<P, 4>& state) noexcept {
    STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < 4; n += 2) {
      Array<P, 2> section{state[n], state[n + 1]};
      flush(section);
      section[0].store(&to[n][band]);
      section[1].store(&to[n + 1][band]);
    }
  }

  /// The state is at least `double`, and so has no carry to keep.
  template <class P>
  STEREOFIELD_INLINE static P band_pass(P& first, P& second, const P& in,
                                        const Array<P, 3>& coefficients) noexcept {
    Array<Integrator<P>, 2> state{{first, second}};
    const P band = svf_step(state[0], state[1], in, coefficients).band;
    first = state[0].value;
    second = state[1].value;
    return band;
  }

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
    const Array<P, 3> lower = load<P>(coefficients_[0], band);
    const Array<P, 3> upper = load<P>(coefficients_[1], band);
    const auto filtered = [&](Array<P, 4>& state, const P& in) STEREOFIELD_INLINE_LAMBDA {
      return band_pass(state[2], state[3], band_pass(state[0], state[1], in, lower), upper);
    };
    Array<P, 4> left_state = load<P>(left_, band);
    Array<P, 4> right_state = load<P>(right_, band);
    P ll{};
    P rr{};
    P lr{};
    for (std::size_t i = 0; i < count; ++i) {
      const P left = filtered(left_state, frames[i].left);
      const P right = filtered(right_state, frames[i].right);
      ll = multiply_add(ll, decay, left * left);
      rr = multiply_add(rr, decay, right * right);
      lr = multiply_add(lr, decay, left * right);
    }
    store(left_, band, left_state);
    store(right_, band, right_state);
    ll.store(&ll_[band]);
    rr.store(&rr_[band]);
    lr.store(&lr_[band]);
  }

  /// The low-pass to band-pass transform splits the Butterworth pole pair into two sections of
  /// equal damping, a factor `spread` below and above the center.
  void tune(std::size_t band, double sample_rate) noexcept {
    constexpr T root_two = std::numbers::sqrt2_v<T>;
    const auto center_hz = static_cast<T>(octave_center_hz(band));
    const auto prewarped = [&](T hz) {
      const CosineSine<Scalar<T>> angle = half_angle(Scalar<T>(hz), {sample_rate});
      return (angle.sine / angle.cosine).value();
    };
    const T low = prewarped(center_hz / root_two);
    const T high = prewarped(center_hz * root_two);
    const T center = std::sqrt(low * high);
    const T width = (high - low) / center;
    const T squared = width * width;
    const T sum =
        std::sqrt((squared + 4 + std::sqrt(squared * squared + 16)) / 2); // spread + 1 / spread
    const T spread = (sum + std::sqrt(sum * sum - 4)) / 2;
    for (std::size_t n = 0; n < 2; ++n) {
      const T tangent = n == 0 ? center / spread : center * spread;
      const T cosine = 1 / std::sqrt(1 + tangent * tangent);
      const auto coefficients =
          svf_coefficients<Scalar<T>>({cosine, tangent * cosine}, root_two * width / sum);
      for (std::size_t k = 0; k < 3; ++k) {
        coefficients_[n][k][band] = coefficients[k].value();
      }
    }
    power_gain_[band] = squared * squared;
  }

  std::size_t size_ = 0;
  Array<Array<Lanes, 3>, 2> coefficients_{};
  State left_{};
  State right_{};
  Lanes power_gain_{};
  Lanes ll_{};
  Lanes rr_{};
  Lanes lr_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
