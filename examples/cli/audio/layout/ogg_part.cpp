#include <array>

#include "bytes.hpp"
#include "layout.hpp"

namespace cli {
namespace {

struct Page {
  std::int64_t size;
  std::uint64_t sequence;
  bool opens;  ///< its stream
  bool closes; ///< its stream
  bool has_audio;
};

std::optional<Page> page_at(Slice rest) {
  constexpr std::size_t fixed_bytes = 27;
  const std::string head = rest.first(fixed_bytes + 255).bytes();
  if (!head.starts_with(std::string_view("OggS\0", 5))) {
    return std::nullopt;
  }
  const std::size_t segments = field(head, fixed_bytes - 1, 1, std::endian::little);
  auto size = static_cast<std::int64_t>(fixed_bytes + segments);
  for (std::size_t i = 0; i < segments; ++i) {
    size += count_field(head, fixed_bytes + i, 1, std::endian::little);
  }
  const std::uint64_t flags = field(head, 5, 1, std::endian::little);
  const auto granule = static_cast<std::int64_t>(field(head, 6, 8, std::endian::little));
  return Page{size, field(head, 18, 4, std::endian::little), (flags & 2U) != 0, (flags & 4U) != 0,
              granule > 0};
}

/// The decoders pass over a spoiled page in silence.
bool has_right_checksum(Slice page) {
  static constexpr auto remainders = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
      table[byte] = byte << 24U;
      for (int bit = 0; bit < 8; ++bit) {
        table[byte] = table[byte] << 1U ^ (table[byte] >> 31U) * 0x04C1'1DB7U;
      }
    }
    return table;
  }();
  std::string bytes = page.bytes();
  const std::uint64_t stated = field(bytes, 22, 4, std::endian::little);
  std::uint32_t sum = 0;
  for (const char byte : bytes.replace(22, 4, 4, '\0')) {
    sum = sum << 8U ^ remainders[sum >> 24U ^ static_cast<unsigned char>(byte)];
  }
  return sum == stated;
}

} // namespace

/// One link of a chain: it ends where a stream opens after others have begun to play.
std::optional<Part> ogg_part(Slice rest) {
  if (!page_at(rest)) {
    return std::nullopt;
  }
  Part part{.container = Container::ogg, .audio = rest};
  Slice at = rest;
  int streams = 0;
  std::uint64_t sequence = 0;
  bool playing = false;
  bool heard = false;
  bool closed = false;
  while (!at.empty()) {
    const std::optional<Page> page = page_at(at);
    if (page ? page->opens && playing : closed) {
      break;
    }
    if (!page || page->size > at.size() || !has_right_checksum(at.first(page->size))) {
      part.damaged = true;
      at = at.skip(1).find("OggS");
      continue;
    }
    // A recording of a broadcast has a gap after its headers, and only there.
    part.damaged = part.damaged || (heard && streams == 1 && page->sequence != sequence + 1);
    sequence = page->sequence;
    streams += page->opens ? 1 : 0;
    playing = !page->opens;
    heard = heard || page->has_audio;
    part.ends_early = part.ends_early || closed;
    closed = page->closes;
    at = at.skip(page->size);
    part.audio = heard ? part.audio : at;
  }
  part.bytes = rest.until(at.begin);
  part.audio = part.audio.until(at.begin);
  part.multiplexed = streams > 1;
  part.damaged = part.damaged || (heard && !closed);
  return part;
}

} // namespace cli
