// Sample formats, containers and bit rates.

#include <cstdint>
#include <string>

#include "made_files.hpp"

namespace test {
namespace {

TEST_CASE_METHOD(Workspace, "a neutral setting is lossless, and keeps the format") {
  const auto [extension, container] =
      GENERATE(std::pair<std::string, int>{".wav", SF_FORMAT_WAV},
               std::pair<std::string, int>{".WAV", SF_FORMAT_WAVEX},
               std::pair<std::string, int>{".rf64", SF_FORMAT_RF64},
               std::pair<std::string, int>{".aiff", SF_FORMAT_AIFF},
               std::pair<std::string, int>{".flac", SF_FORMAT_FLAC});
  const int bytes8 = container == SF_FORMAT_AIFF || container == SF_FORMAT_FLAC ? SF_FORMAT_PCM_S8
                                                                                : SF_FORMAT_PCM_U8;
  for (const int samples :
       std::vector<int>{bytes8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32,
                        SF_FORMAT_FLOAT, SF_FORMAT_DOUBLE, SF_FORMAT_ULAW}) {
    if (SndfileHandle::formatCheck(container | samples, 2, 48'000) == 0) {
      continue;
    }
    CAPTURE(extension, samples);
    save("in", noise<double>(3000) + Audio<double>(2, 1, -1), container | samples, 2,
         [](SndfileHandle& file) { file.command(SFC_SET_CLIPPING, nullptr, SF_TRUE); });
    CHECK(tool("width in out" + extension + " --width 1").is_clean());
    CHECK(open("out" + extension).format() == (container | samples));
    CHECK(same_bits(load("out" + extension), load("in")));
  }
}

TEST_CASE_METHOD(
    Workspace,
    "a container that lacks the input's format gets the nearest, and --format overrides") {
  save("in.wav", sine<double>(20'000, 440, 0.5, 0.25), wav(SF_FORMAT_FLOAT));
  CHECK(tool("encode in.wav out.flac").says(0, "24-bit"));
  CHECK(tool("encode in.wav out.flac --format pcm8").is_clean());
  CHECK(open("out.flac").format() == (SF_FORMAT_FLAC | int{SF_FORMAT_PCM_S8}));
  CHECK(tool("encode in.wav out.flac --format float")
            .says(1, "out.flac: this container cannot hold"));
  CHECK(tool("encode in.wav out.xyz").says(1, "out.xyz: cannot tell the container"));
  CHECK(run("stereofield width in.wav out.ogg --width 1 && stereofield width out.ogg back.wav "
            "--width 1")
            .is_clean());
  CHECK(open("back.wav").format() == wav(SF_FORMAT_FLOAT));
  REQUIRE(load("back.wav").size() == 20'000);
  CHECK(worst_difference(load("back.wav"), load("in.wav")) < 0.1L);

  save("empty.wav", Audio<double>(), wav(SF_FORMAT_PCM_16));
  CHECK(tool("mono empty.wav out.flac").is_clean());
  CHECK(load("out.flac").size() == 0);
}

TEST_CASE_METHOD(Workspace, "integers round and saturate, with a count, and NaN becomes silence") {
  constexpr double step = 0x1p-15;
  save("in.wav", Audio<double>(1, 1.5, -7) + Audio<double>(1, 0.6 * step, -0.4 * step) +
                     Audio<double>(1, 1, -1));
  CHECK(tool("width in.wav out.wav --width 1 --format pcm16")
            .says(0, "comes out with 2 samples clipped"));
  CHECK(same_values(load("out.wav"), Audio<double>(1, 1 - step, -1) + Audio<double>(1, step, 0) +
                                         Audio<double>(1, 1 - step, -1)));
  save("in.wav", Audio<double>(1, not_a_number<double>, 0.5));
  CHECK(tool("width in.wav out.wav --width 1 --format pcm24")
            .says(0, "in.wav: has 1 non-finite sample"));
  CHECK(load("out.wav")[0] == sf::Frame{0.0, 0.5});
}

TEST_CASE_METHOD(Workspace,
                 "dither carries a level below one step, with a quarter step squared of noise") {
  save("in.wav", Audio<double>(100'000, 0.3 * 0x1p-15, 0));
  CHECK(tool("width in.wav out.wav --width 1 --dither").says(1, "--dither needs integer output"));
  CHECK(tool("width in.wav out.wav --width 1 --dither --format pcm16").is_clean());
  const Audio<double> out = load("out.wav");
  double mean = 0;
  double noise_power = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    mean += out.left[i] * 0x1p15 / 100'000;
    noise_power += out.right[i] * out.right[i] * 0x1p30 / 100'000;
  }
  CHECK(close(mean, 0.3, 0.01));
  CHECK(close(noise_power, 0.25, 0.01));
}

TEST_CASE_METHOD(Workspace,
                 "pipes carry any container, and a placeholder length is read to the end") {
  save("in.flac", noise<double>(30'000, 1, 0.9), SF_FORMAT_FLAC | int{SF_FORMAT_PCM_16});
  CHECK(run("cat in.flac | stereofield rotate - - --degrees 180 | stereofield rotate - - --degrees "
            "180 --container aiff | cat >out")
            .is_clean());
  CHECK(same_bits(load("out"), load("in.flac")));

  for (const std::uint32_t placeholder : {0U, 0x7FFF'F000U, 0xFFFF'FFFFU}) {
    put("streamed.wav",
        wav_header(placeholder) + little_endian(0xC000'4000) + std::string(3996, '\0'));
    CHECK(run("cat streamed.wav | stereofield width - out.wav --width 1").is_clean());
    CHECK(same_values(load("out.wav"), Audio<double>(1, 0.5, -0.5) + Audio<double>(999)));
  }
}

TEST_CASE_METHOD(Workspace, "a truncated file gets a warning, and an unreadable one an error") {
  for (const int format :
       {wav(SF_FORMAT_PCM_16), SF_FORMAT_RF64 | int{SF_FORMAT_PCM_16},
        SF_FORMAT_AIFF | int{SF_FORMAT_PCM_16}, SF_FORMAT_FLAC | int{SF_FORMAT_PCM_16},
        SF_FORMAT_OGG | int{SF_FORMAT_VORBIS}}) {
    save("whole", noise<double>(100'000, 1, 0.3), format);
    put("half", bytes("whole").substr(0, bytes("whole").size() / 2));
    CHECK(tool("mono half out.wav").says(0, "half: is truncated"));
    CHECK(load("out.wav").size() > 20'000);
  }
  put("text", "this is not audio, though it is long enough to be");
  CHECK(tool("mono text out.wav").says(1, "text: cannot be read as audio"));
  CHECK(tool("mono 'no\nfile' out.wav").says(1, "no file: No such file"));
}

TEST_CASE_METHOD(Workspace,
                 "24-bit samples in four bytes are read only when aligned as the format says") {
  put("in.wav", wav_header(8, 24, 8) + little_endian(0xFF'FFA0) + little_endian(0x5A0C));
  CHECK(tool("mono in.wav out.wav").says(1, "24-bit samples in 4 bytes"));
  for (const double sample : {0x1p-23, 0x1p-30}) {
    save("in.wav", Audio<double>(4, sample, sample), SF_FORMAT_WAVEX | int{SF_FORMAT_PCM_32}, 2,
         [](SndfileHandle& file) { file.command(SFC_SET_CLIPPING, nullptr, SF_TRUE); });
    put("in.wav", bytes("in.wav").replace(38, 1, 1, char{24}));
    const Result result = tool("mono in.wav out.wav");
    if (sample == 0x1p-23) {
      CHECK(result.is_clean());
      CHECK(load("out.wav").left[0] == sample);
    } else {
      CHECK(result.says(1, "padding"));
    }
  }
}

TEST_CASE_METHOD(MadeFiles, "the tool reads back whatever it writes, at any length",
                 "[recordings]") {
  const std::size_t frames = GENERATE(0U, 1U, 3U, 1153U);
  save("in.wav", sine<double>(frames, 440, 0.5, 0.25), wav(SF_FORMAT_PCM_16));
  for (const std::string out :
       {"a.wav --format pcm8", "a.rf64 --format pcm24", "a.w64 --format pcm24",
        "a.caf --format pcm24", "a.au", "a.aiff --format pcm8", "a.aiff --format pcm24",
        "a.aiff --format float", "a.flac", "a.oga --format pcm16", "a.ogg", "a.opus", "a.mp3"}) {
    CAPTURE(frames, out);
    if (frames == 0 && out.starts_with("a.oga")) {
      CHECK(tool("mono in.wav " + out).says(1, "cannot be empty"));
      continue;
    }
    CHECK(tool("mono in.wav " + out).is_clean());
    const std::string name = out.substr(0, out.find(' '));
    CHECK(tool("mono " + name + " back.wav").is_clean());
    CHECK(load("back.wav").size() == frames);
    if (name == "a.aiff") {
      CHECK(ffmpeg("-i a.aiff -f u8 -").size() == frames);
    }
  }
}

TEST_CASE_METHOD(MadeFiles,
                 "lossy output keeps the input's bit rate, or takes a high one or --bitrate",
                 "[recordings]") {
  save("noise.wav", noise<double>(480'000, 1, 0.2), wav(SF_FORMAT_PCM_16));
  const auto kbits = [&](const std::string& name) {
    return static_cast<double>(bytes(name).size()) * 8 / 10'000;
  };
  for (const std::string kind : {".mp3", ".ogg", ".opus"}) {
    CAPTURE(kind);
    const std::string in = "in" + kind;
    const std::string out = "out" + kind;
    CHECK(tool("encode noise.wav " + out).is_clean());
    CHECK(kbits(out) > 220);
    CHECK(tool("encode noise.wav " + out + " --bitrate 96").is_clean());
    CHECK(close(kbits(out), 96, 15));
    for (const std::string rate : {"112k", "320k"}) {
      ffmpeg("-i noise.wav -b:a " + rate + " " + in);
      const double before = kbits(in);
      CHECK(tool("width --width 1 --force " + in + " " + in).says(0, "encoded again"));
      CHECK(close(kbits(in) / before, 1, 0.1));
    }
  }
  CHECK(tool("encode noise.wav out.flac --bitrate 128").says(1, "--bitrate needs lossy output"));
  CHECK(tool("encode noise.wav out.mp3 --bitrate 400").says(1, "from 32 to 320"));
  ffmpeg("-i noise.wav -t 1 -ar 96000 high.wav");
  CHECK(tool("encode high.wav out.mp3").says(1, "MP3 cannot hold 96000 Hz"));
  CHECK(tool("encode high.wav out.ogg").is_clean());
}

TEST_CASE_METHOD(MadeFiles, "FLAC in Ogg stays lossless in place", "[recordings]") {
  make("in.oga", "-c:a flac -metadata title=Take");
  CHECK(tool("width in.oga in.oga --width 1").is_clean());
  CHECK(ffmpeg("-i in.oga -f s16le -") == ffmpeg("-i song.wav -f s16le -"));
  CHECK(tag("in.oga", "title") == "Take");
}

TEST_CASE_METHOD(Workspace, "WAV past 4 GiB becomes RF64, in constant memory", "[.large]") {
  constexpr sf_count_t frames = (sf_count_t{1} << 28U) + 5;
  put("in.wav", wav_header(0xFFFF'FFFF));
  std::filesystem::resize_file(path("in.wav"), 44 + 4 * frames);
  CHECK(run("ulimit -v 100000; stereofield encode in.wav out.wav --format double").is_clean());
  CHECK(open("out.wav").format() == (SF_FORMAT_RF64 | int{SF_FORMAT_DOUBLE}));
  CHECK(open("out.wav").frames() == frames);
  CHECK(tool("encode in.wav out.aiff --format double").says(1, "4 GiB"));
}

} // namespace
} // namespace test
