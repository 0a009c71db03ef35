#include "chunk_tags.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <span>
#include <sstream>

#include "audio/layout/bytes.hpp"
#include "audio/layout/chunks.hpp"
#include "id3.hpp"
#include "markers.hpp"

namespace cli {
namespace {

struct TextChunk {
  std::string_view id;
  std::string_view tag;
};

constexpr std::array<TextChunk, 19> info_chunks{{{"INAM", "TITLE"},
                                                 {"IART", "ARTIST"},
                                                 {"IPRD", "ALBUM"},
                                                 {"ITRK", "TRACKNUMBER"},
                                                 {"IPRT", "TRACKNUMBER"},
                                                 {"ICRD", "DATE"},
                                                 {"IGNR", "GENRE"},
                                                 {"ICMT", "COMMENT"},
                                                 {"ICOP", "COPYRIGHT"},
                                                 {"ISFT", "ENCODER"},
                                                 {"IENG", "ENGINEER"},
                                                 {"ITCH", "ENCODEDBY"},
                                                 {"ISBJ", "SUBJECT"},
                                                 {"IKEY", "KEYWORDS"},
                                                 {"ILNG", "LANGUAGE"},
                                                 {"ISRC", "SOURCE"},
                                                 {"IMED", "MEDIA"},
                                                 {"IMUS", "COMPOSER"},
                                                 {"ISMP", "TIMECODE"}}};
constexpr std::array<TextChunk, 4> aiff_chunks{
    {{"NAME", "TITLE"}, {"AUTH", "ARTIST"}, {"(c) ", "COPYRIGHT"}, {"ANNO", "COMMENT"}}};

/// False for an id that the table lacks.
bool read_text(const Chunk& chunk, std::span<const TextChunk> table, Metadata& metadata) {
  const auto found = std::ranges::find(table, chunk.id, &TextChunk::id);
  if (found != table.end()) {
    metadata.add_tag(found->tag, chunk.body.bytes());
  }
  return found != table.end();
}

bool read_info_list(Slice list, Container container, Metadata& metadata) {
  for (const Chunk& chunk : dialect_of(container)->take_chunks(list)) {
    if (!read_text(chunk, info_chunks, metadata)) {
      metadata.add_tag(chunk.id, chunk.body.bytes());
    }
  }
  return list.skip_zeros().empty();
}

/// A count, then comments: a time, a marker's id, a length, and a text padded to an even one.
void read_aiff_comments(const std::string& bytes, Metadata& metadata) {
  for (std::size_t at = 2; at + 8 <= bytes.size();) {
    const std::size_t length = field(bytes, at + 6, 2, std::endian::big);
    metadata.add_tag("COMMENT", bytes.substr(at + 8, length));
    at += 8 + length + length % 2;
  }
}

/// Free text, in which FFmpeg and SoX write a name=value on each line.
void read_au_annotation(const std::string& bytes, Metadata& metadata) {
  std::istringstream lines(bytes.substr(0, bytes.find('\0')));
  for (std::string line; std::getline(lines, line);) {
    const std::size_t equals = line.find('=');
    metadata.add_tag(equals == std::string::npos ? "COMMENT" : line.substr(0, equals),
                     line.substr(equals + 1));
  }
}

std::string render_au_annotation(const Metadata& metadata) {
  std::string lines;
  for (const auto& [name, values] : metadata.tags) {
    for (std::string value : values) {
      std::ranges::replace(value, '\n', ' ');
      lines.append(name).append("=").append(value).append("\n");
    }
  }
  return lines.empty() ? "" : lines + std::string(8 - lines.size() % 8, '\0');
}

/// A count, then names and values that each end in a zero.
void read_caf_info(Slice body, Metadata& metadata) {
  std::istringstream entries(body.skip(4).bytes());
  for (std::string name, value;
       std::getline(entries, name, '\0') && std::getline(entries, value, '\0');) {
    metadata.add_tag(name, value);
  }
}

std::string render_caf_info(const Metadata& metadata) {
  std::string entries;
  std::int64_t count = 0;
  for (const auto& [name, values] : metadata.tags) {
    std::string key = name;
    std::ranges::transform(key, key.begin(),
                           [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    for (const std::string& value : values) {
      entries.append(key).append(1, '\0').append(value).append(1, '\0');
      ++count;
    }
  }
  return as_field(count, 4, std::endian::big) + entries;
}

/// The container's own text chunks, which every program reads, and ID3v2 if they do not hold it
/// all.
std::string render_text_and_id3v2(const Metadata& metadata, Container container) {
  // libsndfile drops a whole list for one entry of 2 KiB.
  constexpr std::size_t longest_text = 2000;
  const Dialect& dialect = *dialect_of(container);
  const bool wav = container == Container::wav;
  const std::span<const TextChunk> table =
      wav ? std::span<const TextChunk>(info_chunks) : aiff_chunks;
  std::string texts;
  bool complete = metadata.pictures.empty() && metadata.id3v2_only.empty();
  for (const auto& [name, values] : metadata.tags) {
    const auto found = std::ranges::find(table, name, &TextChunk::tag);
    const bool fits = found != table.end() && values[0].size() <= longest_text;
    texts += fits ? dialect.serialize(found->id, wav ? values[0] + '\0' : values[0]) : "";
    complete = complete && fits && values.size() == 1;
  }
  return (wav && !texts.empty() ? dialect.serialize("LIST", "INFO" + texts) : texts) +
         (complete ? "" : serialize_id3v2_chunk(container, render_id3v2(metadata)));
}

} // namespace

std::string serialize_id3v2_chunk(Container container, const std::string& tag) {
  return dialect_of(container)->serialize(container == Container::wav ? "id3 " : "ID3 ",
                                          tag + std::string(tag.size() % 2, '\0'));
}

bool read_chunk(const Chunk& chunk, const Part& part, Metadata& metadata) {
  if (chunk.id == "id3 " || chunk.id == "ID3 ") {
    read_id3v2(chunk.body.bytes(), metadata);
    return true;
  }
  if (chunk.id == "LIST" && chunk.body.starts_with("INFO")) {
    return read_info_list(chunk.body.skip(4), part.container, metadata);
  }
  if (chunk.id == "COMT" || part.container == Container::au) {
    (chunk.id == "COMT" ? read_aiff_comments : read_au_annotation)(chunk.body.bytes(), metadata);
    return true;
  }
  if (chunk.id == "info" && part.container == Container::caf) {
    read_caf_info(chunk.body, metadata);
    return true;
  }
  // The channels of mono and stereo go without saying.
  return chunk.id == "chan" || chunk.id == "CHAN" || read_text(chunk, aiff_chunks, metadata) ||
         read_markers(chunk, part, metadata);
}

std::string render_text_body(const Metadata& metadata, Container container) {
  return container == Container::caf ? render_caf_info(metadata) : render_au_annotation(metadata);
}

std::string render_chunks(const Metadata& metadata, Container container,
                          std::vector<std::string>& lost) {
  if (container == Container::wav || container == Container::aiff) {
    return render_text_and_id3v2(metadata, container) +
           render_markers(metadata.markers, container, lost);
  }
  if (container == Container::caf || container == Container::au) {
    const std::string body = metadata.tags.empty() ? "" : render_text_body(metadata, container);
    return container == Container::caf && !body.empty()
               ? dialect_of(container)->serialize("info", body)
               : body;
  }
  std::string names;
  for (const auto& tag : metadata.tags) {
    names += (names.empty() ? "" : ", ") + tag.first;
  }
  if (!names.empty()) {
    lost.push_back("tags (" + names + ")");
  }
  return "";
}

} // namespace cli
