#pragma once

#include <bit>
#include <concepts>
#include <cstddef>

#include "../block/buffer.hpp"
#include "../block/pass.hpp"
#include "../filter/delay_line.hpp"
#include "fft.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The short-time transform of a mid and a side: a sine window both ways, and a hop of half of it.
///
/// Its bins lie at (k + 1/2) * rate / size. For those, a real signal needs only a complex transform
/// of half the size, with no pass before or after: the window's two halves become the real and the
/// imaginary part, and are shifted by half a bin. The bins are in no useful order, and half of them
/// are conjugated, which does not affect powers or real gains.
template <std::floating_point T>
class ShortTimeTransform {
public:
  /// Call it before any other use.
  void prepare(double rate) {
    fft_.resize(size_for(rate) / 2);
    past_.resize(size() + longest_pass<T>);
    mid_.resize(hop());
    side_.resize(hop());
    windows_.resize(4 * hop());
    frequencies_.resize(hop());
    for (std::size_t n = 0; n < hop(); ++n) {
      const ComplexOf<double> window = twiddle_factor(2 * n + 1, 4 * size());
      const ComplexOf<double> twiddle = twiddle_factor(n, 2 * size());
      // The first half has the window's sine, and the second its cosine and a factor of -i.
      first_half().set(n, twiddle * -window.imaginary);
      second_half().set(n, ComplexOf<double>{twiddle.imaginary, -twiddle.real} * window.real);
      frequencies_.data()[place_of(n)] = static_cast<T>(n) + static_cast<T>(0.5);
    }
  }

  /// The frames of a window: 2048 at 44.1 and 48 kHz, and the nearest power of two at other rates.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t size() const noexcept { return 2 * fft_.size(); }

  /// The frames between two transforms, which is also the number of bins.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t hop() const noexcept { return fft_.size(); }

  /// The frames that have come since the latest transform.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t filled() const noexcept { return filled_; }

  /// Where the bin at (k + 1/2) * rate / size is.
  [[nodiscard]] std::size_t place_of(std::size_t k) const noexcept {
    return fft_.place_of(k % 2 == 0 ? k / 2 : hop() - 1 - k / 2);
  }

  /// The frequency of each stored bin, as k + 1/2.
  [[nodiscard]] ChannelStream<const T> frequencies() const noexcept {
    return {frequencies_.data()};
  }

  /// The mid in the left channel's place, and the side in the right's. Write up to the end of a
  /// hop. It reaches back a window and a pass.
  [[nodiscard]] STEREOFIELD_INLINE StereoDelay<T>& past() noexcept { return past_; }

  /// Counts frames that have been written. Returns true, with new spectra, if they end a hop.
  STEREOFIELD_INLINE bool advance(std::size_t frames) noexcept {
    past_.advance(frames);
    filled_ += frames;
    if (filled_ < hop()) {
      return false;
    }
    filled_ = 0;
    analyze(past_.delayed(size()).left, mid_);
    analyze(past_.delayed(size()).right, side_);
    return true;
  }

  [[nodiscard]] ComplexStream<T> mid() noexcept { return mid_.data(); }
  [[nodiscard]] ComplexStream<T> side() noexcept { return side_.data(); }

  /// Transforms `mid()` back and windows it. The left of `halves` becomes a finished hop of sound,
  /// and the right holds the overlap from one call to the next.
  STEREOFIELD_NOINLINE void resynthesize(PlanarStream<T> halves) noexcept {
    fft_.inverse(mid_);
    map(hop(), OverlapAdd{1 / static_cast<T>(hop())}, halves, ChannelStream<T>{halves.right},
        mid_.data(), first_half(), second_half());
  }

  void clear() noexcept {
    past_.clear();
    filled_ = 0;
  }

  /// A sample or a bin below this counts as 0, so that its square is normal in `float`.
  static constexpr double faintest = 1e-15_f64;

private:
  static std::size_t size_for(double rate) noexcept {
    return maximum(std::bit_floor(static_cast<std::size_t>(rate / 16)), 32);
  }

  [[nodiscard]] ComplexStream<T> first_half() noexcept {
    return {windows_.data(), windows_.data() + hop()};
  }
  [[nodiscard]] ComplexStream<T> second_half() noexcept {
    return {windows_.data() + 2 * hop(), windows_.data() + 3 * hop()};
  }

  STEREOFIELD_NOINLINE void analyze(const T* oldest, FftArray<T>& spectrum) noexcept {
    map(hop(), Fold{}, spectrum.data(), PlanarStream<const T>{oldest, oldest + hop()}, first_half(),
        second_half());
    fft_.forward(spectrum);
  }

  struct Fold {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE ComplexOf<P> operator()(const Stereo<P>& halves, const ComplexOf<P>& first,
                                               const ComplexOf<P>& second) const noexcept {
      return first * zero_below(halves.left, faintest) +
             second * zero_below(halves.right, faintest);
    }
  };

  struct OverlapAdd {
    static constexpr bool compute_bound = true;

    T scale;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const P& overlap, const ComplexOf<P>& folded,
                                            const ComplexOf<P>& first,
                                            const ComplexOf<P>& second) const noexcept {
      return {zero_below(overlap + dot(folded, first) * scale, faintest),
              dot(folded, second) * scale};
    }
  };

  Fft<T> fft_;
  StereoDelay<T> past_;
  FftArray<T> mid_;
  FftArray<T> side_;
  Buffer<T> windows_;
  Buffer<T> frequencies_;
  std::size_t filled_ = 0;
};

/// The powers of a bin's mid and side, and the real part of their cross-spectrum.
enum BinPower : std::size_t { mid_power, side_power, cross_power };

template <class P>
STEREOFIELD_INLINE Array<P, 3> bin_powers(const ComplexOf<P>& mid,
                                          const ComplexOf<P>& side) noexcept {
  const auto audible = [](const ComplexOf<P>& bin) STEREOFIELD_INLINE_LAMBDA {
    constexpr double faintest = ShortTimeTransform<typename P::Sample>::faintest;
    return ComplexOf<P>{zero_below(bin.real, faintest), zero_below(bin.imaginary, faintest)};
  };
  const ComplexOf<P> m = audible(mid);
  const ComplexOf<P> s = audible(side);
  return {dot(m, m), dot(s, s), dot(m, s)};
}

/// Each bin's powers, in an average that keeps half its value each hop.
template <std::floating_point T>
class AveragedPowers {
public:
  void resize(std::size_t bins) { powers_.resize(3 * bins); }

  [[nodiscard]] ArrayStream<T, 3> stream() noexcept { return {powers_.data(), powers_.size() / 3}; }
  void clear() noexcept { powers_.clear(); }

  void add(ComplexStream<T> mid, ComplexStream<T> side) noexcept {
    map(powers_.size() / 3, Average{}, stream(), stream(), mid, side);
  }

private:
  struct Average {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Array<P, 3> operator()(const Array<P, 3>& past, const ComplexOf<P>& mid,
                                              const ComplexOf<P>& side) const noexcept {
      Array<P, 3> powers = bin_powers(mid, side);
      STEREOFIELD_DETAIL_UNROLL for (std::size_t n = 0; n < 3; ++n) {
        powers[n] = zero_below(past[n] + powers[n], 1e-24_f64) * static_cast<T>(0.5);
      }
      return powers;
    }
  };

  Buffer<T> powers_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
