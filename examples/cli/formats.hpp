#pragma once

// Which container and sample format an output gets. Formats are libsndfile's SF_FORMAT_ codes.

#include <sndfile.h>

#include <map>
#include <string>

namespace cli {

inline constexpr sf_count_t unknown_length = SF_COUNT_MAX;

/// By the names of --container and of file extensions.
const std::map<std::string, int>& containers();

/// By the names of --format.
const std::map<std::string, int>& sample_formats();

int container_of(int format);
int sample_format_of(int format);

/// Of the integers that a sample format takes. 0 for floating-point and perceptual formats.
int integer_bits(int format);

bool is_floating_point(int format);

/// What the user asked for. 0 leaves the choice to the file's name and the input.
struct FormatRequest {
  int container = 0;
  int sample_format = 0;
  bool dither = false;
};

/// Throws if `name` gives no container, or the container cannot hold what was asked.
SF_INFO choose_output_format(const std::string& name, const FormatRequest& request,
                             const SF_INFO& input, int channels);

} // namespace cli
