#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "audio/layout/layout.hpp"

namespace cli {

struct Picture {
  int type = 3; ///< as in ID3 and FLAC, where 3 is the front cover
  std::string mime_type;
  std::string description;
  std::string data;
  std::string flac_block{}; ///< as it came, if it came as one
};

struct Marker {
  std::int64_t frame;
  std::string label;
};

/// What a file holds beside its audio, in a form that any container can be made from.
struct Metadata {
  /// By the names of Vorbis comments, in UTF-8.
  std::map<std::string, std::vector<std::string>> tags;
  std::vector<Picture> pictures;
  std::vector<Marker> markers;

  std::string id3v2;                   ///< the first such tag, whole
  std::vector<std::string> id3v2_only; ///< the names of its frames that are not in the above
  std::vector<std::string> native;     ///< the names of what only the input's container can hold

  /// Takes text in UTF-8 or Windows-1252. Skips what is empty or already there.
  void add_tag(std::string_view name, std::string_view text);
  void add_picture(Picture picture);
};

/// The most that is carried from a file, or read from one tag.
inline constexpr std::int64_t most_metadata_bytes = std::int64_t{256} << 20U;

/// `describe` adds what a decoder found, and is called for containers that the layout does not
/// know.
Metadata read_metadata(const Layout& layout, const std::function<void(Metadata&)>& describe);

/// Whether a chunk only frames, pads or summarizes the samples, and so is not carried over.
bool describes_samples(const Chunk& chunk, Container container);

/// For a warning: "the iXML chunk".
std::string name_of(const Chunk& chunk, Container container);

/// Files seldom say how their text is encoded. What is not valid UTF-8 is read as Windows-1252.
std::string to_utf8(std::string_view bytes);

} // namespace cli
