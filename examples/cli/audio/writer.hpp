#pragma once

#include <memory>
#include <span>
#include <string>

#include "codecs/encoder.hpp"
#include "io/safe_output.hpp"
#include "metadata/placement.hpp"
#include "output_format.hpp"
#include "quantizer.hpp"
#include "reader.hpp"

namespace cli {

/// Writes audio with the input's rate, sample format and metadata. Nothing appears until `commit`.
class Writer {
public:
  /// The reader must outlive it. Outside the `changed` range, dither leaves exact samples alone.
  Writer(const std::string& path, const FormatRequest& request, const Reader& input, int channels,
         const TimeRange& changed);

  /// Whole frames, interleaved. Afterwards the samples are as the sample format holds them.
  void write(std::span<double> samples);

  [[nodiscard]] bool replaces_input() const { return replaces_input_; }
  [[nodiscard]] const AudioFormat& format() const { return format_; }
  [[nodiscard]] bool changes_kind() const { return changes_kind_; }
  [[nodiscard]] std::int64_t clipped() const { return quantizer_.clipped(); }

  /// Completes the file. Unless it has the input's own samples, what states their loudness is left
  /// out.
  void finish(bool same_samples);

  /// Puts the finished file in place, and warns of metadata that it lacks.
  void commit();

private:
  [[nodiscard]] Placement placement_for(bool same_samples) const;

  const Reader* input_;
  SafeOutput output_;
  bool replaces_input_;
  AudioFormat format_;
  bool changes_kind_; ///< of the file that it replaces, unasked
  bool same_channels_;
  bool loudness_removed_ = false;
  Placement placement_; ///< for changed samples, until `finish` knows better
  Cursor cursor_;
  std::unique_ptr<Encoder> encoder_;
  Quantizer quantizer_;
};

} // namespace cli
