#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <stereofield/band_meter.hpp>
#include <stereofield/correlation_meter.hpp>
#include <stereofield/phase_log.hpp>

#include "audio/reader.hpp"
#include "plots.hpp"

namespace cli {

struct Tag {
  std::string name;
  std::string text;
};

/// What a whole file measures.
struct Analysis {
  std::string file;
  std::vector<Tag> tags;
  int sample_rate = 0;
  int channels = 0;
  std::int64_t frames = 0;

  double correlation = 0;
  double balance_db = 0;
  double mono_loss_db = 0;
  stereofield::Signal signal = stereofield::Signal::silent;
  stereofield::Bands<double> bands;
  std::vector<stereofield::Segment> segments;

  Goniometer goniometer;
  Timeline timeline;

  [[nodiscard]] double seconds(std::int64_t frame_count) const {
    return static_cast<double>(frame_count) / sample_rate;
  }

  /// Within 30 dB of the loudest band. The readings of a fainter one are mostly its neighbors'
  /// leakage.
  [[nodiscard]] bool is_audible(const stereofield::Band<double>& band) const;
};

Analysis analyze(Reader& reader, bool with_plots);

/// A correlation below this loses more than 4.5 dB in mono.
inline constexpr double cancelling = -0.3;

enum class Grade { silent, good, doubtful, faulty };

const char* name_of(Grade grade);

/// The answer to "will this survive mono?". `--check` fails on `Grade::faulty`.
struct Verdict {
  Grade grade;
  std::string answer;
  std::string reason;
};

Verdict judge(const Analysis& analysis);

} // namespace cli
