#pragma once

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

/// libsndfile takes no bit rate, has no FLAC in Ogg, and gets short and odd AIFF lengths wrong.
inline std::unique_ptr<Encoder> open_encoder(Cursor& out, const AudioFormat& format) {
  const Container container = container_in(format.code);
  const bool suits_ffmpeg =
      container == Container::mpeg || container == Container::ogg || container == Container::aiff;
  return suits_ffmpeg ? ffmpeg_encoder(out, format) : sndfile_encoder(out, format);
}

} // namespace cli
