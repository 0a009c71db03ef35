#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <stereofield/views.hpp>

namespace cli {

enum Side : std::size_t { left_side, right_side };

inline Side other(Side side) {
  return side == left_side ? right_side : left_side;
}

/// Plain sums over some frames, which unlike a meter's readings can be added and subtracted.
struct Powers {
  double ll = 0;
  double rr = 0;
  double lr = 0;
  std::int64_t frames = 0;

  static Powers of(stereofield::Interleaved<double> block) {
    const double* const samples = block.samples;
    Powers sums{.frames = static_cast<std::int64_t>(block.frames)};
    for (std::size_t i = 0; i < 2 * block.frames; i += 2) {
      sums.ll += samples[i] * samples[i];
      sums.rr += samples[i + 1] * samples[i + 1];
      sums.lr += samples[i] * samples[i + 1];
    }
    return sums;
  }

  friend Powers operator+(const Powers& a, const Powers& b) {
    return {a.ll + b.ll, a.rr + b.rr, a.lr + b.lr, a.frames + b.frames};
  }
  friend Powers operator-(const Powers& a, const Powers& b) {
    return {a.ll - b.ll, a.rr - b.rr, a.lr - b.lr, a.frames - b.frames};
  }

  /// Mean channel power, or one channel's. At least -200.
  [[nodiscard]] double level_db() const { return mean_db((ll + rr) / 2); }
  [[nodiscard]] double level_db(Side side) const { return mean_db(side == left_side ? ll : rr); }

  /// How far a channel is below the other.
  [[nodiscard]] double deficit_db(Side side) const {
    return level_db(other(side)) - level_db(side);
  }

  [[nodiscard]] Side fainter() const { return ll < rr ? left_side : right_side; }

  [[nodiscard]] double mono_loss_db() const {
    return std::min(level_db() - mean_db((ll + rr + 2 * lr) / 4), 120.0);
  }
  [[nodiscard]] double correlation() const {
    return ll > 0 && rr > 0 ? lr / std::sqrt(ll * rr) : 0;
  }

private:
  [[nodiscard]] double mean_db(double sum) const {
    return 10 * std::log10(
                    std::max(sum / static_cast<double>(std::max<std::int64_t>(frames, 1)), 1e-20));
  }
};

} // namespace cli
