#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "audio/layout/bytes.hpp"
#include "audio/libraries/ffmpeg.hpp"
#include "encoder.hpp"
#include "messages.hpp"

namespace cli {
namespace {

struct Codec {
  const char* name;
  AVSampleFormat samples;
};

Codec codec_for(int code) {
  const std::map<int, Codec> codecs{{mp3_format, {"libmp3lame", AV_SAMPLE_FMT_FLTP}},
                                    {SF_FORMAT_VORBIS, {"libvorbis", AV_SAMPLE_FMT_FLTP}},
                                    {opus_format, {"libopus", AV_SAMPLE_FMT_FLT}},
                                    {SF_FORMAT_PCM_S8, {"pcm_s8", AV_SAMPLE_FMT_U8}},
                                    {SF_FORMAT_PCM_16, {"pcm_s16be", AV_SAMPLE_FMT_S16}},
                                    {SF_FORMAT_PCM_24, {"pcm_s24be", AV_SAMPLE_FMT_S32}},
                                    {SF_FORMAT_PCM_32, {"pcm_s32be", AV_SAMPLE_FMT_S32}},
                                    {SF_FORMAT_FLOAT, {"pcm_f32be", AV_SAMPLE_FMT_FLT}},
                                    {SF_FORMAT_DOUBLE, {"pcm_f64be", AV_SAMPLE_FMT_DBL}},
                                    {SF_FORMAT_ULAW, {"pcm_mulaw", AV_SAMPLE_FMT_S16}},
                                    {SF_FORMAT_ALAW, {"pcm_alaw", AV_SAMPLE_FMT_S16}}};
  const Codec codec = codecs.at(sample_format_of(code));
  return container_in(code) == Container::ogg && !is_perceptual(code) ? Codec{"flac", codec.samples}
                                                                      : codec;
}

class FfmpegEncoder final : public Encoder {
public:
  FfmpegEncoder(Cursor& out, const AudioFormat& format)
      : file_(out.slice().file), channels_(static_cast<std::size_t>(format.channels)),
        io_(ffmpeg_io(out, true)) {
    const Container kind = container_in(format.code);
    AVFormatContext* container = nullptr;
    expect(FFMPEG(avformat_alloc_output_context2)(&container, nullptr,
                                                  kind == Container::mpeg  ? "mp3"
                                                  : kind == Container::ogg ? "ogg"
                                                                           : "aiff",
                                                  nullptr));
    container_ = own(container);
    container->pb = io_.get();

    // libvorbis takes a bit rate only at the usual sample rates, and a quality at any.
    const int status = open_codec(format, format.variable_rate);
    expect(status < 0 && sample_format_of(format.code) == SF_FORMAT_VORBIS
               ? open_codec(format, true)
               : status);
    stream_ = FFMPEG(avformat_new_stream)(container, nullptr);
    expect(stream_ == nullptr
               ? AVERROR(ENOMEM)
               : FFMPEG(avcodec_parameters_from_context)(stream_->codecpar, codec_.get()));
    stream_->time_base = codec_->time_base;

    AVDictionary* options = nullptr;
    FFMPEG(av_dict_set)(&options, "id3v2_version", "0", 0);
    // No name or version of FFmpeg, and no random numbers, so that a run is repeatable.
    container->flags |= AVFMT_FLAG_BITEXACT;
    const int written =
        FFMPEG(avformat_write_header)(container, kind == Container::mpeg ? &options : nullptr);
    FFMPEG(av_dict_free)(&options);
    expect(written);
  }

  void write(std::span<const int> samples) override {
    std::ranges::transform(samples, std::back_inserter(waiting_),
                           [](int sample) { return sample * 0x1p-31; });
    encode_whole_frames();
  }

  void write(std::span<const double> samples) override {
    waiting_.insert(waiting_.end(), samples.begin(), samples.end());
    encode_whole_frames();
  }

  void finish() override {
    length_ = frames_sent_ + static_cast<std::int64_t>(waiting_.size() / channels_);
    if (length_ == 0 && codec_->codec_id == AV_CODEC_ID_FLAC) {
      throw FileError(file_->name(), "FLAC in Ogg cannot be empty; use .flac");
    }
    // MP3 and Opus need a packet to be a stream at all. That is then all padding.
    const bool needs_packet =
        codec_->codec_id == AV_CODEC_ID_MP3 || codec_->codec_id == AV_CODEC_ID_OPUS;
    waiting_.resize(length_ == 0 && needs_packet ? channels_ : waiting_.size());
    if (!waiting_.empty()) {
      encode(waiting_);
    }
    send(nullptr);
    expect(FFMPEG(av_write_trailer)(container_.get()));
  }

private:
  void expect(int status) const {
    file_->check();
    if (status < 0) {
      throw FileError(file_->name(), "cannot be encoded: " + ffmpeg_error(status));
    }
  }

