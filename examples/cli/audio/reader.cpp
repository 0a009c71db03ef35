#include "reader.hpp"

#include <algorithm>
#include <cmath>

#include <stereofield/width.hpp>

#include "messages.hpp"

namespace cli {

Reader::Reader(const std::string& path)
    : file_(File::open_seekable(path)), layout_(survey({file_.get(), 0, file_->size()})),
      samples_(2 * block_frames), unread_bytes_(layout_.stray_bytes) {
  open_part();
  format_ = decoder_->format();
  if (format_.channels > 2) {
    throw FileError(name(), "has " + std::to_string(format_.channels) +
                                " channels; only mono and stereo are supported");
  }
  if (!stereofield::StereoWidth<double>{}.prepare(format_.sample_rate)) {
    throw FileError(name(), "its sample rate of " + std::to_string(format_.sample_rate) +
                                " Hz is outside the library's range");
  }
  if (layout_.parts.size() > 1) {
    format_.frames = unknown_length;
  }
  metadata_ = read_metadata(layout_, *decoder_);
}

void Reader::open_part() {
  const Part& part = layout_.parts[part_];
  decoder_ = open_decoder(part);
  damaged_ = damaged_ || part.damaged;
  other_streams_ += decoder_->other_streams();
  const AudioFormat& next = decoder_->format();
  if (part_ > 0 && (next.sample_rate != format_.sample_rate || next.channels > format_.channels)) {
    throw FileError(name(), change_of_format(format_, next));
  }
}

void Reader::close_part() {
  damaged_ = damaged_ || decoder_->met_damage();
  // The last guard. An index or a last partial block may follow the audio.
  const Slice audio = layout_.parts[part_].audio;
  if (const std::int64_t unread = audio.from(decoder_->reached()).size();
      unread > std::max<std::int64_t>(4096, audio.size() / 100)) {
    unread_bytes_ += unread;
  }
  decoder_.reset();
  if (++part_ < layout_.parts.size()) {
    open_part();
  }
}

void Reader::rewind() {
  part_ = 0;
  frames_read_ = non_finite_ = other_streams_ = 0;
  unread_bytes_ = layout_.stray_bytes;
  open_part();
}

Block Reader::read() {
  std::size_t frames = 0;
  while (decoder_ && (frames = decoder_->read(samples_.data(), block_frames)) == 0) {
    close_part();
  }
  file_->check();
  if (frames == 0) {
    Progress::erase();
    return {};
  }
  const AudioFormat& format = decoder_->format();
  if (integer_bits(format.code) == 0) {
    non_finite_ += std::count_if(
        samples_.data(), samples_.data() + frames * static_cast<std::size_t>(format.channels),
        [](double sample) { return !std::isfinite(sample); });
  }
  for (std::size_t i = format.channels == 1 ? frames : 0; i-- > 0;) {
    samples_[2 * i] = samples_[2 * i + 1] = samples_[i];
  }
  frames_read_ += static_cast<std::int64_t>(frames);
  progress_.show(frames_read_, format_.frames == unknown_length ? 0 : format_.frames);
  return {samples_.data(), frames};
}

std::string Reader::shortfall() const {
  if (damaged_) {
    return "is truncated or damaged";
  }
  if (unread_bytes_ > 0) {
    return "has " + counted(unread_bytes_, "byte") + " at its end that could not be decoded";
  }
  return other_streams_ > 0 ? "has " + counted(other_streams_, "stream") +
                                  " of audio or video beside the first audio stream"
                            : "";
}

void Reader::report() const {
  if (const std::string cause = shortfall(); !cause.empty()) {
    warn(name(), cause + "; using the " + counted(frames_read_, "frame") + " that could be read");
  } else if (std::ranges::any_of(layout_.parts, &Part::length_stale)) {
    warn(name(), "is longer than its header says; using all " + counted(frames_read_, "frame"));
  }
  if (non_finite_ > 0) {
    warn(name(), "has " + counted(non_finite_, "non-finite sample") + " (NaN or infinity)");
  }
}

} // namespace cli
