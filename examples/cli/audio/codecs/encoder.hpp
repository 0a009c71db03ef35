#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "audio/formats.hpp"
#include "audio/io/slice.hpp"

namespace cli {

/// Writes a whole stream without metadata. The cursor must outlive it.
class Encoder {
public:
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  virtual ~Encoder() = default;

  /// Whole frames, interleaved. Integers are in the top bits.
  virtual void write(std::span<const int> samples) = 0;
  virtual void write(std::span<const double> samples) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<Encoder> sndfile_encoder(Cursor& out, const AudioFormat& format);
std::unique_ptr<Encoder> ffmpeg_encoder(Cursor& out, const AudioFormat& format);
bool ffmpeg_can_encode(int code);

/// The Vorbis quality, -1 to 10, that gives about the format's bit rate at 44.1 kHz.
inline int vorbis_quality(const AudioFormat& format) {
  constexpr std::array channel_kbits{24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160};
  const auto is_too_low = [&](int kbits) {
    return 1000 * kbits * format.channels < format.bit_rate;
  };
  return static_cast<int>(std::ranges::count_if(channel_kbits, is_too_low)) - 1;
}

/// libsndfile takes no bit rate, has no FLAC in Ogg, and gets short and odd AIFF lengths wrong.
inline std::unique_ptr<Encoder> open_encoder(Cursor& out, const AudioFormat& format) {
  const Container container = container_in(format.code);
  const bool suits_ffmpeg =
      container == Container::mpeg || container == Container::ogg || container == Container::aiff;
  // Homebrew builds FFmpeg without libvorbis.
  const bool lacks_vorbis =
      sample_format_of(format.code) == SF_FORMAT_VORBIS && !ffmpeg_can_encode(format.code);
  return suits_ffmpeg && !lacks_vorbis ? ffmpeg_encoder(out, format) : sndfile_encoder(out, format);
}

} // namespace cli
