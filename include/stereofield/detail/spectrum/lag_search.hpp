#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <numbers>

#include "../block/buffer.hpp"
#include "cross_spectrum.hpp"
#include "fft.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

struct Lag {
  double frames = 0;
  double polarity = 0;    ///< 1 or -1; 0 if no lag stands out
  double correlation = 0; ///< at that lag and polarity
};

/// Finds the lag at which a `CrossSpectrum`'s channels agree: first the one clear peak of their
/// whitened correlation, then Newton steps on the phase, with each frequency weighted by its
/// coherence.
template <std::floating_point T>
class LagSearch {
public:
  void resize(std::size_t size) {
    array_.resize(size);
    bins_.resize(4 * (size / 2));
    smooth_powers_.resize(size / 2);
    lags_.resize(2 * size);
  }

  /// `reach` is the largest lag to look for.
  Lag find(const CrossSpectrum<T>& spectrum, std::size_t reach, double sample_rate) noexcept {
    fft_ = &spectrum.fft();
    bin_hz_ = sample_rate / static_cast<double>(size());
    if (!load(spectrum)) {
      return {};
    }
    Lag lag = peak(reach);
    if (equal(lag.polarity, 0)) {
      return {};
    }
    smooth_powers();
    for (int step = 0; step < 3; ++step) {
      lag.frames += newton_step(lag);
    }
    lag.correlation = correlation_at(lag);
    return lag;
  }

private:
  [[nodiscard]] std::size_t size() const noexcept { return fft_->size(); }
  [[nodiscard]] std::size_t bin_count() const noexcept { return size() / 2; }

  /// The frequency of a bin, in radians per frame.
  [[nodiscard]] double angle(std::size_t k) const noexcept {
    return 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(size());
  }

  /// The power gain of a first difference, 2 - 2 cos, held level below 200 Hz.
  [[nodiscard]] double tilt(std::size_t k) const noexcept {
    const double square = angle(k) * angle(k);
    const double corner = 200 / bin_hz_ * angle(1);
    return square * (1 - square / 12 + square * square / 460) + corner * corner;
  }

  /// The power below which a bin is ignored, to be compared with the geometric mean of both
  /// channels' powers. It is 50 dB below the strongest difference, for the windows' leakage and the
  /// samples' rounding. And it is 50 dB below the strongest sound, so that faint treble that a
  /// codec has made mono does not outweigh the audible sound.
  [[nodiscard]] double floor(std::size_t k) const noexcept {
    return 1e-5_f64 * maximum(strongest_difference_, strongest_sound_ * tilt(k));
  }

  [[nodiscard]] SpectrumBin bin(std::size_t k) const noexcept {
    const double* const parts = bins_.data() + 4 * k;
    return {parts[0], parts[1], {parts[2], parts[3]}};
  }

  void set_bin(std::size_t k, const SpectrumBin& value) noexcept {
    double* const parts = bins_.data() + 4 * k;
    parts[0] = value.left;
    parts[1] = value.right;
    parts[2] = value.cross.real;
    parts[3] = value.cross.imaginary;
  }

  [[nodiscard]] ComplexStream<T> lags() noexcept { return {lags_.data(), lags_.data() + size()}; }

  /// Bin `k` of the latest transform.
  [[nodiscard]] ComplexOf<double> transformed(std::size_t k) noexcept {
    return array_.data().at(fft_->place_of(k));
  }

