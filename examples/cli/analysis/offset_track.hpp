#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <stereofield/delay_finder.hpp>

#include "excerpt.hpp"
#include "powers.hpp"

namespace cli {

/// From this correlation of the aligned channels, one offset holds for all of their sound.
inline constexpr double sure_confidence = 0.6;

/// A stretch over which the offset between the channels holds, or moves along a line. Offsets are
/// in frames, and positive where the right is late.
class OffsetRun {
public:
  OffsetRun(Stretch first, bool is_inverted) : stretch(first), inverted(is_inverted) {}

  Stretch stretch;
  bool inverted;
  int readings = 0;
  Powers powers;

  void add(Stretch place, const stereofield::ChannelOffset& offset, const Powers& more) {
    stretch.end = place.end;
    powers = powers + more;
    ++readings;
    // These are Welford's updates for a least-squares line.
    const double time = middle_of(place);
    const double from_mean = time - mean_time_;
    mean_time_ += from_mean / readings;
    mean_ += (offset.frames - mean_) / readings;
    time_squares_ += from_mean * (time - mean_time_);
    products_ += from_mean * (offset.frames - mean_);
    confidence_ += (offset.confidence - confidence_) / readings;
  }

  /// Takes in a later run that has the same steady offset.
  void join(const OffsetRun& later) {
    stretch.end = later.stretch.end;
    powers = powers + later.powers;
    readings += later.readings;
    mean_ += (later.mean_ - mean_) * later.readings / readings;
    products_ = 0;
  }

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double confidence() const { return confidence_; }
  [[nodiscard]] double slope() const { return readings > 1 ? products_ / time_squares_ : 0; }
  [[nodiscard]] double at(Stretch place) const {
    return mean_ + slope() * (middle_of(place) - mean_time_);
  }
  [[nodiscard]] double at_start() const { return at({stretch.first, stretch.first}); }
  [[nodiscard]] double at_end() const { return at({stretch.end, stretch.end}); }

private:
  static double middle_of(Stretch place) {
    return static_cast<double>(place.first + place.end) / 2;
  }

  double mean_ = 0;
  double confidence_ = 0;
  double mean_time_ = 0;
  double time_squares_ = 0;
  double products_ = 0;
};

/// Joins readings of the offset, one for each second, into runs. It keeps the 64 longest.
class OffsetTrack {
public:
  explicit OffsetTrack(int sample_rate) : sample_rate_(sample_rate) {}

  void add(Stretch stretch, const std::optional<stereofield::ChannelOffset>& offset,
           const Powers& powers) {
    if (!offset || offset->confidence < sure_confidence) {
      return;
    }
    if (runs_.empty() || !continues(runs_.back(), stretch, *offset)) {
      close_run();
      runs_.emplace_back(stretch, offset->inverted);
    }
    runs_.back().add(stretch, *offset, powers);
  }

  std::vector<OffsetRun> finish() {
    close_run();
    return runs_;
  }

private:
  static constexpr std::size_t most_runs = 64;
  static constexpr double fastest_drift = 500e-6; ///< of one recorder's clock against another's

  /// Two readings of the same offset differ by less than these frames.
  [[nodiscard]] double tolerance() const { return sample_rate_ / 64'000.0; }

  [[nodiscard]] bool continues(const OffsetRun& run, Stretch stretch,
                               const stereofield::ChannelOffset& offset) const {
    // The faster the drift, the more a reading depends on when in its second the sound was.
    const double drift = run.readings > 1 ? std::abs(run.slope()) / 2 : fastest_drift;
    return offset.inverted == run.inverted &&
           std::abs(offset.frames - run.at(stretch)) < tolerance() + drift * sample_rate_;
  }

  /// One reading proves nothing, and any two lie on a line.
  void close_run() {
    if (runs_.empty()) {
      return;
    }
    const OffsetRun& run = runs_.back();
    if (run.readings < (std::abs(run.at_end() - run.at_start()) < tolerance() ? 2 : 4)) {
      runs_.pop_back();
    } else if (runs_.size() > most_runs) {
      runs_.erase(std::ranges::min_element(runs_, {}, &OffsetRun::readings));
    }
  }

  int sample_rate_;
  std::vector<OffsetRun> runs_;
};

} // namespace cli
