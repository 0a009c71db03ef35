#include "bytes.hpp"
#include "layout.hpp"
#include "outer_tags.hpp"

namespace cli {
namespace {

/// The mark, then the head of a STREAMINFO block.
bool starts_flac(Slice bytes) {
  const std::string head = bytes.first(8).bytes();
  return head.starts_with("fLaC") && (field(head, 4, 4, std::endian::big) & 0x7FFF'FFFFU) == 34;
}

/// Frames do not state their length, so the end is where another file or a last tag starts.
std::int64_t end_of_frames(Slice frames) {
  Slice next = frames.find("fLaC");
  while (!next.empty() && !starts_flac(next)) {
    next = next.skip(1).find("fLaC");
  }
  frames = frames.until(next.begin);
  for (Slice at = frames.find("ID3"); !at.empty(); at = at.skip(1).find("ID3")) {
    if (const std::optional<OuterTag> tag = leading_tag(at); tag && tag->bytes.end == frames.end) {
      return at.begin;
    }
  }
  return frames.end;
}

} // namespace

std::optional<Part> flac_part(Slice rest) {
  if (!starts_flac(rest)) {
    return std::nullopt;
  }
  Part part{.container = Container::flac};
  Slice at = rest.skip(4);
  for (bool last = false; !last && !at.empty();) {
    const std::string head = at.first(4).bytes();
    const Slice body = at.skip(4).first(count_field(head, 1, 3, std::endian::big));
    part.chunks.push_back({std::string(1, static_cast<char>(head[0] & 0x7F)), body});
    check_item_count(part.chunks.size(), rest);
    last = (head[0] & 0x80) != 0;
    at = at.from(body.end);
  }
  part.audio = at.until(end_of_frames(at));
  part.bytes = rest.until(part.audio.end);
  return part;
}

} // namespace cli
