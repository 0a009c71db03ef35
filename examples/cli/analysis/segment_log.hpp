#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <stereofield/phase_log.hpp>

#include "audio/reader.hpp"
#include "powers.hpp"

namespace cli {

struct MeasuredSegment : stereofield::Segment {
  Powers powers;
};

/// A `PhaseLog` that also measures each segment. It keeps running totals for the last second, and
/// for the start of the open segment.
class SegmentLog {
public:
  explicit SegmentLog(const Reader& reader)
      : log_(prepared(stereofield::PhaseLog<double>{}, reader)),
        slice_frames_(std::llround(reader.format().sample_rate / 100.0)) {}

  void add(Block block) {
    for (std::size_t done = 0; done < block.frames;) {
      const auto room = static_cast<std::size_t>(slice_frames_ - total_.frames % slice_frames_);
      const Block part{block.samples + 2 * done, std::min(block.frames - done, room)};
      done += part.frames;
      total_ = total_ + Powers::of(part);
      log_.process(part, [&](const stereofield::Segment& segment) { keep(segment); });
      if (total_.frames % slice_frames_ == 0) {
        totals_.at(place_of(total_.frames)) = total_;
        note_open_segment();
      }
    }
  }

  std::vector<MeasuredSegment> finish() {
    log_.finish([&](const stereofield::Segment& segment) { keep(segment); });
    return std::move(segments_);
  }

private:
  [[nodiscard]] std::size_t place_of(std::int64_t frame) const {
    return static_cast<std::size_t>(frame / slice_frames_) % totals_.size();
  }

  /// A copy that is finished tells which segment is open.
  void note_open_segment() {
    stereofield::PhaseLog<double> copy = log_;
    copy.set_min_duration_ms(0);
    copy.finish([&](const stereofield::Segment& open) {
      at_start_ =
          at_start_.frames == open.first_frame ? at_start_ : totals_.at(place_of(open.first_frame));
    });
  }

  void keep(const stereofield::Segment& segment) {
    const std::int64_t end = segment.first_frame + segment.frames;
    segments_.push_back(
        {segment, (end == total_.frames ? total_ : totals_.at(place_of(end))) - at_start_});
  }

  stereofield::PhaseLog<double> log_;
  std::int64_t slice_frames_; ///< the log's own, on which its segments start and end
  Powers total_;
  std::array<Powers, 100> totals_{};
  Powers at_start_;
  std::vector<MeasuredSegment> segments_;
};

} // namespace cli
