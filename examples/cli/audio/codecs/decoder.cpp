#include "decoder.hpp"

#include <array>
#include <utility>

#include "messages.hpp"

namespace cli {
namespace {

/// libsndfile guesses the length of MPEG audio, gives up at the first fault in FLAC, and believes
/// every header. It is better at the gapless length of Ogg, and knows more old formats.
bool suits_ffmpeg(const Part& part) {
  constexpr std::uint64_t mpeg_in_wave = 0x50;
  constexpr std::uint64_t mp3_in_wave = 0x55;
  const std::uint64_t encoding = wave_encoding(part);
  return part.container == Container::mpeg || part.container == Container::flac ||
         encoding == mpeg_in_wave || encoding == mp3_in_wave || part.multiplexed ||
         part.length_missing || part.length_stale;
}

} // namespace

std::unique_ptr<Decoder> open_decoder(const Part& part) {
  if (const std::optional<Pcm> pcm = pcm_of(part)) {
    return pcm_decoder(*pcm);
  }
  if (part.container == Container::mpeg && part.audio.empty()) {
    throw FileError(part.bytes.file->name(), "has a header, but no audio");
  }
  std::array libraries{sndfile_decoder, ffmpeg_decoder};
  if (suits_ffmpeg(part)) {
    std::swap(libraries[0], libraries[1]);
  }
  std::string cause;
  for (const auto library : libraries) {
    try {
      return library(part);
    } catch (const Refusal& refusal) {
      part.bytes.file->check();
      cause = cause.empty() || library == ffmpeg_decoder ? refusal.what() : cause;
    }
  }
  throw FileError(part.bytes.file->name(), "cannot be read as audio: " + cause);
}

} // namespace cli
