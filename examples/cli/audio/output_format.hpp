#pragma once

// Which container, sample format and bit rate an output gets.

#include <map>
#include <optional>
#include <string>

#include "formats.hpp"

namespace cli {

/// By the names of --container and of file extensions.
const std::map<std::string, int>& containers();

/// By the names of --format.
const std::map<std::string, int>& sample_formats();

/// What the user asked for. 0 leaves the choice to the file's name and the input.
struct FormatRequest {
  int container = 0;
  int sample_format = 0;
  bool dither = false;
  std::optional<double> kbit_per_second;
};

/// Throws if `name` gives no container, or the container cannot hold what was asked.
AudioFormat choose_output_format(const std::string& name, const FormatRequest& request,
                                 const AudioFormat& input, int channels);

/// Throws if the container cannot count this many bytes.
void check_length(const std::string& name, int code, double bytes);

} // namespace cli
