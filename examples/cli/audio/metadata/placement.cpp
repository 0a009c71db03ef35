#include "placement.hpp"

#include <algorithm>
#include <cctype>
#include <set>
#include <string_view>
#include <utility>

#include "audio/layout/chunks.hpp"
#include "chunk_tags.hpp"
#include "id3.hpp"
#include "loudness.hpp"
#include "messages.hpp"
#include "xiph.hpp"

namespace cli {
namespace {

void append(std::vector<std::string>& names, const std::vector<std::string>& more) {
  names.insert(names.end(), more.begin(), more.end());
}

/// FLAC and Ogg name the loudspeakers of their channels in this tag.
bool names_channels(std::string_view tag) {
  return std::ranges::equal(tag, std::string_view("WAVEFORMATEXTENSIBLE_CHANNEL_MASK"), {},
                            [](unsigned char letter) { return std::toupper(letter); });
}

class Copier {
public:
  Copier(Container container, Likeness likeness, Placement& placement)
      : container_(container), likeness_(likeness), placement_(&placement) {}

  void copy_chunks(const Part& part, bool rf64) {
    for (const Chunk& chunk : part.chunks) {
      if (!describes_samples(chunk, container_) &&
          (likeness_.same_channels || (chunk.id != "chan" && chunk.id != "CHAN"))) {
        // libsndfile cannot find the audio of RF64 behind a chunk of odd size.
        const bool leads =
            chunk.body.begin <= part.audio.begin && !(rf64 && chunk.body.size() % 2 == 1);
        (leads ? placement_->leading : placement_->trailing) += serialize(chunk);
      }
    }
  }

  /// A container has one set of chunks, so those of a joined file can only be named.
  void name_new_chunks(const Part& later) {
    for (const Chunk& chunk : later.chunks) {
      if (!describes_samples(chunk, later.container) &&
          (later.container != container_ ||
           (placement_->leading + placement_->trailing).find(serialize(chunk)) ==
               std::string::npos)) {
        placement_->lost.push_back(name_of(chunk, later.container) + " of a joined file");
      }
    }
  }

  void copy_tag(const OuterTag& tag) {
    std::string bytes = load(tag.bytes);
    bytes =
        likeness_.same_samples ? std::move(bytes) : without_loudness(tag.kind, std::move(bytes));
    if (tag.kind != OuterTag::Kind::id3v2) {
      placement_->after += bytes;
    } else if (container_ == Container::wav || container_ == Container::aiff) {
      // Few programs read these containers with a tag in front.
      placement_->trailing += serialize_id3v2_chunk(container_, bytes);
    } else {
      placement_->before += bytes;
    }
  }

private:
  std::string load(Slice bytes) {
    loaded_ += bytes.size();
    if (loaded_ > most_metadata_bytes) {
      throw FileError(bytes.file->name(), "has more than 256 MiB of metadata");
    }
    return bytes.bytes();
  }

  std::string serialize(const Chunk& chunk) {
    std::string body = load(chunk.body);
    if (!likeness_.same_samples) {
      body = without_loudness(chunk, container_, std::move(body));
    }
    if (!likeness_.same_channels && container_ == Container::flac && chunk.id[0] == flac_comments) {
      body = erase_comments(std::move(body), names_channels);
    }
    if (const Dialect* const dialect = dialect_of(container_)) {
      return dialect->serialize(chunk.id, body);
    }
    return container_ == Container::flac ? serialize_flac_block(chunk.id[0], body) : body;
  }

  Container container_;
  Likeness likeness_;
  Placement* placement_;
  std::int64_t loaded_ = 0;
};

Placement copied(const Layout& input, const Metadata& metadata, int code, Likeness likeness) {
  const Container container = container_in(code);
  Placement placement;
  Copier copier(container, likeness, placement);
  copier.copy_chunks(input.parts.front(), container_of(code) == SF_FORMAT_RF64);
  std::for_each(input.parts.begin() + 1, input.parts.end(),
                [&](const Part& part) { copier.name_new_chunks(part); });
  for (const OuterTag& tag : input.tags) {
    // What could not be decoded must not pass for audio behind the new file.
    if (tag.kind != OuterTag::Kind::unknown || input.stray_bytes == 0) {
      copier.copy_tag(tag);
    }
  }
  if (container == Container::ogg) {
    // The comments of all links are joined. Only FLAC has other headers.
    placement.ogg_comments = render_comments(metadata, true, placement.lost);
    if (input.tags.empty()) {
      append(placement.lost, metadata.native);
    }
  }
  return placement;
}

void add_flac_block(Placement& placement, char type, const std::string& body,
                    const std::string& name) {
  if (body.size() <= most_flac_block_bytes) {
    placement.leading += serialize_flac_block(type, body);
  } else {
    placement.lost.push_back(name + " of over 16 MiB");
  }
}

Placement translated(const Metadata& metadata, Container target) {
  Placement placement;
  if (target == Container::mpeg) {
    placement.before = render_id3v2(metadata);
  } else if (target == Container::ogg) {
    placement.ogg_comments = render_comments(metadata, true, placement.lost);
  } else if (target == Container::flac) {
    add_flac_block(placement, flac_comments, render_comments(metadata, false, placement.lost),
                   "tags");
    for (const Picture& picture : metadata.pictures) {
      add_flac_block(placement, flac_picture, render_flac_picture(picture), "a picture");
    }
  } else {
    placement.leading = render_chunks(metadata, target, placement.lost);
  }

  const auto is_any = [&](std::initializer_list<Container> containers) {
    return std::ranges::count(containers, target) > 0;
  };
  if (!metadata.pictures.empty() && is_any({Container::w64, Container::caf, Container::au})) {
    placement.lost.push_back(counted(std::ssize(metadata.pictures), "picture"));
  }
  if (!metadata.markers.empty() && !is_any({Container::wav, Container::aiff})) {
    placement.lost.push_back(counted(std::ssize(metadata.markers), "cue marker"));
  }
  if (!is_any({Container::wav, Container::aiff, Container::mpeg})) {
    append(placement.lost, metadata.id3v2_only);
  }
  append(placement.lost, metadata.native);
  return placement;
}

} // namespace

Placement place_metadata(const Layout& input, const Metadata& metadata, const AudioFormat& output,
                         Likeness likeness) {
  Metadata kept = likeness.same_samples ? metadata : without_loudness(metadata);
  if (!likeness.same_channels) {
    std::erase_if(kept.tags, [](const auto& tag) { return names_channels(tag.first); });
  }
  const Container target = container_in(output.code);
  Placement placement = input.parts.front().container == target
                            ? copied(input, kept, output.code, likeness)
                            : translated(kept, target);
  std::set<std::string> named;
  std::erase_if(placement.lost,
                [&](const std::string& name) { return !named.insert(name).second; });
  return placement;
}

} // namespace cli
