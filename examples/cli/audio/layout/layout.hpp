#pragma once

// Where things are in a file. Decoders trust headers and stop at the first end they meet, so each
// is shown one whole stream and nothing else.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "audio/io/slice.hpp"

namespace cli {

/// `wav` includes RF64, and `rifx` is big-endian WAV.
enum class Container { wav, rifx, w64, aiff, caf, au, flac, ogg, mpeg, other };

/// A chunk, or a FLAC block, whose `id` is then its type in one byte.
struct Chunk {
  std::string id;
  Slice body;
};

/// One complete stream. A chained Ogg file and joined files have several.
struct Part {
  Container container = Container::other;
  Slice bytes{};
  Slice audio{};               ///< the encoded samples alone, as far as is known
  std::vector<Chunk> chunks{}; ///< all but the one with the audio
  std::int64_t frames = 0;     ///< of MPEG audio, with the codec's padding
  bool variable_rate = false;  ///< MPEG audio whose frames differ in bit rate
  bool multiplexed = false;    ///< Ogg with several streams side by side
  bool ends_early = false;     ///< Ogg with more pages after an end-of-stream flag
  bool length_missing = false; ///< the header has a placeholder, as when written to a pipe
  bool length_stale = false;   ///< the header has less than there is
  bool damaged = false;        ///< it is cut short, or has holes

  /// Of the first chunk whose id starts so; empty if there is none.
  [[nodiscard]] Slice body_of(std::string_view id) const;
};

/// A tag before, between or after the streams.
struct OuterTag {
  enum class Kind { id3v2, id3v1, ape, lyrics3, unknown };
  Kind kind;
  Slice bytes;
};

struct Layout {
  std::vector<Part> parts; ///< at least one
  std::vector<OuterTag> tags;
  std::int64_t stray_bytes = 0; ///< after the last part, if they are enough to have been audio
};

/// Throws for a file with more than `most_items` streams and tags, or chunks in one stream.
Layout survey(Slice file);

inline constexpr std::size_t most_items = 100'000;

/// Throws past `most_items`.
void check_item_count(std::size_t count, const Slice& where);

/// Each takes the stream that starts `rest`, if it is of that kind. Tags that end the file start at
/// `tags_begin`.
std::optional<Part> chunked_part(Slice rest, std::int64_t tags_begin);
std::optional<Part> flac_part(Slice rest);
std::optional<Part> ogg_part(Slice rest);

/// With `search`, the first frame need not be at the start.
std::optional<Part> mpeg_part(Slice rest, bool search);

} // namespace cli
