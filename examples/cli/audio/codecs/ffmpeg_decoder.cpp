#include <algorithm>
#include <cstring>
#include <span>
#include <sstream>
#include <utility>
#include <vector>

#include "audio/layout/bytes.hpp"
#include "audio/metadata/ffmpeg_tags.hpp"
#include "decoder.hpp"
#include "ffmpeg.hpp"
#include "messages.hpp"

namespace cli {
namespace {

void accept(int status) {
  if (status < 0) {
    throw Refusal(status == AVERROR_INVALIDDATA ? "its format is unknown, or its header is damaged"
                                                : ffmpeg_error(status));
  }
}

Owned<AVFormatContext> open_container(AVIOContext* io, const Part& part) {
  AVFormatContext* container = own(FFMPEG(avformat_alloc_context)()).release();
  container->pb = io;
  // A playlist must not lead to other files, or to the network.
  AVDictionary* options = nullptr;
  FFMPEG(av_dict_set)(&options, "protocol_whitelist", "none", 0);
  FFMPEG(av_dict_set)(&options, "ignore_length",
                      part.length_missing || part.length_stale ? "1" : "0", 0);
  const AVInputFormat* const kind =
      part.container == Container::mpeg ? FFMPEG(av_find_input_format)("mp3") : nullptr;
  const int status = FFMPEG(avformat_open_input)(&container, "", kind, &options);
  FFMPEG(av_dict_free)(&options);
  accept(status);
  Owned<AVFormatContext> result(container);
  // Any headerless samples can pass for these, or for another format with a low score.
  const std::string_view name = container->iformat->name;
  if (part.container == Container::other && (container->probe_score <= AVPROBE_SCORE_RETRY ||
                                             name == "amrnb" || name == "amrwb" || name == "gsm")) {
    accept(AVERROR_INVALIDDATA);
  }
  accept(FFMPEG(avformat_find_stream_info)(container, nullptr));
  return result;
}

/// MPEG layers I and II have a decoder that rounds to 16 bits, and one that does not.
const AVCodec* decoder_for(AVCodecID id) {
  const std::string name = FFMPEG(avcodec_get_name)(id);
  const AVCodec* codec = FFMPEG(avcodec_find_decoder_by_name)((name + "float").c_str());
  codec = codec != nullptr ? codec : FFMPEG(avcodec_find_decoder)(id);
  if (codec == nullptr) {
    throw Refusal("there is no decoder for its codec (" + name + ")");
  }
  return codec;
}

bool is_lossless(AVCodecID id) {
  const AVCodecDescriptor* const descriptor = FFMPEG(avcodec_descriptor_get)(id);
  return descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_LOSSLESS) != 0 &&
         id != AV_CODEC_ID_DTS;
}

/// The nearest of libsndfile's sample formats.
int sample_format_of(const AVCodecContext& codec) {
  const AVSampleFormat type = FFMPEG(av_get_packed_sample_fmt)(codec.sample_fmt);
  if (type == AV_SAMPLE_FMT_FLT && !is_lossless(codec.codec_id)) {
    return codec.codec_id == AV_CODEC_ID_OPUS ? opus_format : mp3_format;
  }
  if (type == AV_SAMPLE_FMT_FLT || type == AV_SAMPLE_FMT_DBL || type == AV_SAMPLE_FMT_S64) {
    return type == AV_SAMPLE_FMT_FLT ? SF_FORMAT_FLOAT : SF_FORMAT_DOUBLE;
  }
  const int bits = codec.bits_per_raw_sample > 0 && is_lossless(codec.codec_id)
                       ? codec.bits_per_raw_sample
                       : 8 * FFMPEG(av_get_bytes_per_sample)(type);
  if (codec.codec_id == AV_CODEC_ID_ALAC) {
    return bits <= 16 ? SF_FORMAT_ALAC_16 : bits <= 24 ? SF_FORMAT_ALAC_24 : SF_FORMAT_ALAC_32;
  }
  return bits <= 8    ? SF_FORMAT_PCM_S8
         : bits <= 16 ? SF_FORMAT_PCM_16
         : bits <= 24 ? SF_FORMAT_PCM_24
                      : SF_FORMAT_PCM_32;
}

class FfmpegDecoder final : public Decoder {
public:
  explicit FfmpegDecoder(const Part& part)
      : cursor_(part.bytes), io_(ffmpeg_io(cursor_, false)),
        container_(open_container(io_.get(), part)) {
    choose_stream();
    open_codec();
    // Only a decoded frame tells the true rate and channels of HE-AAC.
    ahead_ = decode();
    if ((ahead_.empty() && (failed_ || part.audio.size() > 8192 + 2 * picture_bytes_)) ||
        codec_->sample_rate <= 0 || codec_->ch_layout.nb_channels <= 0) {
      throw Refusal(std::string("none of its ") + codec_->codec->name + " audio can be decoded");
    }
    format_ = {codec_->sample_rate, codec_->ch_layout.nb_channels, unknown_length,
               sample_format_of(*codec_) | (part.container == Container::ogg ? SF_FORMAT_OGG : 0)};
    promised_ = promised_frames(part);
    if (part.container == Container::mpeg || promised_ > 0) {
      format_.frames = std::max(part.frames, promised_);
    }
    if (is_perceptual(format_.code)) {
      format_.bit_rate = bit_rate(part);
    }
  }

