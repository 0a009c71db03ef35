#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>

#include <stereofield/position_meter.hpp>

#include "audio/reader.hpp"
#include "excerpt.hpp"

namespace cli {

/// When an inverted source sounds under a mix that is otherwise fine.
struct HiddenSource {
  Stretch span;            ///< from its first sound to its last
  std::int64_t frames = 0; ///< in which it was heard; 0 if there is none
};

/// Runs a `PositionMeter` over a whole stream, and watches its share of inverted bins. Wide
/// music has many of those too, but they hold little of its power.
class HiddenSourceFinder {
public:
  explicit HiddenSourceFinder(int sample_rate) : sample_rate_(sample_rate) {
    meter_.prepare(sample_rate);
    meter_.set_averaging(stereofield::Averaging::since_reset);
  }

  void add(Block block) {
    const auto hop = static_cast<std::int64_t>(meter_.hop_frames());
    while (block.frames > 0) {
      const std::size_t done = meter_.process(block.subview(0, hop - frames_ % hop));
      block = block.subview(done);
      frames_ += static_cast<std::int64_t>(done);
      if (frames_ % hop == 0 && meter_.inverted_share() > 0.1 &&
          meter_.inverted_power_share() > 0.125) {
        note(hop);
      }
    }
  }

  [[nodiscard]] const HiddenSource& source() const { return source_; }
  [[nodiscard]] stereofield::PositionMap<double> map() const { return meter_.map(); }

private:
  /// Hops count once they add up to half a second within ten.
  void note(std::int64_t hop) {
    recent_.push_back(frames_);
    while (recent_.front() <= frames_ - 10 * sample_rate_) {
      recent_.pop_front();
    }
    if (2 * std::ssize(recent_) * hop < sample_rate_) {
      return;
    }
    const auto is_new = [&](std::int64_t end) { return end > source_.span.end; };
    source_.span.first = source_.frames > 0 ? source_.span.first : recent_.front() - hop;
    source_.frames += hop * std::ranges::count_if(recent_, is_new);
    source_.span.end = frames_;
  }

  std::int64_t sample_rate_;
  stereofield::PositionMeter<double> meter_;
  std::int64_t frames_ = 0;
  std::deque<std::int64_t> recent_; ///< the ends of the hops that were inverted in the last 10 s
  HiddenSource source_;
};

} // namespace cli
