#pragma once

// Opening a container and choosing a codec, with FFmpeg. These throw `Refusal`.

#include "audio/layout/layout.hpp"
#include "audio/libraries/ffmpeg.hpp"

namespace cli {

/// Throws if one of FFmpeg's calls has failed.
void accept(int status);

/// `io` reads the part, and must outlive the result.
Owned<AVFormatContext> open_container(AVIOContext* io, const Part& part);

Owned<AVCodecContext> open_codec(const AVStream& stream);

/// The nearest of libsndfile's sample formats.
int sample_format_of(const AVCodecContext& codec);

} // namespace cli
