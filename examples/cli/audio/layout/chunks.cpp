#include "chunks.hpp"

#include <algorithm>
#include <array>

#include "bytes.hpp"
#include "outer_tags.hpp"

namespace cli {
namespace {
using std::endian;

constexpr std::array<Dialect, 5> dialects{
    {{Container::wav, endian::little, 12, 4, 4, 2, false, "data"},
     {Container::rifx, endian::big, 12, 4, 4, 2, false, "data"},
     {Container::w64, endian::little, 40, 16, 8, 8, true, "data"},
     {Container::aiff, endian::big, 12, 4, 4, 2, false, "SSND"},
     {Container::caf, endian::big, 8, 4, 8, 1, false, "data"}}};

} // namespace

const Dialect* dialect_of(Container container) {
  const auto found = std::ranges::find(dialects, container, &Dialect::container);
  return found == dialects.end() ? nullptr : &*found;
}

std::optional<Container> chunked_container(Slice bytes) {
  std::string head = bytes.first(28).bytes();
  head.resize(28);
  const std::string mark = head.substr(0, 4);
  const std::string form = head.substr(8, 4);
  if (form == "WAVE" && (mark == "RIFF" || mark == "RF64" || mark == "BW64" || mark == "RIFX")) {
    return mark == "RIFX" ? Container::rifx : Container::wav;
  }
  if (mark == "FORM" && (form == "AIFF" || form == "AIFC")) {
    return Container::aiff;
  }
  if (mark == "riff" && head.ends_with("wave")) {
    return Container::w64;
  }
  if (mark == "caff") {
    return Container::caf;
  }
  return mark == ".snd" || mark == "dns." ? std::optional(Container::au) : std::nullopt;
}

std::string Dialect::size_field(std::int64_t body_bytes) const {
  return as_field(body_bytes + (size_counts_head ? head_bytes() : 0), size_bytes, order);
}

std::string Dialect::serialize(std::string_view id, std::string_view body) const {
  return std::string(id) + size_field(std::ssize(body)) + std::string(body) +
         std::string(static_cast<std::size_t>(padding(std::ssize(body))), '\0');
}

std::optional<Chunk> Dialect::chunk_at(Slice rest) const {
  const std::string head = rest.first(head_bytes()).bytes();
  const std::string id = head.substr(0, id_bytes);
  const std::int64_t size =
      count_field(head, id_bytes, size_bytes, order) - (size_counts_head ? head_bytes() : 0);
  // W64 ids are GUIDs, of which only the well-known ones start with letters.
  const bool named =
      std::ranges::all_of(id.substr(0, 4), [](char c) { return c >= ' ' && c <= '~'; });
  if (std::ssize(head) < head_bytes() ||
      !(named || (id_bytes > 4 && size >= 0 && size <= rest.size()))) {
    return std::nullopt;
  }
  const std::int64_t begin = rest.begin + head_bytes();
  return Chunk{id, {rest.file, begin, begin + std::max<std::int64_t>(size, 0)}};
}

Slice Dialect::after(Slice body, Slice within) const {
  const Slice padded = within.from(body.end + padding(body.size()));
  const auto starts_something = [&](Slice rest) {
    const std::optional<Chunk> chunk = chunk_at(rest);
    return (chunk && chunk->body.end <= within.end) || chunked_container(rest) || leading_tag(rest);
  };
  const Slice unpadded = within.from(body.end);
  return padded.begin != unpadded.begin && !starts_something(padded) && starts_something(unpadded)
             ? unpadded
             : padded;
}

std::vector<Chunk> Dialect::take_chunks(Slice& rest) const {
  std::vector<Chunk> chunks;
  const auto starts_other = [&] {
    // A page of Ogg or a block of WavPack looks like a chunk.
    return chunked_container(rest) || rest.starts_with("OggS") || rest.starts_with("wvpk") ||
           (rest.size() == 128 && leading_tag(rest));
  };
  for (std::optional<Chunk> chunk;
       !starts_other() && (chunk = chunk_at(rest)) && chunk->body.end <= rest.end;) {
    rest = after(chunk->body, rest);
    chunks.push_back(*chunk);
    check_item_count(chunks.size(), rest);
  }
  return chunks;
}

} // namespace cli
