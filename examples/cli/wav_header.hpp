#pragma once

#include <cstdint>
#include <optional>

#include "file.hpp"

namespace cli {

/// The fields of a WAV or RF64 header that libsndfile passes over in silence.
struct WavHeader {
  bool linear_pcm = false;
  unsigned channels = 0;
  unsigned frame_bytes = 0;
  unsigned sample_bits = 0; ///< of a sample's container
  unsigned valid_bits = 0;  ///< 0 if not given
  std::int64_t data_offset = 0;
  std::int64_t data_bytes = 0; ///< as declared
  bool streamed = false;       ///< the length is a placeholder, and the audio runs to the end
};

/// Nothing for any other kind of file.
std::optional<WavHeader> read_wav_header(File& file);

} // namespace cli
