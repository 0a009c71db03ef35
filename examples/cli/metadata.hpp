#pragma once

#include <sndfile.h>

#include <string>
#include <vector>

namespace cli {

struct Tag {
  int id; ///< SF_STR_
  std::string name;
  std::string text;
};

/// What a file holds beside its audio, as far as libsndfile shows it.
class Metadata {
public:
  Metadata() = default;
  explicit Metadata(SNDFILE* source);

  [[nodiscard]] const std::vector<Tag>& tags() const { return tags_; }

  /// Call before the first sample. A container without a place for an item goes without it.
  void copy_to(SNDFILE* target, int format) const;

private:
  struct Chunk {
    int set_command;
    std::vector<char> bytes;
  };

  std::vector<Tag> tags_;
  std::vector<Chunk> chunks_;
};

} // namespace cli