  /// Returns false for silence, a dead channel, or too few frequencies to tell one cycle from the
  /// next.
  bool load(const CrossSpectrum<T>& spectrum) noexcept {
    Frame<double> loudest{0, 0};
    for (std::size_t k = 0; k < bin_count(); ++k) {
      const SpectrumBin found = spectrum.bin(k);
      set_bin(k, found);
      loudest = {maximum(loudest.left, found.left), maximum(loudest.right, found.right)};
    }
    const double silence = 1e-16_f64 * static_cast<double>(size()) * spectrum.weight();
    if (minimum(loudest.left, loudest.right) <=
        silence + 1e-7_f64 * maximum(loudest.left, loudest.right)) {
      return false;
    }
    // Each channel is scaled to a peak of 1, so that both fit one transform in `float`.
    const Frame<double> scale{1 / loudest.left, 1 / loudest.right};
    const double cross_scale = std::sqrt(scale.left * scale.right);
    strongest_difference_ = strongest_sound_ = 0;
    for (std::size_t k = 0; k < bin_count(); ++k) {
      const auto [left, right, cross] = bin(k);
      set_bin(k, {left * scale.left, right * scale.right, cross * cross_scale});
      const double power = std::sqrt(left * right) * cross_scale;
      strongest_difference_ = maximum(strongest_difference_, power);
      strongest_sound_ = maximum(strongest_sound_, power / tilt(k));
    }
    double bandwidth = 0;
    for (std::size_t k = 1; k < bin_count(); ++k) {
      const double power = std::sqrt(bin(k).left * bin(k).right);
      bandwidth += power / (power + floor(k));
    }
    return bandwidth >= minimum(300 / bin_hz_, static_cast<double>(size()) / 8);
  }

  /// Fills `lags_`, a real and an imaginary array, with the inverse transform of a + i b, where
  /// `value(k)` gives a complex a, and `even(k)` a real b, for the positive frequencies.
  template <class Value, class Even>
  void to_lags(const Value& value, const Even& even) noexcept {
    const ComplexStream<T> in = array_.data();
    in.set(0, {0, 0});
    in.set(bin_count(), {0, 0});
    for (std::size_t k = 1; k < bin_count(); ++k) {
      const ComplexOf<double> a = value(k);
      in.set(k, {a.real, even(k) - a.imaginary});
      in.set(size() - k, {a.real, even(k) + a.imaginary});
    }
    fft_->forward(array_);
    for (std::size_t n = 0; n < size(); ++n) {
      lags().set(n, transformed(n));
    }
  }

  static double none(std::size_t /*k*/) noexcept { return 0; }

  /// Keeps the lags near 0, which smooths the spectrum, and transforms them back.
  void smooth() noexcept {
    const ComplexStream<T> in = array_.data();
    const std::size_t reach = size() / 32;
    for (std::size_t n = 0; n < size(); ++n) {
      const std::size_t distance = minimum(n, size() - n);
      double weight = 0;
      if (distance < reach) {
        const double c = std::cos(16 * angle(distance));
        weight =
            (0.34_f64 + 0.5_f64 * c + 0.16_f64 * c * c) / static_cast<double>(size()); // Blackman
      }
      in.set(n, lags().at(n) * weight);
    }
    fft_->forward(array_);
  }

  Lag peak(std::size_t reach) noexcept {
    double energy = 0;
    to_lags(
        [&](std::size_t k) {
          const auto [left, right, cross] = bin(k);
          // This weight is the coherence squared, which leaves little of the frequencies where the
          // channels differ.
          const double power = std::sqrt(left * right) + floor(k);
          const double scale = std::sqrt(dot(cross, cross)) / (power * power);
          energy += 2 * scale * scale * dot(cross, cross);
          return cross * scale;
        },
        none);
    const auto at = [&](std::ptrdiff_t lag) {
      return lags().at(static_cast<std::size_t>(lag) & (size() - 1)).real;
    };
    const auto limit = static_cast<std::ptrdiff_t>(reach) + 1;
    // The search goes twice as far, so that a peak beyond the reach is not mistaken for one within.
    const auto widest = minimum(2 * limit + 64, static_cast<std::ptrdiff_t>(size() / 4));
    std::ptrdiff_t best = 0;
    for (std::ptrdiff_t lag = -widest; lag <= widest; ++lag) {
      best = magnitude(at(lag)) > magnitude(at(best)) ? lag : best;
    }
    double rival = 0;
    for (const std::ptrdiff_t step : {-1, 1}) {
      bool beyond_lobe = false;
      for (std::ptrdiff_t lag = best; lag >= -widest && lag <= widest; lag += step) {
        beyond_lobe = beyond_lobe || at(lag) * at(best) <= 0;
        rival = beyond_lobe ? maximum(rival, magnitude(at(lag))) : rival;
      }
    }
    const double curvature = 2 * at(best) - at(best - 1) - at(best + 1);
    const double between =
        quotient_if(!equal(curvature, 0), at(best + 1) - at(best - 1), 2 * curvature);
    // A peak between two lags is higher than either. Half a frame on, a sinc gives its height.
    const std::ptrdiff_t side = between < 0 ? -1 : 1;
    double halfway = 0;
    for (std::ptrdiff_t n = 0; n < 16; ++n) {
      const double distance = static_cast<double>(n) + 0.5_f64;
      halfway += (at(best - side * n) + at(best + side * (n + 1))) * (n % 2 == 0 ? 1 : -1) *
                 (1 - distance * distance / 256) / (std::numbers::pi * distance);
    }
    // Unrelated channels peak at up to six times the root of the energy.
    const double height = maximum(magnitude(at(best)), magnitude(halfway));
    if (best < -limit || best > limit || height <= 7 * std::sqrt(energy) ||
        rival > 0.8_f64 * height) {
      return {};
    }
    return {static_cast<double>(best) + between, flip_sign(1.0_f64, at(best))};
  }

