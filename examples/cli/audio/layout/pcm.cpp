#include "pcm.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <climits>
#include <cmath>
#include <map>

#include "bytes.hpp"
#include "chunks.hpp"
#include "messages.hpp"

namespace cli {
namespace {
using std::endian;

constexpr std::uint64_t extensible_encoding = 0xFFFE;

enum class Coding { other, integer, offset_bytes, floating, a_law, u_law };

struct Description {
  Coding coding = Coding::other;
  std::uint64_t bits = 0;
  std::uint64_t channels = 0;
  double rate = 0;
  endian order = endian::big;

  [[nodiscard]] std::uint64_t sample_bytes() const {
    return coding == Coding::a_law || coding == Coding::u_law ? 1 : (bits + 7) / 8;
  }

  /// 0 if libsndfile has none.
  [[nodiscard]] int sample_format() const {
    constexpr std::array<int, 5> integers{0, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                          SF_FORMAT_PCM_32};
    switch (coding) {
    case Coding::integer: return bits <= 32 ? integers.at(sample_bytes()) : 0;
    case Coding::offset_bytes: return sample_bytes() == 1 ? SF_FORMAT_PCM_U8 : 0;
    case Coding::floating: return bits == 32 ? SF_FORMAT_FLOAT : bits == 64 ? SF_FORMAT_DOUBLE : 0;
    case Coding::a_law: return SF_FORMAT_ALAW;
    case Coding::u_law: return SF_FORMAT_ULAW;
    default: return 0;
    }
  }
};

template <class Key>
Coding coding_in(const std::map<Key, Coding>& table, const Key& key) {
  return table.contains(key) ? table.at(key) : Coding::other;
}

Description describe_wave(const Part& part, Pcm& pcm) {
  const std::string format = part.body_of("fmt ").first(26).bytes();
  const endian order = dialect_of(part.container)->order;
  const std::uint64_t bits = field(format, 14, 2, order);
  const Description result{
      coding_in<std::uint64_t>({{1, bits <= 8 ? Coding::offset_bytes : Coding::integer},
                                {3, Coding::floating},
                                {6, Coding::a_law},
                                {7, Coding::u_law}},
                               wave_encoding(part)),
      bits, field(format, 2, 2, order), static_cast<double>(field(format, 4, 4, order)), order};
  pcm.extensible = field(format, 0, 2, order) == extensible_encoding;
  if (wave_encoding(part) != 1 || result.channels == 0) {
    return result;
  }
  if (const std::uint64_t frame_bytes = field(format, 12, 2, order);
      frame_bytes > result.channels * result.sample_bytes()) {
    throw FileError(part.bytes.file->name(),
                    "stores " + std::to_string(bits) + "-bit samples in " +
                        std::to_string(frame_bytes / result.channels) +
                        " bytes each, without saying which bytes hold them");
  }
  const std::uint64_t valid_bits = pcm.extensible ? field(format, 18, 2, order) : 0;
  pcm.padding_mask = valid_bits > 0 && valid_bits < 32 ? ~0U >> valid_bits : 0;
  return result;
}

Description describe_aiff(const Part& part, Pcm& pcm) {
  const std::string common = part.body_of("COMM").first(22).bytes();
  std::string kind =
      common.size() == 22 && part.bytes.skip(8).starts_with("AIFC") ? common.substr(18) : "none";
  std::ranges::transform(kind, kind.begin(),
                         [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  const std::map<std::string, Coding> kinds{
      {"none", Coding::integer},      {"twos", Coding::integer},  {"sowt", Coding::integer},
      {"raw ", Coding::offset_bytes}, {"fl32", Coding::floating}, {"fl64", Coding::floating},
      {"alaw", Coding::a_law},        {"ulaw", Coding::u_law}};
  // The rate is an 80-bit floating-point number.
  const double rate = std::ldexp(static_cast<double>(field(common, 10, 8, endian::big)),
                                 static_cast<int>(field(common, 8, 2, endian::big)) - 16'383 - 63);
  const std::uint64_t bits = kind == "fl32"   ? 32
                             : kind == "fl64" ? 64
                                              : field(common, 6, 2, endian::big);
  const Description result{coding_in(kinds, kind), bits, field(common, 0, 2, endian::big), rate,
                           kind == "sowt" ? endian::little : endian::big};
  // Some programs count the byte that pads an odd length as part of the chunk.
  const auto counted_bytes = static_cast<std::int64_t>(field(common, 2, 4, endian::big) *
                                                       result.channels * result.sample_bytes());
  if (counted_bytes % 2 == 1 && counted_bytes + 1 == pcm.samples.size()) {
    pcm.samples.end -= 1;
  }
  return result;
}

Description describe_caf(const Part& part) {
  std::string format = part.body_of("desc").first(32).bytes();
  format.resize(32);
  const std::uint64_t flags = field(format, 12, 4, endian::big);
  const Description result{
      coding_in<std::string>({{"lpcm", (flags & 1U) != 0 ? Coding::floating : Coding::integer},
                              {"alaw", Coding::a_law},
                              {"ulaw", Coding::u_law}},
                             format.substr(8, 4)),
      field(format, 28, 4, endian::big), field(format, 24, 4, endian::big),
      std::bit_cast<double>(field(format, 0, 8, endian::big)),
      (flags & 2U) != 0 ? endian::little : endian::big};
  const bool packed = field(format, 16, 4, endian::big) == result.channels * result.sample_bytes();
  return packed ? result : Description{};
}

Description describe_au(const Part& part) {
  const std::string head = part.bytes.first(24).bytes();
  const endian order = head.starts_with(".snd") ? endian::big : endian::little;
  const std::map<std::uint64_t, Description> encodings{
      {1, {Coding::u_law, 8}},     {2, {Coding::integer, 8}},  {3, {Coding::integer, 16}},
      {4, {Coding::integer, 24}},  {5, {Coding::integer, 32}}, {6, {Coding::floating, 32}},
      {7, {Coding::floating, 64}}, {27, {Coding::a_law, 8}}};
  const auto found = encodings.find(field(head, 12, 4, order));
  return found == encodings.end()
             ? Description{}
             : Description{found->second.coding, found->second.bits, field(head, 20, 4, order),
                           static_cast<double>(field(head, 16, 4, order)), order};
}

Description describe(const Part& part, Pcm& pcm) {
  switch (part.container) {
  case Container::wav:
  case Container::rifx:
  case Container::w64: return describe_wave(part, pcm);
  case Container::aiff: return describe_aiff(part, pcm);
  case Container::caf: return describe_caf(part);
  case Container::au: return describe_au(part);
  default: return {};
  }
}

} // namespace

std::uint64_t wave_encoding(const Part& part) {
  const std::string format = part.body_of("fmt ").first(28).bytes();
  const endian order = part.container == Container::rifx ? endian::big : endian::little;
  const std::uint64_t encoding = field(format, 0, 2, order);
  return encoding == extensible_encoding ? field(format, 24, 4, order) : encoding;
}

std::optional<Pcm> pcm_of(const Part& part) {
  Pcm pcm{.info = {}, .samples = part.audio};
  const Description found = describe(part, pcm);
  if (found.sample_format() == 0 || found.channels == 0 || found.channels > 1024 ||
      !(found.rate >= 1 && found.rate <= INT_MAX)) {
    return std::nullopt;
  }
  pcm.info.samplerate = static_cast<int>(found.rate);
  pcm.info.channels = static_cast<int>(found.channels);
  pcm.info.format = SF_FORMAT_RAW | found.sample_format() |
                    (found.order == endian::big ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
  // Whole frames only.
  pcm.samples.end -=
      pcm.samples.size() % static_cast<std::int64_t>(found.channels * found.sample_bytes());
  return pcm;
}

} // namespace cli
