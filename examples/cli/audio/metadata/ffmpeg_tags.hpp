#pragma once

#include "audio/libraries/ffmpeg.hpp"
#include "metadata.hpp"

namespace cli {

/// The tags of the container and of the audio stream, the pictures, and the chapters as markers.
void read_ffmpeg_tags(const AVFormatContext& container, const AVStream& audio, Metadata& metadata);

} // namespace cli
