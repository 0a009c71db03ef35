#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

#include "audio/libraries/ffmpeg.hpp"
#include "messages.hpp"

namespace cli {

/// Tells how much silence keeps a track in step with the picture or the tracks beside it.
class TrackClock {
public:
  TrackClock(const AVFormatContext& container, const AVStream& stream, std::string file)
      : file_(std::move(file)), time_base_(stream.time_base),
        // A start below zero is a codec's padding, or unknown.
        origin_(std::max<std::int64_t>(container.start_time, 0)),
        may_jump_((container.iformat->flags & AVFMT_TS_DISCONT) != 0) {}

  /// The frames missing before `frame`. Call it for each in turn. Throws for over an hour.
  std::int64_t gap_before(const AVFrame& frame) {
    std::int64_t gap = 0;
    if (frame.best_effort_timestamp != AV_NOPTS_VALUE) {
      const double rate = frame.sample_rate;
      const double seconds = static_cast<double>(frame.best_effort_timestamp) * av_q2d(time_base_) -
                             static_cast<double>(origin_) / AV_TIME_BASE;
      const double late = seconds * rate - position_;
      // Timestamps are rounded to a millisecond, and those of Vorbis stray by up to 448 frames.
      const double tolerance = started_ ? std::max(0.012 * rate, 500.0) : 0.001 * rate;
      // Where a broadcast's clock starts afresh, players and FFmpeg go straight on.
      if (late < -rate || (may_jump_ && started_ && late > 10 * rate)) {
        position_ += late;
      } else if (late > 3600 * rate) {
        throw FileError(file_, "has a gap of over an hour in the timestamps of its sound");
      } else if (late > tolerance) {
        gap = std::llround(late);
      }
    }
    position_ += static_cast<double>(gap + frame.nb_samples);
    started_ = true;
    return gap;
  }

private:
  std::string file_;
  AVRational time_base_;
  std::int64_t origin_; ///< the time of the file's first sound or picture, in microseconds
  bool may_jump_;
  bool started_ = false;
  double position_ = 0; ///< in frames from the origin, where the next frame should start
};

} // namespace cli
