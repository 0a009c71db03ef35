#pragma once

#include <sndfile.h>

#include <optional>

#include "layout.hpp"

namespace cli {

/// Samples that need no decoder: integers, floating point, A-law or u-law.
struct Pcm {
  SF_INFO info; ///< as libsndfile reads headerless samples
  Slice samples;
  bool extensible = false;   ///< a WAV header of that kind
  unsigned padding_mask = 0; ///< the bits of a 32-bit integer that the header declares unused
};

/// Nothing for any other encoding. Throws if the samples cannot be told from their padding.
std::optional<Pcm> pcm_of(const Part& part);

/// The encoding's number in a WAV or W64 header, else 0.
std::uint64_t wave_encoding(const Part& part);

} // namespace cli