  std::size_t read(double* samples, std::size_t frames) override {
    const auto channels = static_cast<std::size_t>(format_.channels);
    if (unread_.empty()) {
      current_ = std::exchange(ahead_, decode());
      unread_ = current_;
      const auto count = static_cast<std::int64_t>(current_.size() / channels);
      decoded_ += count;
      // FFmpeg drops the padding before AAC in MP4, but not that after it.
      if (ahead_.empty() && is_mp4() && is_perceptual(format_.code) && decoded_ > promised_ &&
          decoded_ - promised_ < count) {
        unread_ =
            unread_.first(static_cast<std::size_t>(count - (decoded_ - promised_)) * channels);
      }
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

  [[nodiscard]] int other_streams() const override { return other_streams_; }
  void describe(Metadata& metadata) const override {
    read_ffmpeg_tags(*container_, *stream_, metadata);
  }

private:
  [[nodiscard]] bool is_mp4() const {
    return std::string_view(container_->iformat->name).starts_with("mov,");
  }

  void choose_stream() {
    for (const AVStream* const stream : std::span(container_->streams, container_->nb_streams)) {
      const AVMediaType type = stream->codecpar->codec_type;
      picture_bytes_ += stream->attached_pic.size;
      if (type == AVMEDIA_TYPE_AUDIO && stream_ == nullptr) {
        stream_ = stream;
      } else if (type == AVMEDIA_TYPE_AUDIO ||
                 (type == AVMEDIA_TYPE_VIDEO &&
                  (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0)) {
        ++other_streams_;
      }
    }
    if (stream_ == nullptr) {
      throw Refusal("it has no audio stream");
    }
  }

  void open_codec() {
    const AVCodec* const codec = decoder_for(stream_->codecpar->codec_id);
    codec_ = own(FFMPEG(avcodec_alloc_context3)(codec));
    accept(FFMPEG(avcodec_parameters_to_context)(codec_.get(), stream_->codecpar));
    codec_->pkt_timebase = stream_->time_base;
    // Many MP3 encoders wrote wrong checksums, so only the lossless codecs' count.
    codec_->err_recognition = is_lossless(codec->id) ? AV_EF_CRCCHECK | AV_EF_EXPLODE : 0;
    accept(FFMPEG(avcodec_open2)(codec_.get(), codec, nullptr));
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
    return static_cast<double>(stated > 0 || other_streams_ > 0 ? stated : container_->bit_rate);
  }

  /// The samples of the next frame that has any; none at the end.
  std::vector<double> decode() {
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
        return samples_of(*frame_);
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

  std::vector<double> current_;
  std::vector<double> ahead_; ///< so that the last frame is known as such
  std::span<const double> unread_;
  std::int64_t promised_ = 0;
  std::int64_t decoded_ = 0;
  std::int64_t packets_end_ = 0;
  std::int64_t picture_bytes_ = 0;
  int other_streams_ = 0;
  bool failed_ = false;
};

} // namespace

std::unique_ptr<Decoder> ffmpeg_decoder(const Part& part) {
  return std::make_unique<FfmpegDecoder>(part);
}

} // namespace cli
