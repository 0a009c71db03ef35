#include <algorithm>
#include <cstring>
#include <optional>
#include <span>
#include <sstream>
#include <utility>
#include <vector>

#include "audio/layout/bytes.hpp"
#include "audio/libraries/ffmpeg.hpp"
#include "audio/metadata/ffmpeg_tags.hpp"
#include "decoder.hpp"
#include "ffmpeg_input.hpp"
#include "messages.hpp"
#include "track_clock.hpp"

namespace cli {
namespace {

/// The samples of one decoded frame, and the silence that goes before them.
struct Piece {
  std::int64_t gap_frames = 0;
  std::vector<double> samples;
};

class FfmpegDecoder final : public Decoder {
public:
  FfmpegDecoder(const Part& part, std::size_t track)
      : cursor_(part.bytes), io_(ffmpeg_io(cursor_, false)),
        container_(open_container(io_.get(), part)) {
    choose_stream(track);
    codec_ = open_codec(*stream_);
    if (has_other_streams()) {
      clock_.emplace(*container_, *stream_, part.bytes.file->name());
    }
    // Only a decoded frame tells the true rate and channels of HE-AAC.
    ahead_ = decode();
    if ((ahead_.samples.empty() && (failed_ || part.audio.size() > 8192 + 2 * picture_bytes_)) ||
        codec_->sample_rate <= 0 || codec_->ch_layout.nb_channels <= 0) {
      throw Refusal(std::string("none of its ") + codec_->codec->name + " audio can be decoded");
    }
    format_ = {codec_->sample_rate, codec_->ch_layout.nb_channels, unknown_length,
               sample_format_of(*codec_) | (part.container == Container::ogg ? SF_FORMAT_OGG : 0)};
    streams_.track_channels.at(track) = format_.channels;
    promised_ = promised_frames(part);
    decoded_ = -ahead_.gap_frames; // a track's stated length leaves out its late start
    if (part.container == Container::mpeg || promised_ > 0) {
      format_.frames = std::max(part.frames, promised_) + ahead_.gap_frames;
    }
    if (is_perceptual(format_.code)) {
      format_.bit_rate = bit_rate(part);
      format_.variable_rate = part.variable_rate;
    }
  }

  std::size_t read(double* samples, std::size_t frames) override {
    const auto channels = static_cast<std::size_t>(format_.channels);
    if (unread_.empty()) {
      current_ = std::exchange(ahead_, decode());
      unread_ = current_.samples;
      const auto count = static_cast<std::int64_t>(unread_.size() / channels);
      decoded_ += current_.gap_frames + count;
      // FFmpeg drops the padding before AAC in MP4, but not that after it.
      if (ahead_.samples.empty() && is_mp4() && is_perceptual(format_.code) &&
          decoded_ > promised_ && decoded_ - promised_ < count) {
        unread_ =
            unread_.first(static_cast<std::size_t>(count - (decoded_ - promised_)) * channels);
      }
    }
    if (current_.gap_frames > 0) {
      frames = std::min(frames, static_cast<std::size_t>(current_.gap_frames));
      current_.gap_frames -= static_cast<std::int64_t>(frames);
      std::fill_n(samples, frames * channels, 0.0);
      return frames;
    }
    const std::size_t count = std::min(frames * channels, unread_.size());
    std::copy_n(unread_.begin(), count, samples);
    unread_ = unread_.subspan(count);
    return count / channels;
  }

  [[nodiscard]] bool met_damage() const override {
    // FLAC counts its frames. Other lengths include padding, or are rounded.
    const bool exact = std::strcmp(container_->iformat->name, "flac") == 0;
    return failed_ || decoded_ < promised_ - (exact ? 0 : 8192 + promised_ / 100);
  }

  [[nodiscard]] std::int64_t reached() const override {
    // A demuxer may have been to the end for its index and tags.
    const std::int64_t allowance = 65'536 + 2 * picture_bytes_ + packets_end_ / 10;
    return cursor_.slice().begin +
           std::min(cursor_.furthest_read(), packets_end_ > 0 ? packets_end_ + allowance : endless);
  }

  [[nodiscard]] Streams streams() const override { return streams_; }
  void describe(Metadata& metadata) const override {
    read_ffmpeg_tags(*container_, *stream_, metadata);
  }

private:
  [[nodiscard]] bool is_mp4() const {
    return std::string_view(container_->iformat->name).starts_with("mov,");
  }

  [[nodiscard]] bool has_other_streams() const {
    return streams_.video || streams_.track_channels.size() > 1;
  }

