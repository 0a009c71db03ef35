#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "audio/reader.hpp"

namespace cli {

/// Some frames of an excerpt, counted from its start.
struct Stretch {
  std::int64_t first = 0;
  std::int64_t end = 0;

  [[nodiscard]] std::int64_t frames() const { return end - first; }
  [[nodiscard]] bool overlaps(const Stretch& other) const {
    return first < other.end && other.first < end;
  }
};

/// The part of a file that is analyzed, which can be played any number of times.
class Excerpt {
public:
  /// The reader must outlive it.
  Excerpt(Reader& reader, const TimeRange& range)
      : reader_(&reader), range_(range), first_(range.first_frame(sample_rate())),
        end_(range.end_frame(sample_rate())) {}

  [[nodiscard]] const Reader& reader() const { return *reader_; }
  [[nodiscard]] const TimeRange& range() const { return range_; }
  [[nodiscard]] int sample_rate() const { return reader_->format().sample_rate; }

  /// Reads the whole file, so that damage is found wherever it is, and passes on the excerpt.
  void play(const std::function<void(Block)>& listen) {
    if (reader_->frames_read() > 0) {
      reader_->rewind();
    }
    for (Block block = reader_->read(); block.frames > 0; block = reader_->read()) {
      const auto frames = static_cast<std::int64_t>(block.frames);
      const std::int64_t start = reader_->frames_read() - frames;
      const std::int64_t first = std::clamp<std::int64_t>(first_ - start, 0, frames);
      const std::int64_t end = std::clamp<std::int64_t>(end_ - start, 0, frames);
      if (first < end) {
        listen({block.samples + 2 * first, static_cast<std::size_t>(end - first)});
      }
    }
    reader_->require_start_of(range_);
  }

  /// Plays it in slices of equal length, apart from the last, and tells where each one lies.
  void play_slices(int slices_per_second, const std::function<void(Block, Stretch)>& listen) {
    const auto slice_samples = 2 * static_cast<std::size_t>(sample_rate() / slices_per_second);
    std::vector<double> slice;
    Stretch place;
    const auto pass_on = [&] {
      place = {place.end, place.end + std::ssize(slice) / 2};
      listen(Block{slice}, place);
      slice.clear();
    };
    play([&](Block block) {
      for (std::size_t done = 0; done < 2 * block.frames;) {
        const std::size_t count = std::min(2 * block.frames - done, slice_samples - slice.size());
        slice.insert(slice.end(), block.samples + done, block.samples + done + count);
        done += count;
        if (slice.size() == slice_samples) {
          pass_on();
        }
      }
    });
    if (!slice.empty()) {
      pass_on();
    }
  }

private:
  Reader* reader_;
  TimeRange range_;
  std::int64_t first_;
  std::int64_t end_;
};

} // namespace cli
