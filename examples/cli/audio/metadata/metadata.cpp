#include "metadata.hpp"

#include <algorithm>
#include <cctype>
#include <iterator>

#include "audio/libraries/taglib.hpp"
#include "chunk_tags.hpp"
#include "id3.hpp"
#include "messages.hpp"
#include "xiph.hpp"

namespace cli {
namespace {

void read_part(const Part& part, Metadata& metadata) {
  if (part.container == Container::ogg) {
    read_ogg_headers(part.bytes, metadata);
  }
  for (const Chunk& chunk : part.chunks) {
    if (describes_samples(chunk, part.container)) {
      continue;
    }
    const bool understood = chunk.body.size() <= most_metadata_bytes &&
                            (part.container == Container::flac
                                 ? read_flac_block(chunk.id[0], chunk.body.bytes(), metadata)
                                 : read_chunk(chunk, part, metadata));
    if (!understood) {
      metadata.native.push_back(name_of(chunk, part.container));
    }
  }
}

/// A byte that could not be converted has become U+FFFD.
void name_garbled_texts(Metadata& metadata) {
  const auto check = [&](const std::string& text, const std::string& name) {
    if (text.find("\xEF\xBF\xBD") != std::string::npos) {
      metadata.native.push_back("the unreadable bytes of " + name);
    }
  };
  for (const auto& [name, values] : metadata.tags) {
    check(name + listed(values), "the tag " + name);
  }
  for (const Marker& marker : metadata.markers) {
    check(marker.label, "a cue marker's label");
  }
}

} // namespace

std::string to_utf8(std::string_view bytes) {
  const std::string text(bytes);
  return taglib_text(text).to8Bit(true) == text ? text : utf8_from("WINDOWS-1252", text);
}

void Metadata::add_tag(std::string_view name, std::string_view text) {
  const std::map<std::string, std::string> synonyms{
      {"SOFTWARE", "ENCODER"},         {"ENCODING", "ENCODER"},         {"TRACK", "TRACKNUMBER"},
      {"TRACK NUMBER", "TRACKNUMBER"}, {"ALBUM_ARTIST", "ALBUMARTIST"}, {"DISC", "DISCNUMBER"},
      {"COMMENTS", "COMMENT"}};
  std::string key = to_utf8(name);
  std::ranges::transform(key, key.begin(),
                         [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
  const std::string value = to_utf8(text.substr(0, text.find('\0')));
  if (key.empty() || value.empty()) {
    return;
  }
  std::vector<std::string>& values = tags[synonyms.contains(key) ? synonyms.at(key) : key];
  if (std::ranges::count(values, value) == 0) {
    values.push_back(value);
  }
}

void Metadata::add_picture(Picture picture) {
  if (std::ranges::none_of(pictures, [&](const Picture& other) {
        return other.type == picture.type && other.data == picture.data;
      })) {
    pictures.push_back(std::move(picture));
  }
}

bool describes_samples(const Chunk& chunk, Container container) {
  const std::string id = chunk.id.substr(0, 4);
  const auto is_any = [&](std::initializer_list<std::string_view> ids) {
    return std::ranges::count(ids, id) > 0;
  };
  if (container == Container::flac) {
    return id[0] == flac_stream_info || id[0] == flac_padding || id[0] == flac_seek_table;
  }
  if (is_any({"JUNK", "junk", "PAD ", "FLLR", "free", "anno"})) {
    return chunk.body.skip_zeros().empty();
  }
  return is_any({"fmt ", "fact", "ds64", "PEAK", "levl", "MD5 ", "COMM", "FVER", "desc", "kuki",
                 "pakt", "peak", "ovvw"}) ||
         (id == "wave" && container == Container::aiff);
}

std::string name_of(const Chunk& chunk, Container container) {
  if (container == Container::flac) {
    return flac_block_name(chunk.id[0]);
  }
  const std::string id = chunk.id.substr(0, 4);
  const std::string kind = id == "LIST" ? " " + chunk.body.first(4).bytes() : "";
  return "the " + id.substr(0, id.find_last_not_of(' ') + 1) + kind + " chunk";
}

Metadata read_metadata(const Layout& layout, const std::function<void(Metadata&)>& describe) {
  Metadata metadata;
  const Part& first = layout.parts.front();
  if (first.container == Container::other || first.multiplexed) {
    describe(metadata);
  }
  for (const Part& part : layout.parts) {
    if (!part.multiplexed) {
      read_part(part, metadata);
    }
  }
  // ID3v1 last, since it only fills gaps.
  for (const bool id3v1 : {false, true}) {
    for (const OuterTag& tag : layout.tags) {
      if ((tag.kind == OuterTag::Kind::id3v1) == id3v1) {
        read_outer_tag(tag, metadata);
      }
    }
  }
  name_garbled_texts(metadata);
  return metadata;
}

} // namespace cli
