#pragma once

// Takes out what states a file's loudness or peak: ReplayGain, R128 and Sound Check tags, and the
// loudness in `bext`. Each of these returns its bytes as they are if they hold none.

#include <string>

#include "metadata.hpp"

namespace cli {

Metadata without_loudness(Metadata metadata);

/// The body of a chunk or FLAC block.
std::string without_loudness(const Chunk& chunk, Container container, std::string body);

std::string without_loudness(OuterTag::Kind kind, std::string tag);

} // namespace cli
