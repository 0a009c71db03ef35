#pragma once

// Formats are libsndfile's SF_FORMAT_ codes, whichever library reads or writes them.

#include <sndfile.h>

#include <cstdint>
#include <string>

#include "layout/layout.hpp"

namespace cli {

inline constexpr std::int64_t unknown_length = SF_COUNT_MAX;

// By value, since libsndfile's headers before 1.1 do not name them.
inline constexpr int opus_format = 0x0064;
inline constexpr int mp3_format = 0x0082; ///< also stands for lossy codecs that have no code
inline constexpr int mpeg_container = 0x23'0000;

struct AudioFormat {
  int sample_rate = 0;
  int channels = 0;
  std::int64_t frames = unknown_length; ///< may count a codec's padding
  int code = 0;                         ///< container and sample format
  double bit_rate = 0;                  ///< per second, of a perceptual codec; else 0
  bool variable_rate = false;           ///< of MP3, whose `bit_rate` is then only a mean
};

SF_INFO to_sndfile(const AudioFormat& format);

int container_of(int code);
int sample_format_of(int code);
Container container_in(int code);

/// Of the integers that a sample format takes. 0 for floating-point and perceptual formats.
int integer_bits(int code);

/// The bits of a sample that a format can return. 0 for perceptual formats.
int precision(int code);

/// Whether a format returns more bits than another, or as many in equal steps.
bool is_finer(int code, int other);

bool is_floating_point(int code);
bool is_perceptual(int code);

/// 0 if the length is unknown.
double mean_bit_rate(std::int64_t bytes, const AudioFormat& format);

/// The message for a file whose later audio does not fit its first.
std::string change_of_format(const AudioFormat& first, const AudioFormat& later);

} // namespace cli
