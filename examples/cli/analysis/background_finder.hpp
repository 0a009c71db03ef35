#pragma once

#include <cstddef>
#include <future>
#include <optional>
#include <utility>
#include <vector>

#include <stereofield/delay_finder.hpp>

#include "audio/reader.hpp"

namespace cli {

/// A `DelayFinder` on another thread, since it costs as much as all the rest of an analysis.
class BackgroundFinder {
public:
  explicit BackgroundFinder(stereofield::DelayFinder<double> finder) : finder_(std::move(finder)) {}

  void add(Block block) {
    filling_.insert(filling_.end(), block.samples, block.samples + 2 * block.frames);
    if (filling_.size() >= 2 * batch_frames) {
      hand_over();
    }
  }

  std::optional<stereofield::ChannelOffset> finish() {
    hand_over();
    work_.get();
    return finder_.offset();
  }

private:
  static constexpr std::size_t batch_frames = 65'536;

  /// Where no thread can be started, the work is done when it is waited for.
  void hand_over() {
    if (work_.valid()) {
      work_.get();
    }
    handed_.swap(filling_);
    filling_.clear();
    work_ = std::async([this] { finder_.process(stereofield::Interleaved{handed_}); });
  }

  stereofield::DelayFinder<double> finder_;
  std::vector<double> filling_;
  std::vector<double> handed_;
  std::future<void> work_; ///< last, so that it is waited for before the rest is destroyed
};

} // namespace cli
