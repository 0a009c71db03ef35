#pragma once

// Files as other programs write them: by FFmpeg, or byte by byte.

#include <cstdint>
#include <string>

#include "workspace.hpp"

namespace test {

inline std::string little_endian(std::uint32_t value, int size = 4) {
  std::string bytes;
  for (int i = 0; i < size; ++i) {
    bytes += static_cast<char>(value >> (8 * i));
  }
  return bytes;
}

/// A stereo 48 kHz WAV header.
inline std::string wav_header(std::uint32_t data_bytes, std::uint32_t bits = 16,
                              std::uint32_t frame_bytes = 4) {
  return "RIFF" + little_endian(data_bytes < 0xFFFF'FF00 ? data_bytes + 36 : data_bytes) +
         "WAVEfmt " + little_endian(16) + little_endian(1, 2) + little_endian(2, 2) +
         little_endian(48'000) + little_endian(48'000 * frame_bytes) +
         little_endian(frame_bytes, 2) + little_endian(bits, 2) + "data" +
         little_endian(data_bytes);
}

inline std::string chunk(const std::string& id, const std::string& body) {
  return id + little_endian(static_cast<std::uint32_t>(body.size())) + body +
         std::string(body.size() % 2, '\0');
}

/// ID3v2.3 with a title that is marked as Latin-1, and a private frame.
inline std::string id3v2(const std::string& title = "Tagged") {
  const auto frame = [](const std::string& id, const std::string& body) {
    return id + std::string(3, '\0') + static_cast<char>(body.size()) + std::string(2, '\0') + body;
  };
  const std::string frames =
      frame("TIT2", '\0' + title) + frame("PRIV", std::string("app\0secret", 10));
  return "ID3\3" + std::string(5, '\0') + static_cast<char>(frames.size()) + frames;
}

inline std::string id3v1() {
  return "TAGOld title" + std::string(115, '\0') + '\xFF';
}

inline bool holds(const std::string& whole, const std::string& part) {
  return !part.empty() && whole.find(part) != std::string::npos;
}

class MadeFiles : public Workspace {
public:
  static constexpr std::size_t song_frames = 144'000;

  /// Noise, then a tone: the bit rate falls, as it does in real files.
  MadeFiles() {
    save("song.wav",
         noise<double>(24'000, 1, 0.4) + sine<double>(song_frames - 24'000, 440, 0.3, 0.2),
         wav(SF_FORMAT_PCM_16));
  }

  /// Returns its standard output.
  std::string ffmpeg(const std::string& arguments) const {
    const Result result = run("ffmpeg -v fatal -y " + arguments);
    REQUIRE(result.status == 0);
    return result.out;
  }

  /// Converts the song, and returns the bytes. The name "-" is a pipe.
  std::string make(const std::string& name, const std::string& options = "") const {
    const std::string piped =
        ffmpeg("-i song.wav " + options + " " + (name == "-" ? "- | cat" : name));
    return name == "-" ? piped : bytes(name);
  }

  /// As FFmpeg reads it.
  [[nodiscard]] std::string tag(const std::string& name, const std::string& key) const {
    const std::string text =
        run("ffprobe -v fatal -select_streams a -of default=nw=1:nk=1 -show_entries format_tags=" +
            key + ":stream_tags=" + key + " " + name)
            .out;
    return text.substr(0, text.find('\n'));
  }
};

} // namespace test
