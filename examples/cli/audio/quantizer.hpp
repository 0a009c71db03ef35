#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

namespace cli {

/// Rounds and saturates samples to integers in the top bits of an `int`. libsndfile's own
/// conversion truncates, and scales differently on the way in and out.
class Quantizer {
public:
  /// `code` is an integer sample format.
  Quantizer(int code, bool dither);

  /// Valid until the next call. The samples are used as scratch space.
  std::span<const int> operator()(std::span<double> samples);

  [[nodiscard]] std::int64_t clipped() const { return clipped_; }

private:
  void add_dither(std::span<double> samples);

  int code_;
  bool dither_;
  std::vector<int> integers_;
  std::mt19937_64 random_;
  std::int64_t clipped_ = 0;
};

} // namespace cli
