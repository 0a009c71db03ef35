#include "formats.hpp"

#include <utility>

#include "messages.hpp"

namespace cli {

SF_INFO to_sndfile(const AudioFormat& format) {
  return {.frames = 0,
          .samplerate = format.sample_rate,
          .channels = format.channels,
          .format = format.code,
          .sections = 0,
          .seekable = 0};
}

int container_of(int code) {
  return code & SF_FORMAT_TYPEMASK;
}

int sample_format_of(int code) {
  return code & SF_FORMAT_SUBMASK;
}

Container container_in(int code) {
  switch (container_of(code)) {
  case SF_FORMAT_WAV:
  case SF_FORMAT_WAVEX:
  case SF_FORMAT_RF64: return Container::wav;
  case SF_FORMAT_W64: return Container::w64;
  case SF_FORMAT_AIFF: return Container::aiff;
  case SF_FORMAT_CAF: return Container::caf;
  case SF_FORMAT_AU: return Container::au;
  case SF_FORMAT_FLAC: return Container::flac;
  case SF_FORMAT_OGG: return Container::ogg;
  case mpeg_container: return Container::mpeg;
  default: return Container::other;
  }
}

int integer_bits(int code) {
  switch (sample_format_of(code)) {
  case SF_FORMAT_PCM_S8:
  case SF_FORMAT_PCM_U8: return 8;
  case SF_FORMAT_ALAC_20: return 20;
  case SF_FORMAT_PCM_24:
  case SF_FORMAT_DWVW_24:
  case SF_FORMAT_ALAC_24: return 24;
  case SF_FORMAT_PCM_32:
  case SF_FORMAT_ALAC_32: return 32;
  default: return is_floating_point(code) || is_perceptual(code) ? 0 : 16;
  }
}

int precision(int code) {
  if (is_floating_point(code)) {
    return sample_format_of(code) == SF_FORMAT_FLOAT ? 32 : 64;
  }
  return integer_bits(code);
}

bool is_finer(int code, int other) {
  return std::pair(precision(code), sample_format_of(code) == SF_FORMAT_PCM_16) >
         std::pair(precision(other), sample_format_of(other) == SF_FORMAT_PCM_16);
}

bool is_floating_point(int code) {
  return sample_format_of(code) == SF_FORMAT_FLOAT || sample_format_of(code) == SF_FORMAT_DOUBLE;
}

bool is_perceptual(int code) {
  constexpr int mpeg_layer_1 = mp3_format - 2;
  const int samples = sample_format_of(code);
  return samples == SF_FORMAT_VORBIS || samples == opus_format || samples >= mpeg_layer_1;
}

double mean_bit_rate(std::int64_t bytes, const AudioFormat& format) {
  return format.frames == unknown_length || format.frames == 0
             ? 0
             : 8 * static_cast<double>(bytes) * format.sample_rate /
                   static_cast<double>(format.frames);
}

std::string change_of_format(const AudioFormat& first, const AudioFormat& later) {
  const auto words = [](const AudioFormat& format) {
    return counted(format.channels, "channel") + " at " + std::to_string(format.sample_rate) +
           " Hz";
  };
  return "changes from " + words(first) + " to " + words(later) + "; convert or split it first";
}

} // namespace cli
