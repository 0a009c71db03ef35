#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "formats.hpp"
#include "source.hpp"

namespace cli {

/// Rounds and saturates samples to integers in the top bits of an `int`. libsndfile's own
/// conversion truncates, and scales differently on the way in and out.
class Quantizer {
public:
  /// Outside the `changed` range, a sample that the format holds exactly gets no dither.
  Quantizer(const AudioFormat& format, bool dither, const TimeRange& changed);

  /// Valid until the next call. Afterwards the samples are rounded too.
  std::span<const int> operator()(std::span<double> samples);

  [[nodiscard]] std::int64_t clipped() const { return clipped_; }

private:
  void add_dither(std::span<double> samples);

  AudioFormat format_;
  bool dither_;
  TimeRange changed_;
  std::int64_t samples_done_ = 0;
  std::vector<int> integers_;
  std::mt19937_64 random_;
  std::int64_t clipped_ = 0;
};

} // namespace cli
