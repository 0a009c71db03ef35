// The tool never replaces the only copy with a worse one.

#include <cmath>

#include "made_files.hpp"

namespace test {
namespace {

constexpr std::size_t rate = 48'000;

class InPlace : public MadeFiles {
public:
  /// The run is refused by every spelling of the name, warns with another OUT, and can be forced.
  void check_loss(const std::string& command, const std::string& name,
                  const std::string& words) const {
    CAPTURE(command, name);
    const std::string before = bytes(name);
    run("ln -sf " + name + " soft." + name + " && ln -f " + name + " hard." + name);
    for (const std::string spelling : {"", "./", "soft.", "hard."}) {
      const Result refused = tool(command + " " + name + " " + spelling + name);
      CHECK(refused.says(1, words));
      CHECK(refused.says(1, "another OUT, or add --force"));
      CHECK((bytes(spelling + name) == before));
    }
    run("rm hard." + name);
    CHECK(tool(command + " " + name + " out." + name).says(0, words));
    CHECK(tool(command + " " + name + " " + name + " --force").says(0, words));
    CHECK((bytes(name) == bytes("out." + name)));
  }

  void check_loss(const std::string& command, const Audio<double>& audio,
                  const std::string& words) const {
    save("in.wav", audio, wav(SF_FORMAT_PCM_16));
    check_loss(command, "in.wav", words);
  }

  [[nodiscard]] bool is_harmless(const std::string& command, const Audio<double>& audio) const {
    save("in.wav", audio, wav(SF_FORMAT_PCM_16));
    const std::string before = bytes("in.wav");
    return tool(command + " in.wav in.wav").is_clean() && bytes("in.wav") != before;
  }

