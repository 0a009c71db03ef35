#include "reader.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <stereofield/width.hpp>

#include "messages.hpp"

namespace cli {
namespace {

/// The format that holds a channel of each without loss, at the bit rate that those two had.
AudioFormat pair_format(const AudioFormat& left, const AudioFormat& right) {
  AudioFormat pair = is_finer(right.code, left.code) ? right : left;
  pair.channels = 2;
  pair.frames = std::max(left.frames, right.frames);
  pair.bit_rate = left.bit_rate > 0 && right.bit_rate > 0
                      ? left.bit_rate / left.channels + right.bit_rate / right.channels
                      : 0;
  return pair;
}

} // namespace

Reader::Reader(const Source& source)
    : file_(File::open_seekable(source.path)), layout_(survey({file_.get(), 0, file_->size()})),
      chosen_(source.channels), samples_(2 * block_frames) {
  format_ = tracks_.emplace_back(layout_, 0).format();
  if (chosen_) {
    choose(*chosen_);
  } else if (format_.channels > 2) {
    throw FileError(name(), "has " + counted(all_channels(), "channel") +
                                "; choose two, as with --channels 1,2");
  } else {
    tracks_.front().channels = {0, format_.channels - 1};
  }
  if (!stereofield::StereoWidth<double>{}.prepare(format_.sample_rate)) {
    throw FileError(name(), "its sample rate of " + std::to_string(format_.sample_rate) +
                                " Hz is outside the library's range");
  }
  if (layout_.parts.size() > 1) {
    format_.frames = unknown_length;
  }
  metadata_ = read_metadata(
      layout_, [&](Metadata& found) { tracks_.front().first_decoder().describe(found); });
}

int Reader::all_channels() const {
  const std::vector<int>& counts = streams().track_channels;
  return std::accumulate(counts.begin(), counts.end(), 0);
}

void Reader::choose(ChannelPair pair) {
  if (const int highest = std::max(pair[0], pair[1]); highest > all_channels()) {
    throw FileError(name(), "has " + counted(all_channels(), "channel") +
                                ", so there is no channel " + std::to_string(highest));
  }
  const std::vector<int> counts = streams().track_channels;
  tracks_.clear();
  std::size_t opened = counts.size();
  for (std::size_t side = 0; side < 2; ++side) {
    std::size_t track = 0;
    int channel = pair.at(side) - 1;
    for (; channel >= counts.at(track); ++track) {
      channel -= counts[track];
    }
    if (std::exchange(opened, track) != track) {
      tracks_.emplace_back(layout_, track);
    }
    if (channel >= tracks_.back().format().channels) {
      throw FileError(name(), "has fewer channels than its header says");
    }
    tracks_.back().channels.at(side) = channel;
  }
  const AudioFormat& left = tracks_.front().format();
  const AudioFormat& right = tracks_.back().format();
  if (left.sample_rate != right.sample_rate) {
    throw FileError(name(), "has those channels at different rates, " +
                                std::to_string(left.sample_rate) + " and " +
                                std::to_string(right.sample_rate) + " Hz");
  }
  format_ = pair_format(left, right);
}

bool Reader::is_rearranged() const {
  return chosen_ && (*chosen_ != ChannelPair{1, 2} || streams().track_channels.front() != 2);
}

void Reader::rewind() {
  frames_read_ = non_finite_ = 0;
  std::ranges::for_each(tracks_, &Track::rewind);
}

Block Reader::read() {
  if (tracks_.size() > 1) {
    std::ranges::fill(samples_, 0.0); // one track may end before the other
  }
  std::size_t frames = 0;
  for (Track& track : tracks_) {
    frames = std::max(frames, track.read(Block{samples_}));
  }
  file_->check();
  if (frames == 0) {
    Progress::erase();
    return {};
  }
  if (integer_bits(format_.code) == 0 || layout_.parts.size() > 1) {
    non_finite_ += std::count_if(samples_.data(), samples_.data() + 2 * frames,
                                 [](double sample) { return !std::isfinite(sample); }) /
                   (is_mono() ? 2 : 1);
  }
  frames_read_ += static_cast<std::int64_t>(frames);
  progress_.show(frames_read_, format_.frames == unknown_length ? 0 : format_.frames);
  return {samples_.data(), frames};
}

std::string Reader::unread_sound() const {
  if (std::ranges::any_of(tracks_, &Track::damaged)) {
    return "is truncated or damaged";
  }
  if (const std::int64_t bytes = tracks_.front().unread_bytes(); bytes > 0) {
    return "has " + counted(bytes, "byte") + " at its end that could not be decoded";
  }
  const auto tracks = std::ssize(streams().track_channels);
  return tracks > 1 && !chosen_ ? "has " + counted(tracks, "audio track") +
                                      ", of which only the first is read without --channels"
                                : "";
}

bool Reader::leaves_out_channels() const {
  return chosen_ && all_channels() > ((*chosen_)[0] != (*chosen_)[1] ? 2 : 1);
}

std::string Reader::non_finite_samples() const {
  return non_finite_ > 0 ? "has " + counted(non_finite_, "non-finite sample") + " (NaN or infinity)"
                         : "";
}

std::vector<std::string> Reader::warnings() const {
  std::vector<std::string> found;
  if (const std::string cause = unread_sound(); !cause.empty()) {
    found.push_back(cause + "; using the " + counted(frames_read_, "frame") +
                    " that could be read");
  } else if (std::ranges::any_of(layout_.parts, &Part::length_stale)) {
    found.push_back("is longer than its header says; using all " + counted(frames_read_, "frame"));
  }
  if (non_finite_ > 0) {
    found.push_back(non_finite_samples());
  }
  return found;
}

void Reader::require_start_of(const TimeRange& range) const {
  if (const std::int64_t first = range.first_frame(format_.sample_rate);
      first > 0 && first >= frames_read_) {
    throw FileError(name(), "ends at " +
                                fixed(static_cast<double>(frames_read_) / format_.sample_rate, 2) +
                                " s, so nothing comes after --from");
  }
}

} // namespace cli
