#pragma once

// Between TagLib's types and the standard ones.

#include <string>
#include <string_view>

#include <taglib/tbytevectorstream.h>
#include <taglib/tfile.h>
#include <taglib/tstring.h>

namespace cli {

inline TagLib::ByteVector to_taglib(std::string_view bytes) {
  return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

inline std::string from_taglib(const TagLib::ByteVector& bytes) {
  return {bytes.begin(), bytes.end()};
}

inline TagLib::String taglib_text(const std::string& utf8) {
  return {utf8, TagLib::String::UTF8};
}

/// One of TagLib's file classes, for its helpers alone: it has no tag of its own.
template <class Base>
class BareFile final : public Base {
public:
  explicit BareFile(TagLib::IOStream* stream) : Base(stream) {}

  [[nodiscard]] TagLib::Tag* tag() const override { return nullptr; }
  [[nodiscard]] TagLib::AudioProperties* audioProperties() const override { return nullptr; }
  bool save() override {
    if constexpr (std::is_same_v<Base, TagLib::File>) {
      return false;
    } else {
      return Base::save();
    }
  }
};

/// TagLib parses tags and headers only from its files.
class MemoryFile {
public:
  explicit MemoryFile(std::string_view bytes) : stream_(to_taglib(bytes)), file_(&stream_) {}

  [[nodiscard]] TagLib::File* file() { return &file_; }

private:
  TagLib::ByteVectorStream stream_;
  BareFile<TagLib::File> file_;
};

} // namespace cli
