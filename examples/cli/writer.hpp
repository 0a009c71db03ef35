#pragma once

#include <sndfile.h>

#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "formats.hpp"
#include "reader.hpp"
#include "safe_output.hpp"

namespace cli {

/// Writes audio with the input's rate, sample format and metadata. Nothing appears until `commit`.
class Writer {
public:
  Writer(const std::string& path, FormatRequest request, const Reader& input, int channels);

  /// Whole frames, interleaved. The samples are used as scratch space.
  void write(std::span<double> samples);

  void commit();

private:
  void add_dither(std::span<double> samples);
  sf_count_t write_integers(std::span<const double> samples);

  SafeOutput output_;
  bool replaces_input_;
  bool dither_;
  SF_INFO info_{};
  SoundHandle sound_;
  std::vector<int> integers_;
  std::mt19937_64 random_;
  std::int64_t clipped_ = 0;
};

} // namespace cli
