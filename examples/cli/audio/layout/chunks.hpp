#pragma once

// WAV, W64, AIFF and CAF are each a header and a row of chunks, spelled in their own way.

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "layout.hpp"

namespace cli {

struct Dialect {
  Container container;
  std::endian order;
  std::int64_t header_bytes; ///< before the first chunk
  std::size_t id_bytes;
  std::size_t size_bytes;
  std::int64_t alignment;
  bool size_counts_head;
  std::string_view audio_id;

  [[nodiscard]] std::int64_t head_bytes() const {
    return static_cast<std::int64_t>(id_bytes + size_bytes);
  }
  [[nodiscard]] std::int64_t padding(std::int64_t size) const {
    return (alignment - size % alignment) % alignment;
  }

  /// The size field for a body of this many bytes.
  [[nodiscard]] std::string size_field(std::int64_t body_bytes) const;

  /// A whole chunk, with its padding.
  [[nodiscard]] std::string serialize(std::string_view id, std::string_view body) const;

  /// The chunk that starts `rest`, if it has a plausible id. Its body may reach past `rest`.
  [[nodiscard]] std::optional<Chunk> chunk_at(Slice rest) const;

  /// Where the next chunk starts. Some programs leave out the padding.
  [[nodiscard]] Slice after(Slice body, Slice within) const;

  /// The whole chunks that start `rest`, which moves past them.
  std::vector<Chunk> take_chunks(Slice& rest) const;
};

/// Null for a container without chunks.
const Dialect* dialect_of(Container container);

/// Which container with a stated length starts `bytes`: one with a dialect, or AU.
std::optional<Container> chunked_container(Slice bytes);

} // namespace cli
