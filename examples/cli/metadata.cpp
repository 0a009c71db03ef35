#include "metadata.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "formats.hpp"

namespace cli {
namespace {

constexpr std::array<std::pair<int, const char*>, 10> tag_names{{{SF_STR_TITLE, "title"},
                                                                 {SF_STR_ARTIST, "artist"},
                                                                 {SF_STR_ALBUM, "album"},
                                                                 {SF_STR_TRACKNUMBER, "track"},
                                                                 {SF_STR_DATE, "date"},
                                                                 {SF_STR_GENRE, "genre"},
                                                                 {SF_STR_COMMENT, "comment"},
                                                                 {SF_STR_COPYRIGHT, "copyright"},
                                                                 {SF_STR_LICENSE, "license"},
                                                                 {SF_STR_SOFTWARE, "software"}}};

/// libsndfile keeps 16 KiB of coding history, and refuses a structure as large as its own.
constexpr std::size_t broadcast_bytes = offsetof(SF_BROADCAST_INFO, coding_history) + 16'000;

} // namespace

Metadata::Metadata(SNDFILE* source) {
  for (const auto& [id, name] : tag_names) {
    if (const char* const text = sf_get_string(source, id); text != nullptr && *text != '\0') {
      tags_.push_back({id, name, text});
    }
  }
  const auto fetch = [&](int get_command, int set_command, std::size_t size) {
    std::vector<char> bytes(size);
    if (sf_command(source, get_command, bytes.data(), static_cast<int>(size)) == SF_TRUE) {
      chunks_.push_back({set_command, std::move(bytes)});
    }
  };
  fetch(SFC_GET_BROADCAST_INFO, SFC_SET_BROADCAST_INFO, broadcast_bytes);
  fetch(SFC_GET_INSTRUMENT, SFC_SET_INSTRUMENT, sizeof(SF_INSTRUMENT));
  std::uint32_t cues = 0;
  if (sf_command(source, SFC_GET_CUE_COUNT, &cues, sizeof cues) == SF_TRUE) {
    fetch(SFC_GET_CUE, SFC_SET_CUE, sizeof cues + cues * sizeof(SF_CUE_POINT));
  }
}

void Metadata::copy_to(SNDFILE* target, int format) const {
  for (const Tag& tag : tags_) {
    sf_set_string(target, tag.id, tag.text.c_str());
  }
  const int container = container_of(format);
  if (container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX || container == SF_FORMAT_RF64) {
    for (Chunk chunk : chunks_) {
      sf_command(target, chunk.set_command, chunk.bytes.data(),
                 static_cast<int>(chunk.bytes.size()));
    }
  }
}

} // namespace cli
