#include "markers.hpp"

#include <algorithm>
#include <map>

#include "audio/layout/bytes.hpp"
#include "audio/layout/chunks.hpp"

namespace cli {
namespace {
using std::endian;

constexpr std::size_t cue_bytes = 24;

/// Labels, notes and regions, each for one cue point.
std::vector<Chunk> associated_data(const Chunk& chunk, Container container) {
  Slice list = chunk.body.skip(4);
  return chunk.id == "LIST" && chunk.body.starts_with("adtl")
             ? dialect_of(container)->take_chunks(list)
             : std::vector<Chunk>{};
}

void read_cues(const std::string& cues, const Part& part, Metadata& metadata) {
  std::map<std::string, std::string> labels;
  for (const Chunk& list : part.chunks) {
    for (const Chunk& chunk : associated_data(list, part.container)) {
      if (const std::string text = chunk.body.skip(4).first(most_metadata_bytes).bytes();
          chunk.id == "labl") {
        labels[chunk.body.first(4).bytes()] = to_utf8(text.substr(0, text.find('\0')));
      }
    }
  }
  for (std::size_t at = 4; at + cue_bytes <= cues.size(); at += cue_bytes) {
    metadata.markers.push_back({count_field(cues, at + 20, 4, dialect_of(part.container)->order),
                                labels[cues.substr(at, 4)]});
  }
}

/// Each is an id, a position, and a text that is led by its length and padded to an even one.
void read_aiff_markers(const std::string& bytes, Metadata& metadata) {
  for (std::size_t at = 2; at + 7 <= bytes.size();) {
    const std::size_t length = field(bytes, at + 6, 1, endian::big);
    metadata.markers.push_back(
        {count_field(bytes, at + 2, 4, endian::big), to_utf8(bytes.substr(at + 7, length))});
    at += 6 + (length + 2) / 2 * 2;
  }
}

} // namespace

bool read_markers(const Chunk& chunk, const Part& part, Metadata& metadata) {
  if (chunk.id == "cue ") {
    read_cues(chunk.body.bytes(), part, metadata);
  } else if (chunk.id == "MARK" && part.container == Container::aiff) {
    read_aiff_markers(chunk.body.bytes(), metadata);
  } else {
    const std::vector<Chunk> entries = associated_data(chunk, part.container);
    return !entries.empty() &&
           std::ranges::all_of(entries, [](const Chunk& entry) { return entry.id == "labl"; });
  }
  return true;
}

std::string render_markers(const std::vector<Marker>& markers, Container container,
                           std::vector<std::string>& lost) {
  const Dialect& dialect = *dialect_of(container);
  const bool wav = container == Container::wav;
  const auto number = [&](std::int64_t value, std::size_t size) {
    return as_field(value, size, dialect.order);
  };
  std::string points;
  std::string labels;
  std::int64_t count = 0;
  for (const auto& [frame, label] : markers) {
    if (frame < 0 || frame > 0xFFFF'FFFFLL || (!wav && (label.size() > 255 || count == 0x7FFF))) {
      lost.push_back("the marker at frame " + std::to_string(frame));
    } else if (wav) {
      points += number(++count, 4) + number(frame, 4) + "data" + number(0, 8) + number(frame, 4);
      labels += label.empty() ? "" : dialect.serialize("labl", number(count, 4) + label + '\0');
    } else {
      points += number(++count, 2) + number(frame, 4) + number(std::ssize(label), 1) + label +
                std::string(1 - label.size() % 2, '\0');
    }
  }
  if (count == 0) {
    return "";
  }
  return wav ? dialect.serialize("cue ", number(count, 4) + points) +
                   (labels.empty() ? "" : dialect.serialize("LIST", "adtl" + labels))
             : dialect.serialize("MARK", number(count, 2) + points);
}

} // namespace cli
