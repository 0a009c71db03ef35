#include "layout.hpp"

#include <algorithm>
#include <utility>

#include "audio/libraries/ffmpeg.hpp"
#include "messages.hpp"
#include "outer_tags.hpp"

namespace cli {
namespace {

/// Less than this after the last stream is taken for a private tag.
constexpr std::int64_t least_stray_bytes = 1024;

std::optional<Part> known_part(Slice rest, std::int64_t tags_begin) {
  const Slice untagged = rest.until(tags_begin);
  std::optional<Part> part = chunked_part(rest, tags_begin);
  part = part ? part : flac_part(untagged);
  part = part ? part : ogg_part(untagged);
  return part ? part : mpeg_part(untagged, false);
}

/// In a pipe, SoX writes the header of some formats again before and after the samples.
bool repeats_its_header(Slice bytes) {
  const std::string mark = bytes.first(16).bytes();
  const Slice again = bytes.first(4096).skip(1).find(mark);
  return !again.empty() && bytes.last(again.begin - bytes.begin).starts_with(mark);
}

} // namespace

Slice Part::body_of(std::string_view id) const {
  const auto found =
      std::ranges::find_if(chunks, [&](const Chunk& chunk) { return chunk.id.starts_with(id); });
  return found == chunks.end() ? Slice{} : found->body;
}

void check_item_count(std::size_t count, const Slice& where) {
  if (count > most_items) {
    throw FileError(where.file->name(),
                    "has more than " + std::to_string(most_items) + " chunks, tags or streams");
  }
}

Layout survey(Slice file) {
  const std::vector<OuterTag> trailing = trailing_tags(file);
  const std::int64_t tags_begin = trailing.empty() ? file.end : trailing.front().bytes.begin;
  Layout layout;
  Slice rest = file;
  while (rest.begin < tags_begin) {
    check_item_count(layout.parts.size() + layout.tags.size(), file);
    const Slice unpadded = rest.skip_zeros();
    const Slice untagged = rest.until(tags_begin);
    if (const std::optional<OuterTag> tag = leading_tag(unpadded)) {
      layout.tags.push_back(*tag);
      rest = rest.from(tag->bytes.end);
      continue;
    }
    std::optional<Part> part = known_part(unpadded, tags_begin);
    const bool spent = !layout.parts.empty() && unpadded.begin >= tags_begin;
    if (!part && !spent && ffmpeg_knows(untagged, "mp3")) {
      part = mpeg_part(untagged, true);
    }
    if (!part && layout.parts.empty()) {
      part = Part{.bytes = untagged, .audio = untagged, .damaged = repeats_its_header(untagged)};
    }
    if (!part) {
      if (!spent) {
        layout.tags.push_back({OuterTag::Kind::unknown, untagged});
        layout.stray_bytes = untagged.size() < least_stray_bytes ? 0 : untagged.size();
      }
      break;
    }
    rest = rest.from(part->bytes.end);
    layout.parts.push_back(std::move(*part));
  }
  if (layout.parts.empty()) {
    throw FileError(file.file->name(), file.empty() ? "is empty" : "has tags, but no audio");
  }
  // Samples can look like a tag.
  std::ranges::copy_if(trailing, std::back_inserter(layout.tags),
                       [&](const OuterTag& tag) { return tag.bytes.begin >= rest.begin; });
  return layout;
}

} // namespace cli
