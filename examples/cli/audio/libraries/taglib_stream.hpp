#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include <taglib/taglib.h>
#include <taglib/tiostream.h>

#include "audio/io/slice.hpp"
#include "taglib.hpp"

namespace cli {

/// A slice as TagLib's stream. Unlike TagLib's own, it lets no failed write pass: check the file.
class TaglibStream final : public TagLib::IOStream {
#if TAGLIB_MAJOR_VERSION >= 2
  using Offset = TagLib::offset_t;
  using Start = TagLib::offset_t;
  using Size = std::size_t;
#else
  using Offset = long;
  using Start = unsigned long;
  using Size = unsigned long;
#endif

public:
  explicit TaglibStream(Slice slice) : cursor_(slice) {}

  [[nodiscard]] const Slice& slice() const { return cursor_.slice(); }

  [[nodiscard]] TagLib::FileName name() const override { return ""; }
  [[nodiscard]] bool readOnly() const override { return false; }
  [[nodiscard]] bool isOpen() const override { return true; }
  [[nodiscard]] Offset tell() const override { return cursor_.position(); }
  Offset length() override { return slice().size(); }
  void truncate(Offset size) override { cursor_.truncate(size); }

  void seek(Offset offset, Position from) override {
    cursor_.seek(offset, from == Beginning ? SEEK_SET : from == Current ? SEEK_CUR : SEEK_END);
  }

  TagLib::ByteVector readBlock(Size count) override {
    TagLib::ByteVector bytes(
        static_cast<unsigned>(std::min(static_cast<std::int64_t>(count), slice().size())));
    return bytes.resize(static_cast<unsigned>(cursor_.read(bytes.data(), bytes.size())));
  }

  void writeBlock(const TagLib::ByteVector& bytes) override {
    cursor_.write(bytes.data(), bytes.size());
  }

  void insert(const TagLib::ByteVector& bytes, Start start, Size replaced) override {
    cursor_.move_tail(static_cast<std::int64_t>(start) + static_cast<std::int64_t>(replaced),
                      std::int64_t{bytes.size()} - static_cast<std::int64_t>(replaced));
    cursor_.seek(static_cast<std::int64_t>(start), SEEK_SET);
    writeBlock(bytes);
  }

  void removeBlock(Start start, Size count) override { insert({}, start, count); }

private:
  Cursor cursor_;
};

} // namespace cli
