#pragma once

// Tags and markers in the chunks of WAV, AIFF, CAF and AU.

#include <string>
#include <vector>

#include "metadata.hpp"

namespace cli {

/// False if the chunk holds more than `metadata` can.
bool read_chunk(const Chunk& chunk, const Part& part, Metadata& metadata);

/// Whole chunks with all that the container can hold. Adds the names of the rest to `lost`.
std::string render_chunks(const Metadata& metadata, Container container,
                          std::vector<std::string>& lost);

/// The body of CAF's `info` chunk, or AU's annotation.
std::string render_text_body(const Metadata& metadata, Container container);

/// For WAV and AIFF.
std::string serialize_id3v2_chunk(Container container, const std::string& tag);

} // namespace cli
