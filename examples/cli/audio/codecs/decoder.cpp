#include "decoder.hpp"

#include <string>

#include "messages.hpp"

namespace cli {
namespace {

/// libsndfile guesses the length of MPEG audio, gives up at the first fault in FLAC, and believes
/// every header and end flag. It is better at the gapless length of Ogg, and knows more old
/// formats.
bool suits_ffmpeg(const Part& part) {
  constexpr std::uint64_t mpeg_in_wave = 0x50;
  constexpr std::uint64_t mp3_in_wave = 0x55;
  const std::uint64_t encoding = wave_encoding(part);
  return part.container == Container::mpeg || part.container == Container::flac ||
         encoding == mpeg_in_wave || encoding == mp3_in_wave || part.multiplexed ||
         part.ends_early || part.length_missing || part.length_stale;
}

std::unique_ptr<Decoder> first_track_by_sndfile(const Part& part, std::size_t track) {
  std::unique_ptr<Decoder> decoder = sndfile_decoder(part);
  // Vorbis, Opus and ALAC store the center before the right, and only FFmpeg sorts that out.
  const int code = decoder->format().code;
  const bool own_order = is_perceptual(code) || part.container == Container::caf;
  if (track > 0 || (own_order && decoder->format().channels > 2)) {
    throw Refusal("libsndfile cannot give these channels");
  }
  return decoder;
}

} // namespace

std::unique_ptr<Decoder> open_decoder(const Part& part, std::size_t track) {
  if (const std::optional<Pcm> pcm = pcm_of(part); pcm && track == 0) {
    return pcm_decoder(*pcm);
  }
  if (part.container == Container::mpeg && part.audio.empty()) {
    throw FileError(part.bytes.file->name(), "has a header, but no audio");
  }
  std::string cause;
  for (const bool by_ffmpeg : {suits_ffmpeg(part), !suits_ffmpeg(part)}) {
    try {
      return by_ffmpeg ? ffmpeg_decoder(part, track) : first_track_by_sndfile(part, track);
    } catch (const Refusal& refusal) {
      part.bytes.file->check();
      cause = cause.empty() || by_ffmpeg ? refusal.what() : cause;
    }
  }
  throw FileError(part.bytes.file->name(), "cannot be read as audio: " + cause);
}

} // namespace cli
