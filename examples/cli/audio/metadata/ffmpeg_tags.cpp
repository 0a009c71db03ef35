#include "ffmpeg_tags.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace cli {
namespace {

/// These describe the container or the encoding, which the output does not share.
constexpr std::array<std::string_view, 9> technical_keys{
    "major_brand", "minor_version", "compatible_brands", "handler_name",    "vendor_id",
    "iTunSMPB",    "DURATION",      "service_name",      "service_provider"};

std::string entry(const AVDictionary* dictionary, const char* key) {
  const AVDictionaryEntry* const found = FFMPEG(av_dict_get)(dictionary, key, nullptr, 0);
  return found == nullptr ? "" : to_utf8(found->value);
}

} // namespace

void read_ffmpeg_tags(const AVFormatContext& container, const AVStream& audio, Metadata& metadata) {
  for (const AVDictionary* const dictionary : {container.metadata, audio.metadata}) {
    for (const AVDictionaryEntry* tag = nullptr;
         (tag = FFMPEG(av_dict_get)(dictionary, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;) {
      const std::string_view key = tag->key;
      if (std::ranges::count(technical_keys, key) == 0 &&
          !(key == "language" && std::string_view(tag->value) == "und")) {
        metadata.add_tag(key, tag->value);
      }
    }
  }
  for (const AVStream* const stream : std::span(container.streams, container.nb_streams)) {
    if ((stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0 && stream->attached_pic.size > 0) {
      const AVCodecDescriptor* const codec =
          FFMPEG(avcodec_descriptor_get)(stream->codecpar->codec_id);
      metadata.add_picture({.mime_type = codec != nullptr && codec->mime_types != nullptr
                                             ? codec->mime_types[0]
                                             : "image/",
                            .description = entry(stream->metadata, "title"),
                            .data = {stream->attached_pic.data,
                                     stream->attached_pic.data + stream->attached_pic.size}});
    } else if (stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE ||
               stream->codecpar->codec_type == AVMEDIA_TYPE_ATTACHMENT) {
      metadata.native.push_back(std::string("the ") +
                                FFMPEG(av_get_media_type_string)(stream->codecpar->codec_type) +
                                " stream");
    }
  }
  for (const AVChapter* const chapter : std::span(container.chapters, container.nb_chapters)) {
    metadata.markers.push_back(
        {FFMPEG(av_rescale_q)(chapter->start, chapter->time_base, {1, audio.codecpar->sample_rate}),
         entry(chapter->metadata, "title")});
  }
}

} // namespace cli
