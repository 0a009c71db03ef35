// All of a file's audio is read, or the tool says why not.

#include "made_files.hpp"

namespace test {
namespace {

class Reading : public MadeFiles {
public:
  /// From a pipe, so that no name can help. Returns what was read.
  Audio<double> read(const std::string& data, const std::string& warning = "") const {
    put("in", data);
    const Result result = run("cat in | stereofield width - out.wav --width 1");
    if (warning.empty()) {
      CHECK(result.is_clean());
    } else {
      CHECK(result.says(0, warning));
    }
    return load("out.wav");
  }

  [[nodiscard]] bool is_song(const Audio<double>& audio) const {
    return same_values(audio, load("song.wav"));
  }
};

TEST_CASE_METHOD(Reading,
                 "MP3 is read whole without a Xing frame, joined, padded or from mid-frame",
                 "[recordings]") {
  const std::string gapless = make("a.mp3");
  CHECK(read(gapless).size() == song_frames);
  CHECK(read(gapless + gapless).size() == 2 * song_frames);
  CHECK(read(gapless + id3v1() + std::string(100, '\0') + gapless + id3v1()).size() ==
        2 * song_frames);
  CHECK(read(id3v2() + std::string(5000, '\0') + gapless).size() == song_frames);
  for (const std::string rate : {"-q:a 2", "-b:a 128k"}) {
    const std::string bare = make("-", rate + " -id3v2_version 0 -f mp3");
    const std::size_t frames = read(bare).size();
    CHECK(frames == (song_frames + 1105 + 1151) / 1152 * 1152);
    CHECK(read(bare + bare).size() == 2 * frames);
    CHECK(read(bare + id3v1() + bare).size() == 2 * frames);
    CHECK(read(bare.substr(100)).size() == frames - 1152);
  }
  put("in", gapless + make("b.mp3", "-ar 44100"));
  CHECK(tool("mono in out.wav")
            .says(1, "changes from 2 channels at 48000 Hz to 2 channels at 44100 Hz"));
}

TEST_CASE_METHOD(Reading,
                 "chained and joined files are read to their end, and tags around them skipped",
                 "[recordings]") {
  for (const std::string name :
       {"a.ogg", "a.opus", "a.oga", "a.flac", "a.wav", "a.aiff", "a.caf", "a.w64", "a.au"}) {
    CAPTURE(name);
    const std::string one = make(name, "-bitexact");
    CHECK(read(one + one).size() == 2 * song_frames);
    CHECK(read(id3v2() + one + id3v1()).size() == song_frames);
    CHECK(read(one + id3v2()).size() == song_frames);
  }
}

TEST_CASE_METHOD(Reading, "lossless audio is exact, from a file or a pipe", "[recordings]") {
  for (const std::string options :
       {"-f w64 -c:a pcm_f32le", "-f w64", "-f caf", "-f caf -c:a pcm_f64le", "-f aiff", "-f au",
        "-f wav -rf64 always", "-f flac", "-f oga", "-f wv", "-f matroska -c:a alac"}) {
    CAPTURE(options);
    CHECK(is_song(read(make("file", options))));
    CHECK(is_song(read(make("-", options))));
  }
  CHECK(is_song(read(make("a.m4a", "-c:a alac"))));
  for (const std::string kind : {"wav", "aiff", "au", "caf", "w64", "flac"}) {
    CAPTURE(kind);
    CHECK(is_song(read(run("sox -V0 --ignore-length song.wav -t " + kind + " - | cat").out)));
  }
}

TEST_CASE_METHOD(Reading, "AAC in M4A has its gapless length, and is in step", "[recordings]") {
  const Audio<double> audio = read(make("a.m4a"));
  REQUIRE(audio.size() == song_frames);
  CHECK(worst_difference(audio, load("song.wav"), 48'000) < 0.1L);
}

TEST_CASE_METHOD(Reading,
                 "a stale length is overruled, but filler and chunks are not taken for audio") {
  const std::string song = bytes("song.wav");
  const std::string samples = song.substr(44);
  CHECK(is_song(read(wav_header(4000) + samples, "longer than its header says")));
  CHECK(is_song(
      read(song.substr(0, 40) + little_endian(4000) + samples, "longer than its header says")));
  CHECK(is_song(read(wav_header(4000) + samples + id3v1(), "longer than its header says")));
  CHECK(is_song(
      read(wav_header(0x7FFF'0000) + samples + chunk("LIST", "INFO" + chunk("INAM", "Take")))));
  CHECK(is_song(read(song + std::string(468, '\0'))));
  CHECK(is_song(read(song + chunk("late", "chunk"))));
}

TEST_CASE_METHOD(Reading, "audio that a decoder stops short of is noticed", "[recordings]") {
  // Joined files of a kind that the tool cannot tell apart.
  put("in", make("a.m4a", "-c:a alac") + make("b.m4a", "-c:a alac"));
  CHECK(holds(tool("mono in out.wav").err, "could not be decoded"));
}

TEST_CASE_METHOD(Reading, "a playlist is not followed", "[recordings]") {
  put("list", "ffconcat version 1.0\nfile song.wav\n");
  CHECK(tool("mono list out.wav").says(1, "list: cannot be read as audio"));
}

TEST_CASE_METHOD(Workspace, "a WAV length that wrapped at 4 GiB is read in full", "[.large]") {
  const std::string tail = chunk("LIST", "INFO" + chunk("INAM", "Long"));
  put("in.wav", wav_header(16'000, 64, 16).replace(20, 1, 1, '\3'));
  std::filesystem::resize_file(path("in.wav"), 44 + (std::uintmax_t{1} << 32U) + 16'000);
  std::ofstream(path("in.wav"), std::ios::binary | std::ios::app) << tail;
  CHECK(tool("mono in.wav out.wav --format pcm8").says(0, "using all 268436456 frames"));
  CHECK(std::string(open("out.wav").getString(SF_STR_TITLE)) == "Long");
}

} // namespace
} // namespace test
