#include "outer_tags.hpp"

#include <algorithm>
#include <charconv>

#include <taglib/apefooter.h>
#include <taglib/id3v2header.h>

#include "audio/libraries/taglib.hpp"

namespace cli {
namespace {
using Kind = OuterTag::Kind;

constexpr std::int64_t id3v1_bytes = 128;
constexpr std::int64_t id3v1_extension_bytes = 227;

/// From a header or a footer; 0 if it is neither.
std::int64_t id3v2_size(const std::string& head, std::string_view mark) {
  const bool valid =
      head.size() == 10 && head.starts_with(mark) && head[3] >= 2 && head[3] <= 4 &&
      std::all_of(head.begin() + 6, head.end(), [](char c) { return (c & 0x80) == 0; });
  return valid ? TagLib::ID3v2::Header(to_taglib(head)).completeTagSize() : 0;
}

std::int64_t ape_size(const std::string& head) {
  const bool valid = head.size() == 32 && head.starts_with("APETAGEX");
  return valid ? TagLib::APE::Footer(to_taglib(head)).completeTagSize() : 0;
}

/// From its last 15 bytes: six digits, then a mark.
std::int64_t lyrics3_size(const std::string& foot) {
  std::int64_t size = 0;
  const bool valid = foot.size() == 15 && foot.ends_with("LYRICS200") &&
                     std::from_chars(foot.data(), foot.data() + 6, size).ec == std::errc{};
  return valid ? size + 15 : 0;
}

struct Candidate {
  Kind kind;
  std::int64_t size;
};

template <class Cut>
std::optional<OuterTag> first_that_fits(Slice bytes, std::initializer_list<Candidate> candidates,
                                        Cut cut) {
  for (const auto& [kind, size] : candidates) {
    if (size > 0 && size <= bytes.size()) {
      return OuterTag{kind, (bytes.*cut)(size)};
    }
  }
  return std::nullopt;
}

std::optional<OuterTag> last_tag(Slice bytes) {
  const bool id3v1 = bytes.last(id3v1_bytes).starts_with("TAG");
  const bool extended =
      id3v1 && bytes.last(id3v1_bytes + id3v1_extension_bytes).starts_with("TAG+");
  return first_that_fits(
      bytes,
      {{Kind::ape, ape_size(bytes.last(32).bytes())},
       {Kind::id3v2, id3v2_size(bytes.last(10).bytes(), "3DI")},
       {Kind::lyrics3, lyrics3_size(bytes.last(15).bytes())},
       {Kind::id3v1, id3v1 ? id3v1_bytes + (extended ? id3v1_extension_bytes : 0) : 0}},
      &Slice::last);
}

} // namespace

std::optional<OuterTag> leading_tag(Slice bytes) {
  const std::string head = bytes.first(32).bytes();
  return first_that_fits(bytes,
                         {{Kind::id3v2, id3v2_size(head.substr(0, 10), "ID3")},
                          {Kind::ape, ape_size(head)},
                          {Kind::id3v1, head.starts_with("TAG") ? id3v1_bytes : 0}},
                         &Slice::first);
}

std::vector<OuterTag> trailing_tags(Slice bytes) {
  std::vector<OuterTag> tags;
  while (const std::optional<OuterTag> tag = last_tag(bytes)) {
    tags.push_back(*tag);
    check_item_count(tags.size(), bytes);
    bytes = bytes.until(tag->bytes.begin);
  }
  std::ranges::reverse(tags);
  return tags;
}

} // namespace cli
