#include "loudness.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include <taglib/apetag.h>
#include <taglib/commentsframe.h>
#include <taglib/id3v2header.h>
#include <taglib/id3v2tag.h>
#include <taglib/textidentificationframe.h>

#include "audio/layout/bytes.hpp"
#include "audio/libraries/taglib.hpp"
#include "chunk_tags.hpp"
#include "xiph.hpp"

namespace cli {
namespace {
namespace id3v2 = TagLib::ID3v2;

/// Whether a tag's name, in any case, is one for loudness. ID3 puts a frame's name before some.
bool states_loudness(const TagLib::String& name) {
  constexpr std::array marks{"REPLAYGAIN_", "R128_", "MP3GAIN_", "ITUNNORM"};
  return std::ranges::any_of(marks, [&](const char* mark) { return name.upper().find(mark) >= 0; });
}

bool erase_loudness(Metadata& metadata) {
  return std::erase_if(metadata.tags,
                       [](const auto& tag) { return states_loudness(taglib_text(tag.first)); }) > 0;
}

/// ID3's own frames for a volume adjustment.
constexpr std::array<std::string_view, 4> volume_frames{"RVA2", "RVAD", "RGAD", "XRVA"};

bool states_loudness(const id3v2::Frame* frame) {
  if (const auto* const text = dynamic_cast<const id3v2::UserTextIdentificationFrame*>(frame)) {
    return states_loudness(text->description());
  }
  if (const auto* const comment = dynamic_cast<const id3v2::CommentsFrame*>(frame)) {
    return states_loudness(comment->description());
  }
  return std::ranges::count(volume_frames, from_taglib(frame->frameID())) > 0;
}

std::string id3v2_without_loudness(std::string bytes) {
  MemoryFile memory(bytes);
  id3v2::Tag tag(memory.file(), 0);
  // A copy of TagLib's own list would delete the frames a second time.
  const std::vector<id3v2::Frame*> frames(tag.frameList().begin(), tag.frameList().end());
  for (id3v2::Frame* const frame : frames) {
    if (states_loudness(frame)) {
      tag.removeFrame(frame);
    }
  }
  if (tag.frameList().size() == frames.size()) {
    return bytes;
  }
  return from_taglib(tag.render(tag.header()->majorVersion() < 4 ? id3v2::v3 : id3v2::v4));
}

std::string ape_without_loudness(std::string bytes) {
  MemoryFile memory(bytes);
  TagLib::APE::Tag tag(memory.file(), std::ssize(bytes) - 32);
  const TagLib::APE::ItemListMap items = tag.itemListMap();
  for (const auto& item : items) {
    if (states_loudness(item.first)) {
      tag.removeItem(item.first);
    }
  }
  if (tag.itemListMap().size() == items.size()) {
    return bytes;
  }
  return tag.isEmpty() ? "" : from_taglib(tag.render());
}

/// From version 2, five 16-bit fields hold the loudness, and 0x7FFF is "unknown" (EBU Tech 3285).
/// Many recorders leave all five at zero, which states nothing either.
std::string bext_without_loudness(std::string body) {
  constexpr std::endian order = std::endian::little;
  constexpr std::size_t version_offset = 346;
  constexpr std::size_t first_offset = 412;
  constexpr std::size_t end_offset = 422;
  if (body.size() >= end_offset && field(body, version_offset, 2, order) >= 2 &&
      body.find_first_not_of('\0', first_offset) < end_offset) {
    for (std::size_t offset = first_offset; offset < end_offset; offset += 2) {
      body.replace(offset, 2, as_field(0x7FFF, 2, order));
    }
  }
  return body;
}

} // namespace

Metadata without_loudness(Metadata metadata) {
  erase_loudness(metadata);
  metadata.id3v2 = id3v2_without_loudness(std::move(metadata.id3v2));
  std::erase_if(metadata.id3v2_only, [](const std::string& name) {
    return std::ranges::any_of(volume_frames,
                               [&](std::string_view id) { return name.ends_with(id); });
  });
  return metadata;
}

std::string without_loudness(const Chunk& chunk, Container container, std::string body) {
  if (container == Container::flac) {
    const auto is_stale = [](std::string_view name) {
      return states_loudness(taglib_text(to_utf8(name)));
    };
    return chunk.id[0] == flac_comments ? erase_comments(std::move(body), is_stale) : body;
  }
  if (chunk.id == "id3 " || chunk.id == "ID3 ") {
    return id3v2_without_loudness(std::move(body));
  }
  if (chunk.id.starts_with("bext")) {
    return bext_without_loudness(std::move(body));
  }
  if (container == Container::au || (container == Container::caf && chunk.id == "info")) {
    Metadata texts;
    read_chunk(chunk, {.container = container}, texts);
    return erase_loudness(texts) ? render_text_body(texts, container) : body;
  }
  return body;
}

std::string without_loudness(OuterTag::Kind kind, std::string tag) {
  switch (kind) {
  case OuterTag::Kind::id3v2: return id3v2_without_loudness(std::move(tag));
  case OuterTag::Kind::ape: return ape_without_loudness(std::move(tag));
  default: return tag;
  }
}

} // namespace cli
