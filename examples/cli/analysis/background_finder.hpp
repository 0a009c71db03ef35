#pragma once

#include <algorithm>
#include <cstddef>
#include <future>
#include <optional>
#include <vector>

#include <stereofield/delay_finder.hpp>

#include "audio/reader.hpp"
#include "offset_track.hpp"

namespace cli {

struct Offsets {
  std::optional<stereofield::ChannelOffset> whole;
  std::vector<OffsetRun> runs;
};

/// Finds the offset of a whole stream and of each second. It works on other threads, since that
/// costs more than all the rest of an analysis.
class BackgroundFinder {
public:
  explicit BackgroundFinder(int sample_rate)
      : second_samples_(2 * static_cast<std::size_t>(sample_rate)), track_(sample_rate) {
    whole_.prepare(sample_rate);
    whole_.set_averaging(stereofield::Averaging::since_reset);
    of_a_second_ = whole_;
  }

  /// `heard` is the block without its rumble.
  void add(Block block, Block heard) {
    for (std::size_t done = 0; done < 2 * block.frames;) {
      const std::size_t count =
          std::min(2 * block.frames - done, second_samples_ - filling_.size());
      filling_.insert(filling_.end(), block.samples + done, block.samples + done + count);
      powers_ = powers_ + Powers::of({heard.samples + done, count / 2});
      done += count;
      if (filling_.size() == second_samples_) {
        hand_over();
      }
    }
  }

  Offsets finish() {
    hand_over();
    wait();
    return {whole_.offset(), track_.finish()};
  }

private:
  /// Where no thread can be started, the work is done here.
  void wait() {
    if (whole_work_.valid()) {
      whole_work_.get();
      second_work_.get();
    }
  }

  void hand_over() {
    wait();
    handed_.swap(filling_);
    filling_.clear();
    place_ = {place_.end, place_.end + powers_.frames};
    whole_work_ = std::async([this] { whole_.process(Block{handed_}); });
    second_work_ = std::async([this, powers = powers_] {
      of_a_second_.reset();
      of_a_second_.process(Block{handed_});
      track_.add(place_, of_a_second_.offset(), powers);
    });
    powers_ = {};
  }

  std::size_t second_samples_;
  stereofield::DelayFinder<double> whole_;
  stereofield::DelayFinder<double> of_a_second_;
  OffsetTrack track_;
  std::vector<double> filling_;
  Powers powers_; ///< of the second that is filling
  std::vector<double> handed_;
  Stretch place_; ///< of the second that was handed over

  // These come last, so that they are waited for before the rest is destroyed.
  std::future<void> whole_work_;
  std::future<void> second_work_;
};

} // namespace cli