  [[nodiscard]] std::string kind_of(const std::string& name) const {
    return run("ffprobe -v fatal -of csv=p=0 -show_entries stream=codec_name:format=format_name " +
               name)
        .out;
  }
};

TEST_CASE_METHOD(InPlace, "clipping does not replace the input") {
  check_loss("width --width 2", sine<double>(4800, 440, 0.9, -0.2), "samples clipped");
  CHECK(is_harmless("width --width 2", sine<double>(4800, 440, 0.4, -0.2)));
}

TEST_CASE_METHOD(InPlace, "a passage that cancels does not replace the input") {
  const Audio<double> song =
      sine<double>(3 * rate, 80, 0.3, 0.3) + sine<double>(rate, 80, 0.3, -0.3);
  for (const char* const command : {"mono", "width --width 0", "width --bass-mono 400",
                                    "pan --left 0 --right 0", "pan --pan 1 --mode web_audio"}) {
    check_loss(command, song, "cancels");
  }
  for (const char* const command :
       {"width --width 0.7", "rotate --degrees 45", "encode", "route --take left",
        "route --gain-db -40,-40", "pan --pan 1"}) {
    CAPTURE(command);
    CHECK(is_harmless(command, song));
  }
  CHECK(is_harmless("mono", noise<double>(2 * rate, 1, 0.3)));
}

TEST_CASE_METHOD(InPlace, "sound that a delay pushes past the end does not replace the input") {
  const Audio<double> loud = noise<double>(rate, 1, 0.3);
  check_loss("haas --delay-ms 30 --wet 1", loud, "30 ms of sound");
  check_loss("route --offset-frames -720.5", loud, "15 ms of sound");
  CHECK(is_harmless("haas --delay-ms 10 --wet 1", loud));
  CHECK(is_harmless("haas --delay-ms 30 --wet 1", loud + noise<double>(1200, 2, 9e-4)));
  CHECK(is_harmless("route --offset-frames 4000 --to 0.5", loud));
}

TEST_CASE_METHOD(InPlace, "fix overwrites only a silent channel of the input") {
  Audio<double> take = noise<double>(4 * rate, 1, 0.5);
  for (const double level : {0.005, 0.0004, 0.0}) {
    for (std::size_t i = 0; i < take.size(); ++i) {
      take.right[i] = (i / 12 + i / 36) % 2 == 0 ? level : -level;
    }
    if (level > 0) {
      check_loss("fix", take, "in the right channel, which fix overwrites");
    }
  }
  CHECK(is_harmless("fix", take));
}

TEST_CASE_METHOD(InPlace, "a second lossy encoding does not replace the input", "[recordings]") {
  for (const std::string name : {"in.mp3", "in.ogg", "in.opus"}) {
    const std::string before = make(name);
    CHECK(run("ln -sf " + name + " link && stereofield fix " + name + " link")
              .says(0, "Nothing to fix"));
    CHECK((bytes(name) == before));
    check_loss("width --width 1", name, "encoded again");
  }
}

TEST_CASE_METHOD(InPlace, "in place, the container and the codec stay", "[recordings]") {
  for (const std::string options :
       {"-f flac", "-f wav -c:a pcm_s24le", "-f wav -c:a pcm_mulaw", "-f aiff", "-f w64", "-f au",
        "-f caf", "-f oga -c:a flac", "-f wav -rf64 always", "-f opus", "-f mp3"}) {
    for (const std::string name : {"in.oga", "in"}) {
      CAPTURE(options, name);
      const std::string before = make(name, options);
      const std::string kind = kind_of(name);
      const bool lossy = holds(kind, "opus") || holds(kind, "mp3");
      CHECK(tool("width --width 0.5 " + name + " " + name + (lossy ? " --force" : "")).status == 0);
      CHECK(kind_of(name) == kind);
      CHECK((bytes(name) != before));
      CHECK(bytes(name).substr(0, 4).starts_with("RF64") == before.starts_with("RF64"));
    }
  }
  for (const std::string options : {"-f ipod -c:a alac", "-f wav -c:a adpcm_ima_wav"}) {
    const std::string before = make("in.wav", options + " -fflags +bitexact");
    CHECK(tool("encode in.wav in.wav").says(1, "container or codec"));
    CHECK((bytes("in.wav") == before));
    CHECK(tool("encode in.wav in.wav --container flac").status == 0);
    CHECK(holds(kind_of("in.wav"), "flac"));
  }
}

TEST_CASE_METHOD(InPlace, "a hard passage of variable-rate MP3 keeps its quality", "[recordings]") {
  const auto opening = [&](const std::string& name) {
    ffmpeg("-i " + name + " -t 0.5 -c:a pcm_f64le part.wav");
    return load("part.wav").left;
  };
  const auto error_of = [&](const std::string& name) {
    const std::vector<double> first = opening("in.mp3");
    const std::vector<double> second = opening(name);
    double sum = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
      sum += std::pow(first[i] - second.at(i), 2);
    }
    return sum;
  };
  for (const std::string quality : {"0", "2", "6"}) {
    make("in.mp3", "-q:a " + quality);
    ffmpeg("-i in.mp3 -q:a " + quality + " again.mp3");
    CHECK(tool("width in.mp3 out.mp3 --width 1").status == 0);
    CHECK(error_of("out.mp3") < 1.3 * error_of("again.mp3"));
  }
  CHECK(tool("width in.mp3 out.mp3 --width 1 --bitrate 32").status == 0);
  CHECK(close(static_cast<double>(bytes("out.mp3").size()), 3 * 4000, 600));
}

TEST_CASE_METHOD(MadeFiles, "a skipped line with two numbers is named") {
  put("pan.txt", "Take 2\nabout 0,0.1\n2,1\n");
  CHECK(tool("pan song.wav out.wav --breakpoints pan.txt").says(0, "line 2: \"about 0,0.1\""));
}

TEST_CASE_METHOD(InPlace, "a file that changes while the tool runs is not replaced") {
  // The tool opens IN, and then waits for its breakpoints.
  for (const std::string change :
       {"head -c 4000 song.wav >>in.wav", "cp song.wav new && mv new in.wav",
        "printf ab | dd of=in.wav bs=1 seek=99 conv=notrunc status=none"}) {
    CAPTURE(change);
    const auto run_with = [&](const std::string& out) {
      return run(
          "rm -f fifo && mkfifo fifo && cp song.wav in.wav && touch -t 202001010000 in.wav\n{ " +
          change +
          "; cp in.wav changed.wav; echo 0:0.5; } >fifo &\n"
          "stereofield width in.wav " +
          out + " --breakpoints fifo");
    };
    CHECK(run_with("in.wav").says(1, "has changed since it was opened, so it is not replaced"));
    CHECK((bytes("in.wav") == bytes("changed.wav")));
    CHECK(run_with("out.wav").says(0, "has changed since it was opened"));
  }
}

TEST_CASE_METHOD(InPlace,
                 "inverting the lowest integer is no loss, but two steps of clipping are") {
  Audio<double> audio = sine<double>(4800, 440, 0.4, -0.4);
  audio.right[100] = -1;
  for (const std::string format : {"pcm8", "pcm16", "pcm24", "pcm32"}) {
    save("wide.wav", audio);
    REQUIRE(tool("width wide.wav in.wav --width 1 --format " + format).is_clean());
    CHECK(tool("route in.wav in.wav --invert right").is_clean());
  }
  audio.right[100] = 32'769 / 32'768.0;
  save("wide.wav", audio);
  CHECK(tool("width wide.wav wide.wav --width 1 --format pcm16").says(1, "1 sample clipped"));
}

TEST_CASE_METHOD(InPlace, "a joined file keeps the bits of its deepest part", "[recordings]") {
  save("faint.wav", sine<double>(4800, 440, 1e-5, 1e-5));
  for (const auto& [name, deep] :
       {std::pair<std::string, std::string>{"in.flac", "-sample_fmt s32"},
        {"in.wav", "-c:a pcm_s24le"},
        {"in.wav", "-c:a pcm_f32le"}}) {
    ffmpeg("-i faint.wav -bitexact " + deep + " deep." + name);
    put(name, make(name, "-bitexact") + bytes("deep." + name));
    CHECK(tool("width --width 1 " + name + " " + name).is_clean());
    CHECK(worst_difference(cut(load(name), song_frames, 4800), load("faint.wav")) < 2e-7L);
  }
}

TEST_CASE_METHOD(InPlace, "another format behind a WAV file is not taken for its samples",
                 "[recordings]") {
  const Audio<double> song = load("song.wav");
  put("in.wav", bytes("song.wav") + make("b.flac", "-bitexact"));
  CHECK(tool("width --width 1 in.wav in.wav").status == 0);
  CHECK(same_values(load("in.wav"), song + song));
  for (const std::string name : {"b.ogg", "b.mp3"}) {
    put("in.wav", bytes("song.wav") + make(name, "-id3v2_version 0"));
    CHECK(tool("width --width 1 in.wav out.wav").status == 0);
    CHECK(worst_difference(cut(load("out.wav"), song_frames, song_frames), song, 48'000) < 0.05L);
  }
  for (const std::string name : {"b.m4a", "b.mka", "b.wv", "b.aac"}) {
    put("in.wav", bytes("song.wav") + make(name));
    check_loss("width --width 1", "in.wav", "that could not be decoded");
  }
}

TEST_CASE_METHOD(MadeFiles, "a title is carried over, or named if its bytes cannot be read",
                 "[recordings]") {
  const auto with_title = [&](const std::string& title) {
    put("in.wav", bytes("song.wav") + chunk("LIST", "INFO" + chunk("INAM", title + '\0')));
    return tool("width --width 1 in.wav out.flac");
  };
  CHECK(with_title("\xF6\xAB\x85\xBB").is_clean()); // It also looks like UTF-8 beyond U+10FFFF.
  CHECK(tag("out.flac", "title") == "\u00F6\u00AB\u2026\u00BB");
  CHECK(
      with_title("\x83\x65\x81\x5B").says(0, "the unreadable bytes of the tag TITLE")); // Shift JIS

  std::string marked_as_utf8 = id3v2("Caf\xE9 noir");
  marked_as_utf8.at(20) = 3;
  put("in.wav", bytes("song.wav") + chunk("id3 ", marked_as_utf8));
  CHECK(
      tool("width --width 1 in.wav out.flac").says(0, "the unreadable text of the ID3 frame TIT2"));
}

} // namespace
} // namespace test
