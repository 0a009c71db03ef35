#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

namespace cli {

/// The channels to take as left and right, counted from 1 through all audio tracks.
using ChannelPair = std::array<int, 2>;

/// The audio that the user named.
struct Source {
  std::string path;
  std::optional<ChannelPair> channels;
};

/// A part of a file, in seconds. An end that is not given is the file's own.
struct TimeRange {
  std::optional<double> from;
  std::optional<double> to;

  [[nodiscard]] bool is_whole() const { return !from && !to; }

  [[nodiscard]] std::int64_t first_frame(int sample_rate) const {
    return std::llround(from.value_or(0) * sample_rate);
  }
  [[nodiscard]] std::int64_t end_frame(int sample_rate) const {
    return to ? std::llround(*to * sample_rate) : std::numeric_limits<std::int64_t>::max();
  }
};

} // namespace cli
