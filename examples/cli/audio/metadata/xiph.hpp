#pragma once

// Vorbis comments and FLAC's blocks, as FLAC and Ogg files hold them.

#include <string>
#include <vector>

#include "metadata.hpp"

namespace cli {

enum FlacBlock : char {
  flac_stream_info = 0,
  flac_padding = 1,
  flac_application = 2,
  flac_seek_table = 3,
  flac_comments = 4,
  flac_cue_sheet = 5,
  flac_picture = 6,
};

inline constexpr std::size_t most_flac_block_bytes = 0xFF'FFFF;

std::string flac_block_name(char type);

/// With its head, and not marked as the last.
std::string serialize_flac_block(char type, std::string_view body);

/// False if it is neither comments nor a picture.
bool read_flac_block(char type, const std::string& body, Metadata& metadata);
void read_ogg_headers(Slice link, Metadata& metadata);

/// A block of comments without some. The others keep their bytes and their order.
std::string erase_comments(std::string body, bool (*is_unwanted)(std::string_view name));

/// Adds the names of the tags that a comment cannot hold to `lost`.
std::string render_comments(const Metadata& metadata, bool with_pictures,
                            std::vector<std::string>& lost);
std::string render_flac_picture(const Picture& picture);

/// Replaces the comments of a stream that ends its file. Returns its new extent.
Slice write_ogg_comments(Slice stream, const std::string& comments);

} // namespace cli
