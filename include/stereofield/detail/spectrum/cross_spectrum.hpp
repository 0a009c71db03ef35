#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstring>

#include "../block/buffer.hpp"
#include "../block/pass.hpp"
#include "dropouts.hpp"
#include "fft.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A bin of both channels' powers, and of their cross-spectrum.
struct SpectrumBin {
  double left;
  double right;
  ComplexOf<double> cross;
};

/// Averaged spectra of the channels' first differences, which have no DC and little bass.
///
/// The left channel goes through Hann windows of half the transform, which add up to 1. The right
/// is flat for 3/16 of the transform beyond each. So the cross-spectrum is that of the true
/// correlation up to that lag, which two equal windows would bias. Two windows share one complex
/// transform, whose stages are spread over the frames that follow.
template <std::floating_point T>
class CrossSpectrum {
public:
  /// Call it before any other use.
  void resize(std::size_t size) {
    fft_.resize(size);
    left_.resize(size);
    right_.resize(size);
    past_.resize(2 * past_frames());
    windows_.resize(2 * size);
    sums_.resize(4 * size);
    steps_done_ = steps();
    const auto hann = [](std::size_t i, std::size_t length) {
      return static_cast<T>((1 - twiddle_factor(i, length).real) / 2);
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

  [[nodiscard]] const Fft<T>& fft() const noexcept { return fft_; }
  [[nodiscard]] std::size_t size() const noexcept { return fft_.size(); }

  /// The frames between two updates of the spectra.
  [[nodiscard]] std::size_t period() const noexcept { return size() / 2; }

  /// The sum of the weights of all updates.
  [[nodiscard]] double weight() const noexcept { return weight_; }

  void clear() noexcept {
    forget();
    filled_ = 0;
    scanned_ = least_cut_reach;
    cut_ = 0;
    peak_ = 0;
    steps_done_ = steps();
  }

  /// Each update first multiplies the spectra by `decay`.
  template <class In>
  void add(std::size_t frames, In in, double decay) noexcept {
    for (std::size_t done = 0; done < frames;) {
      const std::size_t count = minimum(frames - done, past_frames() - filled_);
      detail::map(count, Clean{}, ComputedIn<SampleOf<In>, PlanarStream<T>>{past().from(filled_)},
                  in.from(done));
      done += count;
      filled_ += count;
      keep_up(decay);
    }
  }

  /// Completes the update that is under way. Call it before `bin`.
  void finish_update() noexcept { run_steps(steps()); }

  /// Combines bins k and -k, which separates the two windows that shared one complex transform.
  [[nodiscard]] SpectrumBin bin(std::size_t k) const noexcept {
    const double* const up = sums_.data() + fft_.place_of(k);
    const double* const down = sums_.data() + fft_.place_of(size() - k);
    const std::size_t n = size();
    return {up[0] + down[0], up[n] + down[n], {up[2 * n] + down[2 * n], up[3 * n] - down[3 * n]}};
  }

private:
  /// How far `is_cut` looks on each side. That is about 5 ms, in which even the deepest bass
  /// changes.
  [[nodiscard]] std::size_t cut_reach() const noexcept {
    return maximum(size() / 32, least_cut_reach);
  }

  /// The history holds both windows, and the frames after them that `is_cut` reads.
  [[nodiscard]] std::size_t past_frames() const noexcept {
    return size() + size() / 4 + cut_reach();
  }
  [[nodiscard]] PlanarStream<T> past() noexcept {
    return {past_.data(), past_.data() + past_frames()};
  }

  /// An update is each stage of both transforms, and then the two sums.
  [[nodiscard]] std::size_t steps() const noexcept { return 2 * fft_.stages() + 2; }

  void forget() noexcept {
    sums_.clear();
    weight_ = 0;
    loudest_ = 0;
    freshness_ = 1;
  }

  STEREOFIELD_NOINLINE void keep_up(double decay) noexcept {
    scan();
    const std::size_t missing = past_frames() - filled_;
    run_steps(steps() - minimum(missing * steps() / period(), steps()));
    if (missing == 0) {
      start_update(decay);
    }
  }

  /// Finds the largest difference, and the latest cut, in the frames that have just come.
  void scan() noexcept {
    const PlanarStream<T> samples = past();
    const std::size_t reach = cut_reach();
    const auto curvature_at = [&](std::size_t i) STEREOFIELD_INLINE_LAMBDA {
      return magnitude(second_difference(samples.left + i)) +
             magnitude(second_difference(samples.right + i));
    };
    T peak = peak_;
    std::size_t i = scanned_;
    Array<T, 3> before{curvature_at(i - 3), curvature_at(i - 2), curvature_at(i - 1)};
    for (; i + reach < filled_; ++i) {
      peak = maximum(peak, magnitude(samples.left[i] - samples.left[i - 1]) +
                               magnitude(samples.right[i] - samples.right[i - 1]));
      // Every cut passes this quick test, and little else does.
      const T now = curvature_at(i);
      if (now > click_sharpness * maximum(maximum(before[0], before[1]), before[2])) [[unlikely]] {
        cut_ = is_cut(samples, i, reach) ? i : cut_;
      }
      before = {before[1], before[2], now};
    }
    peak_ = peak;
    scanned_ = i;
  }

  /// Sound 40 dB below the loudest in the average counts as silence. When that has lasted for 2.3
  /// time constants, the average tells only of a sound that is gone, and is dropped.
  void track_silence(double decay) noexcept {
    const auto peak = static_cast<double>(peak_);
    freshness_ = peak * 100 < loudest_ ? freshness_ * decay : 1;
    if (freshness_ < 0.1_f64) {
      forget();
    }
    loudest_ = maximum(peak, zero_below(loudest_, negligible<double>) * std::sqrt(decay));
    peak_ = 0;
  }

  /// Windows that hold a cut are left out, since its click would pull the offset toward 0.
  void start_update(double decay) noexcept {
    track_silence(decay);
    if (cut_ == 0) {
      apply_window(left_, past().left, windows_.data());
      apply_window(right_, past().right, windows_.data() + size());
      weight_ = weight_ * decay + 1;
      decay_ = decay;
      steps_done_ = 0;
    }
    filled_ -= period();
    scanned_ -= period();
    cut_ -= minimum(cut_, period());
    std::memmove(past().left, past().left + period(), filled_ * sizeof(T));
    std::memmove(past().right, past().right + period(), filled_ * sizeof(T));
  }

  void apply_window(FftArray<T>& array, const T* samples, const T* window) noexcept {
    const PlanarStream<const T> both{samples, samples + size() / 4};
    detail::map(size(), Windowed{}, array.data(), both, both.from(1),
                ChannelStream<const T>{window});
  }

  void run_steps(std::size_t until) noexcept {
    const std::size_t stages = fft_.stages();
    for (; steps_done_ < until; ++steps_done_) {
      double* const first = sums_.data();
      if (steps_done_ < 2 * stages) {
        fft_.forward_stage(steps_done_ < stages ? left_ : right_, steps_done_ % stages);
      } else if (steps_done_ == 2 * stages) {
        const PlanarStream<double> powers{first, first + size()};
        detail::map(size(), AddPowers{decay_}, powers, powers, left_.data(), right_.data());
      } else {
        const ComplexStream<double> cross{first + 2 * size(), first + 3 * size()};
        detail::map(size(), AddCross{decay_}, cross, cross, left_.data(), right_.data());
      }
    }
  }

  /// A sample so small that the transform would make it subnormal counts as silence too.
  struct Clean {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
      const Stereo<P> sound = sanitized(in);
      return {zero_below(sound.left, 1e-15_f64), zero_below(sound.right, 1e-15_f64)};
    }
  };

  struct Windowed {
    template <class P>
    STEREOFIELD_INLINE ComplexOf<P> operator()(const Stereo<P>& before, const Stereo<P>& now,
                                               const P& weight) const noexcept {
      return {(now.left - before.left) * weight, (now.right - before.right) * weight};
    }
  };

  template <class P>
  STEREOFIELD_INLINE static P averaged(const P& sum, double decay, const P& term) noexcept {
    return zero_below(sum, 1e-100_f64) * decay + term;
  }

  struct AddPowers {
    double decay;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& sums, const ComplexOf<P>& left,
                                            const ComplexOf<P>& right) const noexcept {
      return {averaged(sums.left, decay, dot(left, left)),
              averaged(sums.right, decay, dot(right, right))};
    }
  };

  struct AddCross {
    double decay;

    template <class P>
    STEREOFIELD_INLINE ComplexOf<P> operator()(const ComplexOf<P>& sum, const ComplexOf<P>& left,
                                               const ComplexOf<P>& right) const noexcept {
      const ComplexOf<P> term = times_conjugate(right, left);
      return {averaged(sum.real, decay, term.real), averaged(sum.imaginary, decay, term.imaginary)};
    }
  };

  Fft<T> fft_;
  FftArray<T> left_;
  FftArray<T> right_;
  Buffer<T> past_;
  Buffer<T> windows_;
  Buffer<double> sums_; ///< the four parts of each bin, in the transform's order
  double weight_ = 0;

  std::size_t steps_done_ = 0; ///< of the latest update
  double decay_ = 1;           ///< for the latest update

  // These three are indices into the history.
  std::size_t filled_ = 0;
  std::size_t scanned_ = least_cut_reach;
  std::size_t cut_ = 0; ///< 0 for none

  T peak_ = 0; ///< since the latest update
  double loudest_ = 0;
  double freshness_ = 1; ///< what is left of the average since the latest sound
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
