#pragma once

// What `PositionMeter` works out from each hop of the short-time transform.

#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "../block/buffer.hpp"
#include "../motion/time.hpp"
#include "../spectrum/short_time.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

inline constexpr std::size_t position_bands = 31;
inline constexpr std::size_t position_columns = 72;

/// Band 17 is at 1 kHz. A half gives the edge between two bands.
inline double third_octave_hz(double band) noexcept {
  return 1000 * std::exp2((band - 17) / 3);
}

/// Averages each bin's power into the cell of its band and its angle.
template <std::floating_point T>
class PositionCells {
public:
  void prepare(const ShortTimeTransform<T>& transform, double rate) {
    cells_.resize(position_bands * position_columns);
    bins_.resize(2 * transform.hop());
    const double bins_per_hz = static_cast<double>(transform.size()) / rate;
    const auto all = static_cast<double>(transform.hop());
    // The outer bands also take what lies beyond them.
    for (std::size_t band = 1; band < position_bands; ++band) {
      edges_[band] =
          minimum(third_octave_hz(static_cast<double>(band) - 0.5_f64) * bins_per_hz, all);
    }
    edges_[position_bands] = all;
  }

  void clear() noexcept {
    cells_.clear();
    weight_ = 0;
  }

  void add(ShortTimeTransform<T>& transform, double decay) noexcept {
    const std::size_t count = transform.hop();
    const PlanarStream<T> found{bins_.data(), bins_.data() + count};
    map(count, PowerAndColumn{}, found, transform.mid(), transform.side());
    if (decay < 1) {
      const ChannelStream<double> cells{cells_.data()};
      map(cells_.size(), Fade{decay}, cells, cells);
    }
    // A bin that lies across an edge is shared, so that the narrow bands in the bass have no gaps.
    for (std::size_t band = 0; band < position_bands; ++band) {
      double* const row = cells_.data() + band * position_columns;
      for (auto k = static_cast<std::size_t>(edges_[band]);
           static_cast<double>(k) < edges_[band + 1]; ++k) {
        const auto low = static_cast<double>(k);
        const double share = minimum(low + 1, edges_[band + 1]) - maximum(low, edges_[band]);
        const std::size_t place = transform.place_of(k);
        row[static_cast<unsigned>(found.right[place]) % position_columns] +=
            share * static_cast<double>(found.left[place]);
      }
    }
    // The window and the transform each multiply the power by the number of bins.
    weight_ = weight_ * decay + static_cast<double>(count) * static_cast<double>(count);
  }

  void read(T* powers) const noexcept {
    const double scale = 1 / maximum(weight_, 1);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      powers[i] = static_cast<T>(zero_below(cells_.data()[i] * scale, 1e-30_f64));
    }
  }

private:
  struct Fade {
    double decay;

    template <class P>
    STEREOFIELD_INLINE P operator()(const P& power) const noexcept {
      return zero_below(power * decay, 1e-30_f64);
    }
  };

  /// The column is the whole part of the second result, modulo their number.
  struct PowerAndColumn {
    static constexpr bool compute_bound = true;

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const ComplexOf<P>& mid,
                                            const ComplexOf<P>& side) const noexcept {
      const Array<P, 3> powers = bin_powers(mid, side);
      const P turns =
          half_turns(powers[cross_power] * T{-2}, powers[mid_power] - powers[side_power]);
      constexpr auto half = static_cast<T>(position_columns / 2.0);
      return {powers[mid_power] + powers[side_power], turns * half + (half + static_cast<T>(0.5))};
    }

    /// atan2(y, x) / pi within 0.0005, which is a fiftieth of a column.
    template <class P>
    STEREOFIELD_INLINE static P half_turns(const P& y, const P& x) noexcept {
      const auto constant = [](double value)
                                STEREOFIELD_INLINE_LAMBDA { return P(static_cast<T>(value)); };
      const P larger = maximum(maximum(magnitude(x), magnitude(y)), constant(1e-30_f64));
      const P z = zero_below(minimum(magnitude(x), magnitude(y)) / larger, 1e-9_f64);
      const P eighth =
          z * (constant(0.25) + (P(1) - z) * (constant(0.0779_f64) + z * constant(0.0211_f64)));
      const P quarter = select_less(magnitude(x), magnitude(y), constant(0.5) - eighth, eighth);
      return flip_sign(select_less(x, P{}, P(1) - quarter, quarter), y);
    }
  };

  Buffer<double> cells_;
  Buffer<T> bins_;
  Array<double, position_bands + 1> edges_{}; ///< of the bands, in bins
  double weight_ = 0;
};

/// Counts the bins from 140 Hz to 6 kHz that are audible and almost all side. Counting them finds a
/// voice under music better than weighting them by power does.
template <std::floating_point T>
class InvertedBins {
public:
  void prepare(const ShortTimeTransform<T>& transform, double rate) {
    powers_.resize(transform.hop());
    first_ = bin_at(140, transform, rate);
    end_ = bin_at(6000, transform, rate);
    decay_ = std::exp(-static_cast<double>(transform.hop()) / (3 * rate));
  }

  [[nodiscard]] double share() const noexcept { return share_; }
  [[nodiscard]] double power_share() const noexcept { return power_share_; }

  void clear() noexcept {
    powers_.clear();
    share_ = power_share_ = recent_ = weight_ = 0;
  }

  void add(ShortTimeTransform<T>& transform) noexcept {
    powers_.add(transform.mid(), transform.side());
    const auto power = [&](BinPower which, std::size_t place) {
      return static_cast<double>(powers_.stream().channel(which).samples[place]);
    };
    const auto count = static_cast<double>(end_ - first_);
    double sum = 0;
    for (std::size_t k = first_; k < end_; ++k) {
      const std::size_t place = transform.place_of(k);
      sum += power(mid_power, place) + power(side_power, place);
    }
    recent_ = zero_below(recent_ * decay_, 1e-30_f64) + sum / count;
    weight_ = weight_ * decay_ + 1;

    // A full-scale sine gives a bin the magnitude size / pi. Audible is above -80 dB of that, and
    // within 40 dB of the mean bin of the last 3 s.
    const double full_scale = static_cast<double>(transform.size()) / std::numbers::pi;
    const double audible =
        maximum(1e-8_f64 * full_scale * full_scale, 1e-4_f64 * recent_ / weight_);
    double inverted = 0;
    double inverted_power = 0;
    for (std::size_t k = first_; k < end_; ++k) {
      const std::size_t place = transform.place_of(k);
      if (power(side_power, place) > maximum(20 * power(mid_power, place), audible)) {
        ++inverted;
        inverted_power += power(mid_power, place) + power(side_power, place);
      }
    }
    share_ = inverted / count;
    power_share_ =
        quotient_if(inverted > 0, inverted_power, maximum(sum, recent_ / weight_ * count));
  }

private:
  static std::size_t bin_at(double hz, const ShortTimeTransform<T>& transform,
                            double rate) noexcept {
    return minimum(nearest_frames(1000 * hz / rate, static_cast<double>(transform.size())),
                   transform.hop());
  }

  AveragedPowers<T> powers_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  double decay_ = 0;
  double share_ = 0;
  double power_share_ = 0;
  double recent_ = 0; ///< the mean bin's power, summed over the latest hops
  double weight_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
