#pragma once

#include <algorithm>
#include <cstddef>
#include <future>
#include <optional>
#include <utility>
#include <vector>

#include <stereofield/delay_finder.hpp>

#include "audio/reader.hpp"
#include "hidden_source.hpp"
#include "offset_track.hpp"

namespace cli {

/// What the transforms of a stream tell.
struct Spectral {
  std::optional<stereofield::ChannelOffset> offset; ///< of the whole stream
  std::vector<OffsetRun> runs;
  HiddenSource hidden_source;
  stereofield::PositionMap<double> positions;
};

/// Finds the offset of a whole stream and of each second, and where each frequency is. It works on
/// other threads, since that costs more than all the rest of an analysis.
class BackgroundFinder {
public:
  /// A mono stream has no offsets to find.
  BackgroundFinder(int sample_rate, bool mono)
      : second_frames_(static_cast<std::size_t>(sample_rate)), mono_(mono), track_(sample_rate),
        hidden_(sample_rate) {
    whole_.prepare(sample_rate);
    whole_.set_averaging(stereofield::Averaging::since_reset);
    of_a_second_ = whole_;
  }

  /// `heard` is the block without its rumble.
  void add(Block block, Block heard) {
    while (block.frames > 0) {
      const std::size_t count = std::min(block.frames, second_frames_ - filling_.heard.size() / 2);
      filling_.append(block.subview(0, count), heard.subview(0, count));
      block = block.subview(count);
      heard = heard.subview(count);
      if (filling_.heard.size() == 2 * second_frames_) {
        hand_over();
      }
    }
  }

  Spectral finish() {
    hand_over();
    wait();
    return {whole_.offset(), track_.finish(), hidden_.source(), hidden_.map()};
  }

private:
  /// Up to a second of the stream.
  struct Second {
    std::vector<float> samples; ///< in `float`, which is precise enough for an offset, and quicker
    std::vector<double> heard;

    void append(Block block, Block without_rumble) {
      heard.insert(heard.end(), without_rumble.samples, without_rumble.samples + 2 * block.frames);
      const std::size_t first = samples.size();
      samples.resize(heard.size());
      // A sample beyond the range of `float` stays one that the finders take for silence.
      for (std::size_t i = 0; i < 2 * block.frames; ++i) {
        samples[first + i] = static_cast<float>(std::clamp(block.samples[i], -1e30, 1e30));
      }
    }
  };

  /// Where no thread can be started, the work is done here.
  void wait() {
    if (offset_work_.valid()) {
      offset_work_.get();
      position_work_.get();
    }
  }

  void hand_over() {
    wait();
    std::swap(handed_, filling_);
    filling_.samples.clear();
    filling_.heard.clear();
    offset_work_ = std::async([this] { find_offsets(); });
    position_work_ = std::async([this] { hidden_.add(Block{handed_.heard}); });
  }

  void find_offsets() {
    if (mono_) {
      return;
    }
    const stereofield::Interleaved audio{handed_.samples};
    const Powers powers = Powers::of(Block{handed_.heard});
    place_ = {place_.end, place_.end + powers.frames};
    whole_.process(audio);
    of_a_second_.reset();
    of_a_second_.process(audio);
    track_.add(place_, of_a_second_.offset(), powers);
  }

  std::size_t second_frames_;
  bool mono_;
  stereofield::DelayFinder<float> whole_;
  stereofield::DelayFinder<float> of_a_second_;
  OffsetTrack track_;
  HiddenSourceFinder hidden_;
  Second filling_;
  Second handed_;
  Stretch place_; ///< of the second that was handed over

  // These come last, so that they are waited for before the rest is destroyed.
  std::future<void> offset_work_;
  std::future<void> position_work_;
};

} // namespace cli
