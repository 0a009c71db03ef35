#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <iterator>
#include <span>
#include <string>
#include <string_view>

#include "file.hpp"

namespace cli {

/// A range of a file's bytes. Offsets count from the start of the file, and are held to the range.
struct Slice {
  File* file = nullptr;
  std::int64_t begin = 0;
  std::int64_t end = 0;

  [[nodiscard]] std::int64_t size() const { return end - begin; }
  [[nodiscard]] bool empty() const { return end == begin; }

  [[nodiscard]] Slice from(std::int64_t at) const {
    return {file, std::clamp(at, begin, end), end};
  }
  [[nodiscard]] Slice until(std::int64_t at) const { return {file, begin, from(at).begin}; }
  [[nodiscard]] Slice skip(std::int64_t count) const { return from(first(count).end); }
  [[nodiscard]] Slice first(std::int64_t count) const {
    return until(begin + std::min(count, size()));
  }
  [[nodiscard]] Slice last(std::int64_t count) const { return from(end - count); }

  [[nodiscard]] std::string bytes() const {
    std::string result(static_cast<std::size_t>(size()), '\0');
    if (!empty()) {
      result.resize(file->read_at(begin, result));
      file->check();
    }
    return result;
  }

  [[nodiscard]] bool starts_with(std::string_view text) const {
    return first(std::ssize(text)).bytes() == text;
  }

  /// From the first `text` on, or empty at the end.
  [[nodiscard]] Slice find(std::string_view text) const {
    return search(std::ssize(text), [&](std::string_view bytes) { return bytes.find(text); });
  }

  [[nodiscard]] Slice skip_zeros() const {
    return search(1, [](std::string_view bytes) { return bytes.find_first_not_of('\0'); });
  }

private:
  /// Reads ever larger pieces, since a match is mostly near.
  template <class Find>
  [[nodiscard]] Slice search(std::int64_t length, const Find& find_in) const {
    std::int64_t step = 256;
    for (Slice rest = *this; !rest.empty(); step = std::min<std::int64_t>(2 * step, 1 << 18)) {
      if (const std::size_t at = find_in(rest.first(step + length - 1).bytes());
          at != std::string_view::npos) {
        return rest.skip(static_cast<std::int64_t>(at));
      }
      rest = rest.skip(step);
    }
    return from(end);
  }
};

/// Shows a slice to a library as if it were a whole file. Writing extends it.
class Cursor {
public:
  explicit Cursor(Slice slice) : slice_(slice) {}

  [[nodiscard]] const Slice& slice() const { return slice_; }
  [[nodiscard]] std::int64_t position() const { return position_; }
  [[nodiscard]] std::int64_t furthest_read() const { return furthest_read_; }

  /// As `lseek`: the new position, or -1.
  std::int64_t seek(std::int64_t offset, int whence) noexcept {
    constexpr std::int64_t reach = std::int64_t{1} << 60U; // sums of offsets cannot overflow
    const std::int64_t base = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? position_
                                                   : slice_.size();
    if (offset < -base || offset > reach - base) {
      return -1;
    }
    return position_ = base + offset;
  }

  std::int64_t read(void* to, std::int64_t count) noexcept {
    const Slice wanted = slice_.skip(position_).first(count);
    const auto done = static_cast<std::int64_t>(slice_.file->read_at(
        wanted.begin, {static_cast<char*>(to), static_cast<std::size_t>(wanted.size())}));
    position_ += done;
    furthest_read_ = std::max(furthest_read_, position_);
    return done;
  }

  std::int64_t write(const void* from, std::int64_t count) noexcept {
    if (!slice_.file->write_at(slice_.begin + position_,
                               {static_cast<const char*>(from), static_cast<std::size_t>(count)})) {
      return 0;
    }
    position_ += count;
    slice_.end = std::max(slice_.end, slice_.begin + position_);
    return count;
  }

  /// For a slice that ends with its file.
  void truncate(std::int64_t size) noexcept {
    slice_.end = slice_.begin + size;
    slice_.file->truncate(slice_.end);
  }

  /// Moves everything from `first` on by `distance`, starting at the end that it moves toward. For
  /// a slice that ends with its file.
  void move_tail(std::int64_t first, std::int64_t distance) {
    constexpr std::int64_t step = 1 << 18;
    const Slice whole = slice_;
    for (Slice rest = whole.skip(first); distance != 0 && !rest.empty();) {
      const Slice piece = distance > 0 ? rest.last(step) : rest.first(step);
      const std::string bytes = piece.bytes();
      seek(piece.begin - whole.begin + distance, SEEK_SET);
      write(bytes.data(), piece.size());
      rest = distance > 0 ? rest.until(piece.begin) : rest.from(piece.end);
    }
    if (distance < 0) {
      truncate(whole.size() + distance);
    }
  }

private:
  Slice slice_;
  std::int64_t position_ = 0;
  std::int64_t furthest_read_ = 0;
};

} // namespace cli