  int open_codec(const AudioFormat& format, bool by_quality) {
    const Codec wanted = codec_for(format.code);
    const AVCodec* const codec = FFMPEG(avcodec_find_encoder_by_name)(wanted.name);
    if (codec == nullptr) {
      throw FileError(file_->name(),
                      std::string("this build of FFmpeg lacks the encoder ") + wanted.name);
    }
    codec_ = own(FFMPEG(avcodec_alloc_context3)(codec));
    codec_->sample_fmt = wanted.samples;
    codec_->sample_rate = format.sample_rate;
    codec_->time_base = {1, format.sample_rate};
    FFMPEG(av_channel_layout_default)(&codec_->ch_layout, format.channels);
    codec_->flags |= AV_CODEC_FLAG_BITEXACT | AV_CODEC_FLAG_GLOBAL_HEADER;
    if (by_quality) {
      codec_->flags |= AV_CODEC_FLAG_QSCALE;
      // An MP3's mean rate does not tell its quality, so it gets LAME's best, which is 0.
      codec_->global_quality = format.variable_rate ? 0 : vorbis_quality(format) * FF_QP2LAMBDA;
    } else {
      codec_->bit_rate = std::llround(format.bit_rate);
    }
    // Free to vary, Opus strays from the rate by half, and further on each pass.
    AVDictionary* options = nullptr;
    FFMPEG(av_dict_set)(&options, "vbr", "constrained", 0);
    const int status = FFMPEG(avcodec_open2)(codec_.get(), codec, &options);
    FFMPEG(av_dict_free)(&options);
    return status;
  }

  void encode_whole_frames() {
    const std::size_t size =
        channels_ * static_cast<std::size_t>(codec_->frame_size > 0 ? codec_->frame_size : 2048);
    std::span<const double> rest = waiting_;
    for (; rest.size() >= size; rest = rest.subspan(size)) {
      encode(rest.first(size));
    }
    waiting_.erase(waiting_.begin(), waiting_.end() - std::ssize(rest));
  }

  void encode(std::span<const double> samples) {
    const Owned<AVFrame> frame = own(FFMPEG(av_frame_alloc)());
    frame->format = codec_->sample_fmt;
    frame->ch_layout = codec_->ch_layout;
    frame->nb_samples = static_cast<int>(samples.size() / channels_);
    frame->pts = frames_sent_;
    frames_sent_ += frame->nb_samples;
    expect(FFMPEG(av_frame_get_buffer)(frame.get(), 0));
    for_each_sample(*frame, [&]<class Sample>(Sample& sample, std::size_t index) {
      sample = static_cast<Sample>(std::is_unsigned_v<Sample>
                                       ? samples[index] * full_scale<Sample> + silence<Sample>
                                       : samples[index] * full_scale<Sample>);
    });
    send(frame.get());
  }

  /// FFmpeg counts only the padding in MP3's last packet, and the one before may have some too.
  void mark_padding(AVPacket& packet) {
    encoded_ += codec_->frame_size;
    if (const std::int64_t padding = encoded_ - codec_->initial_padding - length_;
        codec_->codec_id == AV_CODEC_ID_MP3 && padding > 0) {
      std::uint8_t* skips =
          FFMPEG(av_packet_get_side_data)(&packet, AV_PKT_DATA_SKIP_SAMPLES, nullptr);
      skips = skips != nullptr
                  ? skips
                  : FFMPEG(av_packet_new_side_data)(&packet, AV_PKT_DATA_SKIP_SAMPLES, 10);
      expect(skips == nullptr ? AVERROR(ENOMEM) : 0);
      std::ranges::copy(as_field(padding, 4, std::endian::little), skips + 4);
    } else if (packet.pts + packet.duration > length_) {
      packet.duration = length_ - packet.pts;
    }
  }

  /// Null ends the stream.
  void send(const AVFrame* frame) {
    expect(FFMPEG(avcodec_send_frame)(codec_.get(), frame));
    int status = 0;
    while ((status = FFMPEG(avcodec_receive_packet)(codec_.get(), packet_.get())) >= 0) {
      mark_padding(*packet_);
      FFMPEG(av_packet_rescale_ts)(packet_.get(), codec_->time_base, stream_->time_base);
      expect(FFMPEG(av_write_frame)(container_.get(), packet_.get()));
    }
    expect(status == AVERROR(EAGAIN) || status == AVERROR_EOF ? 0 : status);
  }

  File* file_;
  std::size_t channels_;
  Owned<AVIOContext> io_;
  Owned<AVFormatContext> container_;
  Owned<AVCodecContext> codec_;
  AVStream* stream_ = nullptr;
  Owned<AVPacket> packet_ = own(FFMPEG(av_packet_alloc)());
  std::vector<double> waiting_;
  std::int64_t frames_sent_ = 0;
  std::int64_t encoded_ = 0;
  std::int64_t length_ = endless; ///< until the end is known
};

} // namespace

bool ffmpeg_can_encode(int code) {
  return FFMPEG(avcodec_find_encoder_by_name)(codec_for(code).name) != nullptr;
}

std::unique_ptr<Encoder> ffmpeg_encoder(Cursor& out, const AudioFormat& format) {
  return std::make_unique<FfmpegEncoder>(out, format);
}

} // namespace cli
