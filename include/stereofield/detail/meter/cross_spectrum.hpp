#pragma once

#include <cmath>
#include <cstddef>
#include <cstring>
#include <initializer_list>
#include <numbers>

#include "../block/buffer.hpp"
#include "../block/driver.hpp"
#include "fft.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A bin of both channels' powers, and of their cross-spectrum.
struct SpectrumBin {
  double left;
  double right;
  double real;
  double imaginary;
};

/// Averaged spectra of the channels' first differences, which have no DC and little bass.
///
/// The left channel goes through Hann windows of half the transform, which add up to 1. The right
/// is flat for 3/16 of the transform beyond each. So the cross-spectrum is that of the true
/// correlation up to that lag, which two equal windows would bias. Two windows share one complex
/// transform.
class CrossSpectrum {
public:
  explicit CrossSpectrum(std::size_t size)
      : fft_(size), past_(2 * past_frames()), windows_(2 * size), left_spectrum_(2 * size),
        sums_(4 * size) {
    const auto hann = [](std::size_t i, std::size_t length) {
      return 0.5 - 0.5 * std::cos(2 * std::numbers::pi * static_cast<double>(i) /
                                  static_cast<double>(length));
    };
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t from_edge = minimum(i, size - i);
      windows_.data()[i] = from_edge > size / 4 ? hann(i - size / 4, size / 2) : 0;
      windows_.data()[size + i] = from_edge < size / 16 ? hann(from_edge, size / 8) : 1;
    }
  }

  /// What a power ratio must be multiplied by, since the windows differ: sum(w^2) sum(v^2) /
  /// sum(w)^2.
  static constexpr double window_correction = 3.0 / 16 * (59.0 / 64) * 16;

  [[nodiscard]] std::size_t size() const noexcept { return fft_.size(); }

  /// The frames between two updates of the spectra.
  [[nodiscard]] std::size_t period() const noexcept { return size() / 2; }

  /// The sum of the weights of all updates.
  [[nodiscard]] double weight() const noexcept { return weight_; }

  void clear() noexcept {
    sums_.clear();
    filled_ = 0;
    weight_ = 0;
  }

  /// Each update first multiplies the spectra by `decay`.
  template <class In>
  void add(std::size_t frames, In in, double decay) noexcept {
    for (std::size_t done = 0; done < frames;) {
      const std::size_t count = minimum(frames - done, past_frames() - filled_);
      detail::map(count, Clean{},
                  ComputedIn<Wide<SampleOf<In>>, PlanarStream<double>>{past().from(filled_)},
                  in.from(done));
      done += count;
      filled_ += count;
      if (filled_ == past_frames()) {
        update(decay);
      }
    }
  }

  /// Bins k and -k together, which parts the two windows again.
  [[nodiscard]] SpectrumBin bin(std::size_t k) const noexcept {
    const double* const up = sums_.data() + fft_.place_of(k);
    const double* const down = sums_.data() + fft_.place_of(size() - k);
    const std::size_t n = size();
    return {up[0] + down[0], up[n] + down[n], up[2 * n] + down[2 * n], up[3 * n] - down[3 * n]};
  }

private:
  [[nodiscard]] std::size_t past_frames() const noexcept { return size() + size() / 4 + 1; }
  [[nodiscard]] PlanarStream<double> past() noexcept {
    return {past_.data(), past_.data() + past_frames()};
  }

  PlanarStream<double> transform(const double* samples, const double* window) noexcept {
    const PlanarStream<const double> both{samples, samples + size() / 4};
    detail::map(size(), Windowed{}, fft_.data(), both, both.from(1),
                ChannelStream<const double>{window});
    fft_.run();
    return fft_.data();
  }

  STEREOFIELD_NOINLINE void update(double decay) noexcept {
    const std::size_t n = size();
    const PlanarStream<double> left{left_spectrum_.data(), left_spectrum_.data() + n};
    detail::map(n, Bypass{}, left, transform(past().left, windows_.data()));
    const PlanarStream<double> right = transform(past().right, windows_.data() + n);
    const PlanarStream<double> powers{sums_.data(), sums_.data() + n};
    detail::map(n, Accumulate<false>{decay}, powers, powers, left, right);
    detail::map(n, Accumulate<true>{decay}, powers.from(2 * n), powers.from(2 * n), left, right);
    weight_ = weight_ * decay + 1;

    filled_ -= period();
    for (double* const channel : {past().left, past().right}) {
      std::memmove(channel, channel + period(), filled_ * sizeof(double));
    }
  }

  struct Clean {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
      return sanitized(in);
    }
  };

  struct Windowed {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& before, const Stereo<P>& now,
                                            const P& weight) const noexcept {
      return {(now.left - before.left) * weight, (now.right - before.right) * weight};
    }
  };

  /// Both powers, or the conjugate of the left times the right.
  template <bool Cross>
  struct Accumulate {
    double decay;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& sums, const Stereo<P>& x,
                                            const Stereo<P>& y) const noexcept {
      const auto add = [&](const P& sum, const P& term) STEREOFIELD_INLINE_LAMBDA {
        return select_less(magnitude(sum), P(1e-100), P{}, sum * decay) + term; // never subnormal
      };
      if constexpr (Cross) {
        return {add(sums.left, x.left * y.left + x.right * y.right),
                add(sums.right, x.left * y.right - x.right * y.left)};
      } else {
        return {add(sums.left, x.left * x.left + x.right * x.right),
                add(sums.right, y.left * y.left + y.right * y.right)};
      }
    }
  };

  Fft fft_;
  Buffer<double> past_;
  Buffer<double> windows_;
  Buffer<double> left_spectrum_;
  Buffer<double> sums_; ///< the four parts of each bin, in the transform's order
  std::size_t filled_ = 0;
  double weight_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
