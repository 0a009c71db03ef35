#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace cli {

/// An unsigned field of up to 8 bytes. Bytes past the end count as zero.
inline std::uint64_t field(std::string_view bytes, std::size_t offset, std::size_t size,
                           std::endian order) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t at = offset + (order == std::endian::big ? i : size - 1 - i);
    value = value << 8U | (at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0U);
  }
  return value;
}

/// A length beyond any file's, and small enough to add to an offset.
inline constexpr std::int64_t endless = std::int64_t{1} << 60U;

/// A `field` as a count, at most `endless`.
inline std::int64_t count_field(std::string_view bytes, std::size_t offset, std::size_t size,
                                std::endian order) {
  const std::uint64_t value = field(bytes, offset, size, order);
  return value < endless ? static_cast<std::int64_t>(value) : endless;
}

inline std::string as_field(std::int64_t value, std::size_t size, std::endian order) {
  std::string bytes(size, '\0');
  for (std::size_t i = 0; i < size; ++i) {
    bytes[order == std::endian::big ? size - 1 - i : i] = static_cast<char>(value >> (8 * i));
  }
  return bytes;
}

} // namespace cli