  void smooth_powers() noexcept {
    to_lags([&](std::size_t k) { return ComplexOf<double>{bin(k).left, 0}; },
            [&](std::size_t k) { return bin(k).right; });
    smooth();
    for (std::size_t k = 1; k < bin_count(); ++k) {
      smooth_powers_.data()[k] = magnitude(transformed(k).real * transformed(k).imaginary);
    }
  }

  /// Returns a generator: call it with k = 1, 2, ... for the lag-compensated cross-spectrum.
  [[nodiscard]] auto aligned(const Lag& lag) const noexcept {
    const ComplexOf<double> step{std::cos(angle(1) * lag.frames), std::sin(angle(1) * lag.frames)};
    return [this, step, phasor = ComplexOf<double>{lag.polarity, 0}](std::size_t k) mutable {
      phasor = phasor * step;
      return bin(k).cross * phasor;
    };
  }

  double newton_step(const Lag& lag) noexcept {
    auto next = aligned(lag);
    to_lags([&](std::size_t k) { return next(k); }, none);
    smooth();
    double slope = 0;
    double curvature = 0;
    for (std::size_t k = 1; k < bin_count(); ++k) {
      const auto [real, imaginary] = transformed(k);
      const double power =
          smooth_powers_.data()[k] / CrossSpectrum<T>::window_correction + floor(k) * floor(k);
      const double squared = real * real + imaginary * imaginary;
      // Hannan and Thomson's weight, held short of infinity.
      const double weight =
          std::sqrt(squared) / (1.05_f64 * maximum(power, squared) - squared) * angle(k);
      slope += weight * imaginary;
      curvature += weight * angle(k) * real;
    }
    return clamp(quotient_if(curvature > 0, -slope, curvature), -2, 2);
  }

  /// The correlation of the signals themselves, not their differences, from about 200 Hz up.
  [[nodiscard]] double correlation_at(const Lag& lag) const noexcept {
    auto next = aligned(lag);
    SpectrumBin sums{};
    for (std::size_t k = 1; k < bin_count(); ++k) {
      const double weight = 1 / tilt(k);
      sums = {sums.left + bin(k).left * weight, sums.right + bin(k).right * weight,
              sums.cross + next(k) * weight};
    }
    return clamp(sums.cross.real /
                     std::sqrt(sums.left * sums.right / CrossSpectrum<T>::window_correction),
                 0, 1);
  }

  const Fft<T>* fft_ = nullptr; ///< the spectrum's, during `find`
  FftArray<T> array_;
  Buffer<double> bins_;          ///< in order, with the four parts of each together
  Buffer<double> smooth_powers_; ///< left times right
  Buffer<T> lags_;
  double bin_hz_ = 0;
  double strongest_difference_ = 0;
  double strongest_sound_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
