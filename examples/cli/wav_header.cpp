#include "wav_header.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

namespace cli {
namespace {

/// Little-endian. Bytes past the end count as zero.
unsigned field(const std::string& bytes, std::size_t offset, std::size_t size) {
  unsigned value = 0;
  for (std::size_t i = std::min(offset + size, bytes.size()); i > offset; --i) {
    value = value << 8U | static_cast<unsigned char>(bytes[i - 1]);
  }
  return value;
}

void read_format(const std::string& chunk, WavHeader& header) {
  const bool extensible = field(chunk, 0, 2) == 0xFFFE;
  header.linear_pcm = field(chunk, extensible ? 24 : 0, 2) == 1;
  header.channels = field(chunk, 2, 2);
  header.frame_bytes = field(chunk, 12, 2);
  header.sample_bits = field(chunk, 14, 2);
  header.valid_bits = extensible ? field(chunk, 18, 2) : 0;
}

/// Whether the end of the file, or a plausible chunk, is at `offset`.
bool is_boundary(File& file, std::int64_t offset) {
  const std::string head = file.read_at(offset, 8);
  return offset == file.size() ||
         (head.size() == 8 && offset + 8 + field(head, 4, 4) <= file.size() &&
          std::all_of(head.begin(), head.begin() + 4, [](char c) { return c >= ' ' && c <= '~'; }));
}

/// Programs that write to a pipe put 0, or a number just below 2^31 or 2^32.
bool is_placeholder(File& file, const WavHeader& header) {
  const std::int64_t size = header.data_bytes;
  const bool suspect = size == 0 || (size >= 0x7FFF'0000 && size <= 0x8000'0000) ||
                       (size >= 0xFFFF'0000 && size <= 0xFFFF'FFFF);
  const std::int64_t end = header.data_offset + size;
  return suspect && !is_boundary(file, end) && !is_boundary(file, end + size % 2);
}

} // namespace

std::optional<WavHeader> read_wav_header(File& file) {
  const std::string start = file.read_at(0, 12);
  if (!(start.starts_with("RIFF") || start.starts_with("RF64")) || !start.ends_with("WAVE")) {
    return std::nullopt;
  }
  WavHeader header;
  std::optional<std::int64_t> long_size;
  std::int64_t offset = 12;
  for (int chunks = 0; chunks < 1000; ++chunks) {
    const std::string head = file.read_at(offset, 8);
    if (head.size() < 8) {
      break;
    }
    offset += 8;
    const std::int64_t size = field(head, 4, 4);
    if (head.starts_with("fmt ")) {
      read_format(file.read_at(offset, 26), header);
    } else if (head.starts_with("ds64")) {
      const std::string sizes = file.read_at(offset, 16);
      long_size = field(sizes, 8, 4) + (std::int64_t{field(sizes, 12, 3)} << 32U);
    } else if (head.starts_with("data")) {
      header.data_offset = offset;
      header.data_bytes = long_size.value_or(size);
      header.streamed = is_placeholder(file, header);
      return header;
    }
    offset += size + size % 2;
  }
  return std::nullopt;
}

} // namespace cli
