#pragma once

// Labeled positions: WAV's cue points and AIFF's markers.

#include <string>
#include <vector>

#include "metadata.hpp"

namespace cli {

/// False if the chunk is of another kind, or holds more than positions and labels.
bool read_markers(const Chunk& chunk, const Part& part, Metadata& metadata);

/// Whole chunks for WAV or AIFF. Adds what they cannot hold to `lost`.
std::string render_markers(const std::vector<Marker>& markers, Container container,
                           std::vector<std::string>& lost);

} // namespace cli
