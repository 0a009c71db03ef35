#include "xiph.hpp"

#include <algorithm>

#include <taglib/flacpicture.h>
#include <taglib/oggfile.h>
#include <taglib/xiphcomment.h>

#include "audio/layout/bytes.hpp"
#include "audio/libraries/taglib_stream.hpp"
#include "messages.hpp"

namespace cli {
namespace {
using OggFile = BareFile<TagLib::Ogg::File>;

constexpr std::string_view picture_key = "METADATA_BLOCK_PICTURE";
constexpr std::string_view flac_in_ogg = "\177FLAC";

bool read_picture(const std::string& block, Metadata& metadata) {
  TagLib::FLAC::Picture picture;
  if (!picture.parse(to_taglib(block))) {
    return false;
  }
  metadata.add_picture({picture.type(), picture.mimeType().to8Bit(true),
                        picture.description().to8Bit(true), from_taglib(picture.data()), block});
  return true;
}

struct Comments {
  std::string_view encoder;
  std::vector<std::string_view> entries; ///< each a name, an equals sign and a value
};

/// Not through TagLib, which drops a comment that is not UTF-8.
Comments split_comments(std::string_view bytes) {
  const auto take = [&](std::size_t count) {
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(taken.size());
    return taken;
  };
  const auto take_count = [&] { return field(take(4), 0, 4, std::endian::little); };
  Comments comments{take(take_count()), {}};
  for (std::uint64_t count = take_count(); count > 0 && !bytes.empty(); --count) {
    comments.entries.push_back(take(take_count()));
  }
  return comments;
}

void read_comments(std::string_view bytes, Metadata& metadata) {
  for (const std::string_view comment : split_comments(bytes).entries) {
    const std::size_t equals = comment.find('=');
    const bool named = equals != std::string_view::npos;
    const std::string_view name = named ? comment.substr(0, equals) : "COMMENT";
    const std::string_view value = named ? comment.substr(equals + 1) : comment;
    if (taglib_text(to_utf8(name)).upper().to8Bit() != picture_key ||
        !read_picture(from_taglib(TagLib::ByteVector::fromBase64(to_taglib(value))), metadata)) {
      metadata.add_tag(name, value);
    }
  }
}

/// What stands before the comments in a stream's second packet.
std::string_view comment_mark(std::string_view first_packet) {
  return first_packet.starts_with("\1vorbis")   ? "\3vorbis"
         : first_packet.starts_with("OpusHead") ? "OpusTags"
                                                : "";
}

} // namespace

std::string flac_block_name(char type) {
  return type == flac_cue_sheet     ? "the cue sheet"
         : type == flac_application ? "the application block"
                                    : "the FLAC block of type " + std::to_string(int{type});
}

std::string serialize_flac_block(char type, std::string_view body) {
  return type + as_field(std::ssize(body), 3, std::endian::big) + std::string(body);
}

bool read_flac_block(char type, const std::string& body, Metadata& metadata) {
  if (type == flac_comments) {
    read_comments(body, metadata);
  }
  return type == flac_comments || (type == flac_picture && read_picture(body, metadata));
}

std::string erase_comments(std::string body, bool (*is_unwanted)(std::string_view name)) {
  Comments comments = split_comments(body);
  if (std::erase_if(comments.entries, [&](std::string_view entry) {
        return is_unwanted(entry.substr(0, entry.find('=')));
      }) == 0) {
    return body;
  }
  const auto size_of = [](const auto& items) {
    return as_field(std::ssize(items), 4, std::endian::little);
  };
  std::string kept = size_of(comments.encoder).append(comments.encoder) + size_of(comments.entries);
  for (const std::string_view entry : comments.entries) {
    kept.append(size_of(entry)).append(entry);
  }
  return kept;
}

void read_ogg_headers(Slice link, Metadata& metadata) {
  TaglibStream stream(link);
  OggFile file(&stream);
  const std::string first = from_taglib(file.packet(0));
  if (!first.starts_with(flac_in_ogg)) {
    read_comments(
        from_taglib(file.packet(1).mid(static_cast<unsigned>(comment_mark(first).size()))),
        metadata);
    return;
  }
  // One block to a packet, until a frame's sync code.
  std::string block;
  for (unsigned index = 1;
       (block = from_taglib(file.packet(index))).size() >= 4 && block[0] != '\xFF'; ++index) {
    const Chunk chunk{std::string(1, static_cast<char>(block[0] & 0x7F)), {}};
    if (!describes_samples(chunk, Container::flac) &&
        !read_flac_block(chunk.id[0], block.substr(4), metadata)) {
      metadata.native.push_back(flac_block_name(chunk.id[0]));
    }
  }
}

std::string render_flac_picture(const Picture& picture) {
  if (!picture.flac_block.empty()) {
    return picture.flac_block;
  }
  TagLib::FLAC::Picture block;
  block.setType(static_cast<TagLib::FLAC::Picture::Type>(picture.type));
  block.setMimeType(taglib_text(picture.mime_type));
  block.setDescription(taglib_text(picture.description));
  block.setData(to_taglib(picture.data));
  return from_taglib(block.render());
}

std::string render_comments(const Metadata& metadata, bool with_pictures,
                            std::vector<std::string>& lost) {
  TagLib::Ogg::XiphComment comments;
  for (const auto& [name, values] : metadata.tags) {
    if (!TagLib::Ogg::XiphComment::checkKey(taglib_text(name))) {
      lost.push_back("the tag " + name);
      continue;
    }
    for (const std::string& value : values) {
      comments.addField(taglib_text(name), taglib_text(value), false);
    }
  }
  for (const Picture& picture : metadata.pictures) {
    if (with_pictures) {
      comments.addField(std::string(picture_key),
                        to_taglib(render_flac_picture(picture)).toBase64(), false);
    }
  }
  return from_taglib(comments.render(false));
}

Slice write_ogg_comments(Slice stream, const std::string& comments) {
  TaglibStream bytes(stream);
  OggFile file(&bytes);
  const std::string first = from_taglib(file.packet(0));
  const bool flac = first.starts_with(flac_in_ogg);
  // Vorbis ends its comments with a framing bit.
  file.setPacket(
      1, to_taglib(flac ? serialize_flac_block(static_cast<char>(flac_comments | 0x80), comments)
                        : std::string(comment_mark(first)) + comments +
                              (first.starts_with('\1') ? "\1" : "")));
  const bool saved = (!flac || comments.size() <= most_flac_block_bytes) && file.save();
  stream.file->check();
  if (!saved) {
    throw FileError(stream.file->name(), "cannot hold the input's tags and pictures");
  }
  return bytes.slice();
}

} // namespace cli
