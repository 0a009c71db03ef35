#pragma once

// FFmpeg's libraries are loaded on first use. They bring some 200 others with them, which takes
// longer than processing minutes of WAV.

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "audio/io/slice.hpp"

/// `FFMPEG(av_read_frame)(format, packet)`. Throws if the libraries are missing.
#define FFMPEG(function) reinterpret_cast<decltype(&(function))>(::cli::ffmpeg_symbol(#function))

namespace cli {

void* ffmpeg_symbol(const char* name);

std::string ffmpeg_error(int code);

/// Whether FFmpeg is sure that a file of some format starts here. Given the name "mp3", it tells
/// whether the bytes are mostly MPEG audio frames, wherever those start.
bool ffmpeg_knows(Slice bytes, std::string_view name = {});

struct FreeFfmpeg {
  void operator()(AVIOContext* io) const;
  void operator()(AVFormatContext* format) const;
  void operator()(AVCodecContext* codec) const { FFMPEG(avcodec_free_context)(&codec); }
  void operator()(AVPacket* packet) const { FFMPEG(av_packet_free)(&packet); }
  void operator()(AVFrame* frame) const { FFMPEG(av_frame_free)(&frame); }
};

template <class Object>
using Owned = std::unique_ptr<Object, FreeFfmpeg>;

/// Throws for null, which is how FFmpeg says that memory ran out.
template <class Object>
Owned<Object> own(Object* object) {
  if (object == nullptr) {
    throw std::bad_alloc();
  }
  return Owned<Object>(object);
}

/// The cursor must outlive the result.
Owned<AVIOContext> ffmpeg_io(Cursor& cursor, bool for_writing);

/// Calls `visit(sample, index)` with a reference to each sample of the frame, and its place when
/// the channels are interleaved.
template <class Visit>
void for_each_sample(const AVFrame& frame, const Visit& visit) {
  const auto format = static_cast<AVSampleFormat>(frame.format);
  const bool planar = FFMPEG(av_sample_fmt_is_planar)(format) != 0;
  const auto walk = [&]<class Sample>(Sample /*type*/) {
    const auto channels = static_cast<std::size_t>(frame.ch_layout.nb_channels);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      auto* const samples = reinterpret_cast<Sample*>(frame.extended_data[planar ? channel : 0]);
      for (std::size_t i = 0; std::cmp_less(i, frame.nb_samples); ++i) {
        visit(samples[planar ? i : i * channels + channel], i * channels + channel);
      }
    }
  };
  switch (FFMPEG(av_get_packed_sample_fmt)(format)) {
  case AV_SAMPLE_FMT_U8: return walk(std::uint8_t{});
  case AV_SAMPLE_FMT_S16: return walk(std::int16_t{});
  case AV_SAMPLE_FMT_S32: return walk(std::int32_t{});
  case AV_SAMPLE_FMT_S64: return walk(std::int64_t{});
  case AV_SAMPLE_FMT_FLT: return walk(float{});
  default: return walk(double{});
  }
}

/// The stored values of full scale, from silence, and of silence.
template <class Sample>
inline constexpr double full_scale =
    std::is_integral_v<Sample> ? static_cast<double>(std::uint64_t{1} << (8 * sizeof(Sample) - 1))
                               : 1;
template <class Sample>
inline constexpr double silence = std::is_unsigned_v<Sample> ? full_scale<Sample> : 0;

} // namespace cli
