#include "ffmpeg_input.hpp"

#include <string>
#include <string_view>

#include "decoder.hpp"

namespace cli {
namespace {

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

/// These name other files, which the tool never opens.
bool is_playlist(Slice bytes) {
  const std::string head = bytes.first(1024).bytes();
  const std::string_view text =
      std::string_view(head).substr(head.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  return text.starts_with("#EXTM3U") || text.starts_with("[playlist]") ||
         text.starts_with("ffconcat") || text.starts_with("v=0") ||
         (text.starts_with('<') && (text.find("<MPD") != std::string_view::npos ||
                                    text.find("<playlist") != std::string_view::npos));
}

} // namespace

void accept(int status) {
  if (status < 0) {
    throw Refusal(status == AVERROR_INVALIDDATA ? "its format is unknown, or its header is damaged"
                                                : ffmpeg_error(status));
  }
}

Owned<AVFormatContext> open_container(AVIOContext* io, const Part& part) {
  if (part.container == Container::other && is_playlist(part.bytes)) {
    throw Refusal("it is a playlist; name the files that it lists");
  }
  AVFormatContext* container = own(FFMPEG(avformat_alloc_context)()).release();
  container->pb = io;
  // No kind of file may lead to other files, or to the network.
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

Owned<AVCodecContext> open_codec(const AVStream& stream) {
  const AVCodec* const codec = decoder_for(stream.codecpar->codec_id);
  Owned<AVCodecContext> context = own(FFMPEG(avcodec_alloc_context3)(codec));
  accept(FFMPEG(avcodec_parameters_to_context)(context.get(), stream.codecpar));
  context->pkt_timebase = stream.time_base;
  // Many MP3 encoders wrote wrong checksums, so only the lossless codecs' count.
  context->err_recognition = is_lossless(codec->id) ? AV_EF_CRCCHECK | AV_EF_EXPLODE : 0;
  accept(FFMPEG(avcodec_open2)(context.get(), codec, nullptr));
  return context;
}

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

} // namespace cli
