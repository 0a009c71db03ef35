#include <algorithm>
#include <iterator>

#include "encoder.hpp"
#include "messages.hpp"
#include "sound_handle.hpp"

namespace cli {
namespace {

class SndfileEncoder final : public Encoder {
public:
  SndfileEncoder(Cursor& out, const AudioFormat& format)
      : file_(out.slice().file), container_(container_of(format.code)) {
    SF_INFO info = to_sndfile(format);
    sound_ = open_sound(out, SFM_WRITE, info);
    expect(sound_ != nullptr);
    if (sample_format_of(format.code) == SF_FORMAT_VORBIS) {
      double quality = std::max(vorbis_quality(format), 0) / 10.0;
      sf_command(sound_.get(), SFC_SET_VBR_ENCODING_QUALITY, &quality, sizeof quality);
    }
    if (container_ != SF_FORMAT_RF64) {
      sf_command(sound_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr,
                 SF_FALSE); // it holds the time of day
    } else if (format.frames == unknown_length) {
      sf_command(sound_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    }
  }

  void write(std::span<const int> samples) override {
    expect(sf_write_int(sound_.get(), samples.data(), std::ssize(samples)) == std::ssize(samples));
  }

  void write(std::span<const double> samples) override {
    expect(sf_write_double(sound_.get(), samples.data(), std::ssize(samples)) ==
           std::ssize(samples));
  }

  void finish() override {
    // FLAC writes its header with the first sample, so a file without any needs this.
    if (container_ == SF_FORMAT_FLAC) {
      sf_command(sound_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
    }
    const int error = sf_close(sound_.release());
    file_->check();
    if (error != SF_ERR_NO_ERROR) {
      throw FileError(file_->name(), sf_error_number(error));
    }
  }

private:
  void expect(bool succeeded) const {
    file_->check();
    if (!succeeded) {
      throw FileError(file_->name(), sf_strerror(sound_.get()));
    }
  }

  File* file_;
  int container_;
  SoundHandle sound_;
};

} // namespace

std::unique_ptr<Encoder> sndfile_encoder(Cursor& out, const AudioFormat& format) {
  return std::make_unique<SndfileEncoder>(out, format);
}

} // namespace cli
