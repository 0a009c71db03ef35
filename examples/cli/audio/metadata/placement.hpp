#pragma once

#include <cstdint>
#include <iterator>
#include <string>
#include <vector>

#include "audio/formats.hpp"
#include "metadata.hpp"

namespace cli {

/// An input's metadata as the bytes that an output gets, in the order of the file.
struct Placement {
  std::string before;  ///< tags before the container
  std::string leading; ///< chunks or blocks before the audio
  std::string ogg_comments;
  std::string trailing; ///< chunks after the audio
  std::string after;    ///< tags after the container

  std::vector<std::string> lost; ///< the names of what has no place

  [[nodiscard]] bool has_the_bytes_of(const Placement& other) const {
    return before == other.before && leading == other.leading &&
           ogg_comments == other.ogg_comments && trailing == other.trailing && after == other.after;
  }

  /// The offset at which the encoder should start, so that the audio does not have to move.
  [[nodiscard]] std::int64_t room() const { return std::ssize(before) + std::ssize(leading); }
};

/// What an output shares with its input, and so which metadata stays true.
struct Likeness {
  bool same_channels;
  bool same_samples;
};

/// Within one container everything is copied as it is. Across containers it is translated.
Placement place_metadata(const Layout& input, const Metadata& metadata, const AudioFormat& output,
                         Likeness likeness);

/// Puts the metadata into and around an encoder's finished `stream`, which ends its file.
void splice(const Placement& placement, Slice stream, Container container);

} // namespace cli
