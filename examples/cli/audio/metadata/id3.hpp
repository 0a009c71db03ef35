#pragma once

// ID3 and APE tags.

#include <string>

#include "metadata.hpp"

namespace cli {

/// Silences TagLib, and has it read text leniently. Call it before any file is opened.
void configure_taglib();

void read_outer_tag(const OuterTag& tag, Metadata& metadata);
void read_id3v2(const std::string& bytes, Metadata& metadata);

/// The input's own ID3v2 tag, if any, with the other tags and pictures added. Empty if there are
/// none.
std::string render_id3v2(const Metadata& metadata);

} // namespace cli
