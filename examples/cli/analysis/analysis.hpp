#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <stereofield/band_meter.hpp>
#include <stereofield/correlation_meter.hpp>
#include <stereofield/delay_finder.hpp>

#include "audio/reader.hpp"
#include "excerpt.hpp"
#include "hidden_source.hpp"
#include "offset_track.hpp"
#include "passages.hpp"
#include "plots.hpp"
#include "segment_log.hpp"

namespace cli {

struct Tag {
  std::string name;
  std::string text;
};

/// What an excerpt measures. Its frames count from the excerpt's start.
struct Analysis {
  explicit Analysis(const Excerpt& excerpt);

  std::string file;
  std::vector<Tag> tags;
  int sample_rate;
  int channels;
  std::int64_t first_frame; ///< of the excerpt in the file
  std::int64_t frames = 0;
  std::vector<std::string> warnings;

  double correlation = 0;
  double balance_db = 0;
  double mono_loss_db = 0;
  stereofield::Bands<double> bands;
  std::optional<stereofield::ChannelOffset> offset;
  std::vector<OffsetRun> offset_runs; ///< only audible ones

  // These two go without DC and rumble.
  std::vector<MeasuredSegment> segments;
  Passages passages;

  HiddenSource hidden_source;

  stereofield::PositionMap<double> positions;
  Goniometer goniometer;
  Timeline timeline;

  [[nodiscard]] double seconds(std::int64_t frame_count) const {
    return static_cast<double>(frame_count) / sample_rate;
  }

  /// The time of a frame in the file, in seconds.
  [[nodiscard]] double time_of(std::int64_t frame) const { return seconds(first_frame + frame); }

  /// Within 30 dB of the loudest band. The readings of a fainter one are mostly its neighbors'
  /// leakage.
  [[nodiscard]] bool is_audible(const stereofield::Band<double>& band) const;

  /// An audible segment that loses much in mono, or lacks a channel.
  [[nodiscard]] bool matters(const MeasuredSegment& segment) const;

  /// A band that loses much in mono, and is loud and high enough for that to be heard.
  [[nodiscard]] bool matters(const stereofield::Band<double>& band) const;
};

Analysis analyze(Excerpt& excerpt, bool with_plots);

} // namespace cli
