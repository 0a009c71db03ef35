// Formats, metadata and damage, and that nothing is lost.

#include <csignal>
#include <cstdint>
#include <string>

#include "workspace.hpp"

namespace test {
namespace {

std::string little_endian(std::uint32_t value, int size = 4) {
  std::string bytes;
  for (int i = 0; i < size; ++i) {
    bytes += static_cast<char>(value >> (8 * i));
  }
  return bytes;
}

/// A stereo 48 kHz WAV header.
std::string wav_header(std::uint32_t data_bytes, std::uint32_t bits = 16,
                       std::uint32_t frame_bytes = 4) {
  return "RIFF" + little_endian(data_bytes < 0xFFFF'FF00 ? data_bytes + 36 : data_bytes) +
         "WAVEfmt " + little_endian(16) + little_endian(1, 2) + little_endian(2, 2) +
         little_endian(48'000) + little_endian(48'000 * frame_bytes) +
         little_endian(frame_bytes, 2) + little_endian(bits, 2) + "data" +
         little_endian(data_bytes);
}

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
  CHECK(
      tool("width in.wav out.wav --width 1 --format pcm16").says(0, "out.wav: 3 samples clipped"));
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
  CHECK((close(mean, 0.3, 0.01) && close(noise_power, 0.25, 0.01)));
}

TEST_CASE_METHOD(Workspace, "tags, cues and the broadcast chunk are kept") {
  save("in.wav", noise<double>(100), wav(SF_FORMAT_PCM_24), 2, [](SndfileHandle& file) {
    file.setString(SF_STR_TITLE, "Caf\xC3\xA9");
    SF_BROADCAST_INFO broadcast{.description = "take 4",
                                .time_reference_low = 123'456,
                                .coding_history_size = 7,
                                .coding_history = "A=PCM\r\n"};
    file.command(SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast);
    SF_CUES cues{.cue_count = 1, .cue_points = {{.indx = 1, .sample_offset = 42}}};
    file.command(SFC_SET_CUE, &cues, sizeof cues);
  });
  for (const std::string name : {"out.wav", "out.flac", "out.aiff", "out.ogg"}) {
    CHECK(tool("mono in.wav " + name).is_clean());
    CHECK(std::string(open(name).getString(SF_STR_TITLE)) == "Caf\xC3\xA9");
  }
  SF_BROADCAST_INFO broadcast{};
  SF_CUES cues{};
  open("out.wav").command(SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast);
  open("out.wav").command(SFC_GET_CUE, &cues, sizeof cues);
  CHECK(
      (std::string(broadcast.description) == "take 4" && broadcast.time_reference_low == 123'456));
  CHECK(std::string(broadcast.coding_history).starts_with("A=PCM\r\n"));
  CHECK((cues.cue_count == 1 && cues.cue_points[0].sample_offset == 42));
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
    CHECK((sample == 0x1p-23 ? result.is_clean() && load("out.wav").left[0] == sample
                             : result.says(1, "padding")));
  }
}

TEST_CASE_METHOD(Workspace, "OUT may be IN, through a link too, and keeps its permissions") {
  const Audio<double> in = noise<double>(50'000);
  save("in.wav", in);
  CHECK(run("chmod 640 in.wav && ln -s in.wav link.wav && stereofield rotate in.wav link.wav "
            "--degrees 90")
            .is_clean());
  CHECK(same_bits(load("in.wav").right, in.left));
  CHECK(std::filesystem::is_symlink(path("link.wav")));
  CHECK(std::filesystem::status(path("in.wav")).permissions() == std::filesystem::perms{0640});
}

TEST_CASE_METHOD(Workspace, "a failed write or an interrupt leaves the old target and no litter") {
  const std::string target = GENERATE(as<std::string>{}, "out.wav", "out.flac", "out.ogg");
  save("in.wav", noise<double>(200'000, 1, 0.5), wav(SF_FORMAT_PCM_16));
  put(target, "old");
  CHECK(run("ulimit -f 16; stereofield encode in.wav " + target)
            .says(1, target + ": File too large"));

  put("long.wav", wav_header(0xFFFF'FFFF));
  std::filesystem::resize_file(path("long.wav"), std::uintmax_t{1} << 31U);
  CHECK(run("timeout --preserve-status -s INT 0.2 stereofield widen long.wav " + target).status ==
        128 + SIGINT);
  CHECK(bytes(target) == "old");
  CHECK(files() == std::set<std::string>{"in.wav", "long.wav", target});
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
