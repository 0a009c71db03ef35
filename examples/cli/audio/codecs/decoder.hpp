#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "audio/formats.hpp"
#include "audio/layout/layout.hpp"
#include "audio/layout/pcm.hpp"
#include "audio/metadata/metadata.hpp"

namespace cli {

/// What a part holds side by side.
struct Streams {
  std::vector<int> track_channels; ///< the count of channels in each audio track
  bool video = false;
  bool is_transport_stream = false; ///< MPEG-TS
};

/// Turns one audio track of one part of a file into samples.
class Decoder {
public:
  Decoder() = default;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  virtual ~Decoder() = default;

  [[nodiscard]] const AudioFormat& format() const { return format_; }

  /// Fills `samples` with up to `frames` interleaved frames, and returns their count: 0 at the end.
  virtual std::size_t read(double* samples, std::size_t frames) = 0;

  /// At the end: whether something could not be decoded, or less came than the header promised.
  [[nodiscard]] virtual bool met_damage() const = 0;

  /// At the end: the offset in the file up to which it was read.
  [[nodiscard]] virtual std::int64_t reached() const = 0;

  [[nodiscard]] virtual Streams streams() const { return {{format_.channels}}; }

  /// Adds the tags that the library found, for containers that the tool does not know itself.
  virtual void describe(Metadata& metadata) const = 0;

protected:
  AudioFormat format_; // NOLINT(readability-identifier-naming)
};

/// A library cannot open a part, for this reason.
class Refusal : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// These throw `Refusal`.
std::unique_ptr<Decoder> pcm_decoder(const Pcm& pcm);
std::unique_ptr<Decoder> sndfile_decoder(const Part& part);
std::unique_ptr<Decoder> ffmpeg_decoder(const Part& part, std::size_t track);

/// Tries the library that suits the part best, then the other. Throws `FileError` if both refuse.
/// Audio tracks count from 0.
std::unique_ptr<Decoder> open_decoder(const Part& part, std::size_t track);

} // namespace cli
