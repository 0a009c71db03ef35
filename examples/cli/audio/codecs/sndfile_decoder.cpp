#include <array>
#include <utility>
#include <vector>

#include "audio/layout/bytes.hpp"
#include "decoder.hpp"
#include "messages.hpp"
#include "sound_handle.hpp"

namespace cli {
namespace {

/// What a Vorbis encoder aimed at, or 0. Aiming at the mean instead would drift with each pass.
double nominal_bit_rate(const Part& part) {
  const Slice header = part.bytes.first(64).find("\x01vorbis");
  const auto nominal = static_cast<std::int32_t>(field(header.bytes(), 20, 4, std::endian::little));
  return nominal > 0 && nominal <= 1'000'000 ? nominal : 0;
}

/// libsndfile takes any bytes with a sync code for MPEG audio, and its decoder then fills standard
/// error. It is needed for a free bit rate alone, which has the index 0 in frame after frame.
bool is_false_mpeg(const Part& part) {
  const std::string head = part.bytes.first(3).bytes();
  const std::uint64_t bits = field(head, 0, 3, std::endian::big);
  const bool free_rate = (bits & 0xF0U) == 0 && (bits & 0x1FF00U) != 0x1FF00U &&
                         !part.bytes.first(8192).skip(3).find(head).skip(3).find(head).empty();
  return part.container == Container::other && bits >= 0xFF'E000 && !free_rate;
}

class SndfileDecoder final : public Decoder {
public:
  SndfileDecoder(Slice bytes, SF_INFO info, unsigned padding_mask)
      : cursor_(bytes), sound_(open_sound(cursor_, SFM_READ, info)), padding_mask_(padding_mask) {
    if (!sound_) {
      throw Refusal(sf_strerror(nullptr));
    }
    format_ = {info.samplerate, info.channels, info.frames, info.format & ~SF_FORMAT_ENDMASK};
  }

  /// For what libsndfile was not shown, or does not tell.
  AudioFormat& amended_format() { return format_; }
  void note_loss() { failed_ = true; }

  std::size_t read(double* samples, std::size_t frames) override {
    const auto wanted = static_cast<sf_count_t>(frames);
    const sf_count_t done = integer_bits(format_.code) > 0
                                ? read_integers(samples, wanted)
                                : sf_readf_double(sound_.get(), samples, wanted);
    frames_read_ += done;
    failed_ = failed_ || sf_error(sound_.get()) != SF_ERR_NO_ERROR;
    return static_cast<std::size_t>(done);
  }

  [[nodiscard]] bool met_damage() const override {
    // Some Ogg encoders round the length up. A lost page shows in the layout, and the longest
    // packet is 120 ms.
    const std::int64_t slack =
        container_in(format_.code) == Container::ogg ? format_.sample_rate * 120LL / 1000 : 0;
    return failed_ || (format_.frames != unknown_length && frames_read_ + slack < format_.frames);
  }

  [[nodiscard]] std::int64_t reached() const override {
    return cursor_.slice().begin + cursor_.position();
  }

  void describe(Metadata& metadata) const override {
    constexpr std::array<std::pair<int, const char*>, 10> names{
        {{SF_STR_TITLE, "TITLE"},
         {SF_STR_ARTIST, "ARTIST"},
         {SF_STR_ALBUM, "ALBUM"},
         {SF_STR_TRACKNUMBER, "TRACKNUMBER"},
         {SF_STR_DATE, "DATE"},
         {SF_STR_GENRE, "GENRE"},
         {SF_STR_COMMENT, "COMMENT"},
         {SF_STR_COPYRIGHT, "COPYRIGHT"},
         {SF_STR_LICENSE, "LICENSE"},
         {SF_STR_SOFTWARE, "ENCODER"}}};
    for (const auto& [id, name] : names) {
      if (const char* const text = sf_get_string(sound_.get(), id)) {
        metadata.add_tag(name, text);
      }
    }
  }

private:
  sf_count_t read_integers(double* samples, sf_count_t wanted) {
    integers_.resize(static_cast<std::size_t>(wanted * format_.channels));
    const sf_count_t frames = sf_readf_int(sound_.get(), integers_.data(), wanted);
    const auto count = static_cast<std::size_t>(frames * format_.channels);
    unsigned used_bits = 0;
    for (std::size_t i = 0; i < count; ++i) {
      used_bits |= static_cast<unsigned>(integers_[i]);
      samples[i] = integers_[i] * 0x1p-31;
    }
    if ((used_bits & padding_mask_) != 0) {
      throw FileError(cursor_.slice().file->name(),
                      "has sound in the bits that its header declares as padding, so its "
                      "samples are not aligned as WAV requires");
    }
    return frames;
  }

  Cursor cursor_;
  SoundHandle sound_;
  unsigned padding_mask_;
  std::vector<int> integers_;
  std::int64_t frames_read_ = 0;
  bool failed_ = false;
};

} // namespace

std::unique_ptr<Decoder> pcm_decoder(const Pcm& pcm) {
  auto decoder = std::make_unique<SndfileDecoder>(pcm.samples, pcm.info, pcm.padding_mask);
  if (pcm.extensible) {
    decoder->amended_format().code = SF_FORMAT_WAVEX | sample_format_of(pcm.info.format);
  }
  return decoder;
}

std::unique_ptr<Decoder> sndfile_decoder(const Part& part) {
  if (is_false_mpeg(part)) {
    throw Refusal("it has no MPEG frames");
  }
  auto decoder = std::make_unique<SndfileDecoder>(part.bytes, SF_INFO{}, 0);
  if (part.ends_early) { // it stops at the first flag, without a word
    decoder->note_loss();
  }
  AudioFormat& format = decoder->amended_format();
  if (is_perceptual(format.code)) {
    const double nominal = nominal_bit_rate(part);
    format.bit_rate = nominal > 0 ? nominal : mean_bit_rate(part.audio.size(), format);
  }
  return decoder;
}

} // namespace cli