  void choose_stream(std::size_t track) {
    for (const AVStream* const stream : std::span(container_->streams, container_->nb_streams)) {
      const AVMediaType type = stream->codecpar->codec_type;
      picture_bytes_ += stream->attached_pic.size;
      if (type == AVMEDIA_TYPE_AUDIO) {
        stream_ = streams_.track_channels.size() == track ? stream : stream_;
        streams_.track_channels.push_back(stream->codecpar->ch_layout.nb_channels);
      }
      streams_.video = streams_.video || (type == AVMEDIA_TYPE_VIDEO &&
                                          (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0);
    }
    streams_.is_transport_stream = std::string_view(container_->iformat->name) == "mpegts";
    if (stream_ == nullptr) {
      throw Refusal(track == 0 ? "it has no audio stream" : "a later part has fewer audio tracks");
    }
  }

  /// 0 unless the container counts them.
  [[nodiscard]] std::int64_t promised_frames(const Part& part) const {
    if (const AVDictionaryEntry* const gapless =
            FFMPEG(av_dict_get)(container_->metadata, "iTunSMPB", nullptr, 0);
        gapless != nullptr && is_mp4()) {
      // Apple's encoders give, in hexadecimal: 0, the padding before, the padding after, the
      // length.
      std::istringstream numbers(gapless->value);
      std::int64_t length = 0;
      if (numbers >> std::hex >> length >> length >> length >> length && length > 0) {
        return length;
      }
    }
    // AVI and RealMedia from a pipe state a length that is made up.
    const std::string_view name = container_->iformat->name;
    const bool counted = part.container == Container::flac ||
                         (part.container == Container::other && name != "avi" && name != "rm" &&
                          container_->duration_estimation_method == AVFMT_DURATION_FROM_STREAM);
    return counted && stream_->duration > 0
               ? FFMPEG(av_rescale_q)(stream_->duration, stream_->time_base,
                                      {1, format_.sample_rate})
               : 0;
  }

  [[nodiscard]] double bit_rate(const Part& part) const {
    if (part.container == Container::mpeg) {
      return mean_bit_rate(part.audio.size(), format_);
    }
    const std::int64_t stated = stream_->codecpar->bit_rate;
    return static_cast<double>(stated > 0 || has_other_streams() ? stated : container_->bit_rate);
  }

  /// The next frame that has any samples; none at the end.
  Piece decode() {
    for (int faults = 0; faults < 1000;) {
      const int status = FFMPEG(avcodec_receive_frame)(codec_.get(), frame_.get());
      if (status == AVERROR_EOF) {
        break;
      }
      if (status == AVERROR(EAGAIN)) {
        feed();
      } else if (status < 0) {
        failed_ = true;
        ++faults;
      } else if (frame_->nb_samples > 0) {
        return {clock_ ? clock_->gap_before(*frame_) : 0, samples_of(*frame_)};
      }
    }
    return {};
  }

  void feed() {
    const int status = FFMPEG(av_read_frame)(container_.get(), packet_.get());
    if (status < 0) {
      // Several demuxers report their end as an error.
      failed_ = failed_ || (status != AVERROR_EOF && io_->eof_reached == 0);
      FFMPEG(avcodec_send_packet)(codec_.get(), nullptr);
    } else if (packet_->stream_index == stream_->index && packet_->size > 0) {
      failed_ = FFMPEG(avcodec_send_packet)(codec_.get(), packet_.get()) < 0 || failed_;
    }
    packets_end_ =
        packet_->pos < 0 ? packets_end_ : std::max(packets_end_, packet_->pos + packet_->size);
    FFMPEG(av_packet_unref)(packet_.get());
  }

  std::vector<double> samples_of(const AVFrame& frame) const {
    const int channels = frame.ch_layout.nb_channels;
    if (format_.channels != 0 &&
        (channels != format_.channels || frame.sample_rate != format_.sample_rate)) {
      throw FileError(cursor_.slice().file->name(),
                      change_of_format(format_, {frame.sample_rate, channels}));
    }
    std::vector<double> samples(static_cast<std::size_t>(frame.nb_samples) *
                                static_cast<std::size_t>(channels));
    for_each_sample(frame, [&]<class Sample>(const Sample& sample, std::size_t index) {
      samples[index] = (static_cast<double>(sample) - silence<Sample>) / full_scale<Sample>;
    });
    return samples;
  }

  Cursor cursor_;
  Owned<AVIOContext> io_;
  Owned<AVFormatContext> container_;
  const AVStream* stream_ = nullptr;
  Owned<AVCodecContext> codec_;
  Owned<AVPacket> packet_ = own(FFMPEG(av_packet_alloc)());
  Owned<AVFrame> frame_ = own(FFMPEG(av_frame_alloc)());

  Streams streams_;
  std::optional<TrackClock> clock_; ///< only where there is something to stay in step with

  Piece current_;
  Piece ahead_; ///< so that the last frame is known as such
  std::span<const double> unread_;
  std::int64_t promised_ = 0;
  std::int64_t decoded_ = 0;
  std::int64_t packets_end_ = 0;
  std::int64_t picture_bytes_ = 0;
  bool failed_ = false;
};

} // namespace

std::unique_ptr<Decoder> ffmpeg_decoder(const Part& part, std::size_t track) {
  return std::make_unique<FfmpegDecoder>(part, track);
}

} // namespace cli
