#include "id3.hpp"

#include <algorithm>
#include <memory>

#include <taglib/apetag.h>
#include <taglib/attachedpictureframe.h>
#include <taglib/id3v1tag.h>
#include <taglib/id3v2tag.h>
#include <taglib/tdebuglistener.h>
#include <taglib/textidentificationframe.h>
#include <taglib/tpropertymap.h>

#include "audio/libraries/taglib.hpp"

namespace cli {
namespace {
namespace id3v2 = TagLib::ID3v2;

/// Text that is marked as Latin-1 is often UTF-8 or Windows-1252.
template <class Handler>
struct Lenient final : Handler {
  [[nodiscard]] TagLib::String parse(const TagLib::ByteVector& bytes) const override {
    const std::string text = from_taglib(bytes);
    return taglib_text(to_utf8(text.substr(0, text.find('\0'))));
  }
};

struct Silent final : TagLib::DebugListener {
  void printMessage(const TagLib::String& /*message*/) override {}
};

void add_tags(const TagLib::PropertyMap& properties, Metadata& metadata) {
  for (const auto& [name, values] : properties) {
    for (const TagLib::String& value : values) {
      metadata.add_tag(name.to8Bit(true), value.to8Bit(true));
    }
  }
}

/// Returns the names of the frames that are neither tags nor pictures. TagLib empties a text that
/// is not in its stated encoding.
std::vector<std::string> read_frames(const id3v2::Tag& tag, Metadata& metadata) {
  std::vector<std::string> others;
  for (const id3v2::Frame* const frame : tag.frameList()) {
    if (const auto* const picture = dynamic_cast<const id3v2::AttachedPictureFrame*>(frame)) {
      metadata.add_picture({picture->type(), picture->mimeType().to8Bit(true),
                            picture->description().to8Bit(true), from_taglib(picture->picture())});
    } else if (const auto* const text = dynamic_cast<const id3v2::TextIdentificationFrame*>(frame);
               text != nullptr && text->toString().isEmpty() &&
               text->size() > (text->textEncoding() == TagLib::String::UTF16 ? 5U : 3U)) {
      others.push_back("the unreadable text of the ID3 frame " + from_taglib(text->frameID()));
    }
  }
  const TagLib::PropertyMap properties = tag.properties();
  add_tags(properties, metadata);
  for (const TagLib::String& id : properties.unsupportedData()) {
    if (id != "APIC") {
      others.push_back("the ID3 frame " + id.to8Bit(true));
    }
  }
  return others;
}

void read_id3v1(const std::string& bytes, Metadata& metadata) {
  MemoryFile memory(bytes);
  for (const auto& [name, values] :
       TagLib::ID3v1::Tag(memory.file(), std::ssize(bytes) - 128).properties()) {
    // Its fields are short copies of other tags.
    if (!metadata.tags.contains(name.to8Bit())) {
      metadata.add_tag(name.to8Bit(), values.toString().stripWhiteSpace().to8Bit(true));
    }
  }
}

void read_ape(const std::string& bytes, Metadata& metadata) {
  MemoryFile memory(bytes);
  const TagLib::APE::Tag tag(memory.file(), std::ssize(bytes) - 32);
  add_tags(tag.properties(), metadata);
  for (const auto& [name, item] : tag.itemListMap()) {
    const std::string value = from_taglib(item.binaryData());
    // A file name, then the picture.
    if (const std::size_t end = value.find('\0');
        name.startsWith("COVER ART") && end != std::string::npos) {
      const std::string data = value.substr(end + 1);
      metadata.add_picture({name.find("FRONT") >= 0 ? 3 : 0,
                            data.starts_with("\x89PNG") ? "image/png" : "image/jpeg", "", data});
    } else if (item.type() != TagLib::APE::Item::Text) {
      metadata.native.push_back("the APE item " + name.to8Bit(true));
    }
  }
}

} // namespace

void configure_taglib() {
  static const Lenient<id3v2::Latin1StringHandler> second_version;
  static const Lenient<TagLib::ID3v1::StringHandler> first_version;
  static Silent silent;
  id3v2::Tag::setLatin1StringHandler(&second_version);
  TagLib::ID3v1::Tag::setStringHandler(&first_version);
  TagLib::setDebugListener(&silent);
}

void read_id3v2(const std::string& bytes, Metadata& metadata) {
  MemoryFile memory(bytes);
  const std::vector<std::string> others = read_frames(id3v2::Tag(memory.file(), 0), metadata);
  std::vector<std::string>& names = metadata.id3v2.empty() ? metadata.id3v2_only : metadata.native;
  names.insert(names.end(), others.begin(), others.end());
  if (metadata.id3v2.empty()) {
    metadata.id3v2 = bytes;
  }
}

void read_outer_tag(const OuterTag& tag, Metadata& metadata) {
  using Kind = OuterTag::Kind;
  switch (tag.bytes.size() <= most_metadata_bytes ? tag.kind : Kind::unknown) {
  case Kind::id3v2: return read_id3v2(tag.bytes.bytes(), metadata);
  case Kind::id3v1: return read_id3v1(tag.bytes.bytes(), metadata);
  case Kind::ape: return read_ape(tag.bytes.bytes(), metadata);
  case Kind::lyrics3: metadata.native.emplace_back("the Lyrics3 tag"); break;
  case Kind::unknown: metadata.native.emplace_back("the unknown bytes after the audio"); break;
  }
}

std::string render_id3v2(const Metadata& metadata) {
  MemoryFile memory(metadata.id3v2);
  id3v2::Tag tag(memory.file(), 0);
  Metadata present;
  read_frames(tag, present);
  if (present.tags == metadata.tags && present.pictures.size() == metadata.pictures.size()) {
    return metadata.id3v2;
  }

  TagLib::PropertyMap properties;
  for (const auto& [name, values] : metadata.tags) {
    for (const std::string& value : values) {
      properties[taglib_text(name == "ENCODER" ? "ENCODING" : name)].append(taglib_text(value));
    }
  }
  tag.setProperties(properties);
  tag.removeFrames("APIC");
  for (const Picture& picture : metadata.pictures) {
    auto frame = std::make_unique<id3v2::AttachedPictureFrame>();
    frame->setTextEncoding(TagLib::String::UTF8);
    frame->setType(static_cast<id3v2::AttachedPictureFrame::Type>(picture.type));
    frame->setMimeType(taglib_text(picture.mime_type));
    frame->setDescription(taglib_text(picture.description));
    frame->setPicture(to_taglib(picture.data));
    tag.addFrame(frame.release());
  }
  return from_taglib(tag.render());
}

} // namespace cli
