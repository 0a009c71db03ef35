#include "track.hpp"

#include <algorithm>

#include "messages.hpp"

namespace cli {

Track::Track(const Layout& layout, std::size_t index) : layout_(&layout), index_(index) {
  rewind();
  format_ = decoder_->format();
  for (std::size_t n = 1; n < layout.parts.size() && !is_perceptual(format_.code); ++n) {
    if (const int code = open_decoder(layout.parts[n], index)->format().code;
        is_finer(code, format_.code)) {
      format_.code = container_of(format_.code) | sample_format_of(code);
    }
  }
}

void Track::rewind() {
  part_ = 0;
  unread_bytes_ = layout_->stray_bytes;
  open_part();
}

void Track::open_part() {
  const Part& part = layout_->parts[part_];
  decoder_ = open_decoder(part, index_);
  damaged_ = damaged_ || part.damaged;
  const Streams streams = decoder_->streams();
  if (streams.track_channels.size() > most_streams_.track_channels.size()) {
    most_streams_.track_channels = streams.track_channels;
  }
  most_streams_.video = most_streams_.video || streams.video;
  most_streams_.is_transport_stream = streams.is_transport_stream;

  const AudioFormat& next = decoder_->format();
  if (part_ > 0 && (next.sample_rate != format_.sample_rate ||
                    (next.channels != format_.channels && next.channels != 1))) {
    throw FileError(part.bytes.file->name(), change_of_format(format_, next));
  }
}

void Track::close_part() {
  damaged_ = damaged_ || decoder_->met_damage();
  // The last guard. An index or a last partial block may follow the audio.
  const Slice audio = layout_->parts[part_].audio;
  if (const std::int64_t unread = audio.from(decoder_->reached()).size();
      unread > std::max<std::int64_t>(4096, audio.size() / 100)) {
    unread_bytes_ += unread;
  }
  decoder_.reset();
  if (++part_ < layout_->parts.size()) {
    open_part();
  }
}

std::size_t Track::read(Block block) {
  std::size_t done = 0;
  while (decoder_ && done < block.frames) {
    const auto stride = static_cast<std::size_t>(decoder_->format().channels);
    double* const out = block.samples + 2 * done;
    const bool in_order = stride == 2 && channels[0] == 0 && channels[1] == 1;
    decoded_.resize(in_order ? 0 : stride * block.frames);
    const std::size_t count = decoder_->read(in_order ? out : decoded_.data(), block.frames - done);
    for (std::size_t side = 0; side < 2 && !in_order; ++side) {
      if (const std::optional<int> wanted = channels.at(side)) {
        // A mono part stands for every channel.
        const std::size_t channel = stride == 1 ? 0 : static_cast<std::size_t>(*wanted);
        for (std::size_t i = 0; i < count; ++i) {
          out[2 * i + side] = decoded_[i * stride + channel];
        }
      }
    }
    done += count;
    if (count == 0) {
      close_part();
    }
  }
  return done;
}

} // namespace cli
