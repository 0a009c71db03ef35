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

  /// The offset at which the encoder must start, so that the audio never has to move.
  [[nodiscard]] std::int64_t room() const { return std::ssize(before) + std::ssize(leading); }
};

/// Within one container everything is copied as it is. Across containers it is translated.
Placement place_metadata(const Layout& input, const Metadata& metadata, const AudioFormat& output,
                         bool same_channels);

/// Puts the metadata into and around an encoder's finished `stream`, which starts at `room()`.
void splice(const Placement& placement, Slice stream, Container container);

} // namespace cli
