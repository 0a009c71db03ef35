// Results that come out silent, two speakers, and what a file says of itself.

#include <utility>

#include <stereofield/stereofield.hpp>

#include "made_files.hpp"
#include "speech.hpp"

namespace test {
namespace {

TEST_CASE_METHOD(Workspace, "a result that has lost its sound never replaces the input") {
  struct Case {
    Audio<double> audio;
    const char* command;
    const char* cause;
  };
  const Audio<double> mono = related_noise<double>(second, 1, 0, 0.3);
  const Audio<double> inverted = with_gains(mono, 1, -1);
  const Audio<double> left_only = with_gains(mono, 1, 0);
  const Audio<double> on_dc = mixed(mono, Audio<double>(second, 0.1, 0.1));
  for (const auto& [audio, command, cause] :
       {Case{mono, "center --remove", "it is mono"},
        {mono, "center --remove --dither --format pcm8", "it is mono"},
        {inverted, "center", "opposite polarity"},
        {inverted, "width --width 0", "opposite polarity"},
        {mixed(inverted, Audio<double>(second, 0.1, 0.1)), "mono", "opposite polarity"},
        {left_only, "pan --pan 1", "in the left channel"},
        {left_only, "route --take right --gain-db -60,-60", "in the left channel"},
        {with_gains(on_dc, 0.001, 0.001), "width --width 1 --format pcm8", "sample format"}}) {
    CAPTURE(command);
    save("in.wav", audio);
    const std::string before = bytes("in.wav");
    CHECK(tool(std::string(command) + " in.wav in.wav").says(1, cause));
    CHECK((bytes("in.wav") == before));
    CHECK(files().size() == 1);
    CHECK(tool(std::string(command) + " in.wav out.wav").says(0, cause));
    std::filesystem::remove(path("out.wav"));
  }

  for (const char* const command : {"route --gain-db -60,-90", "center --boost-db -50",
                                    "route --gain-db 60,60 --from 0.5 --to 0.51", "encode"}) {
    save("in.wav", mono);
    CHECK(tool(std::string(command) + " in.wav in.wav").is_clean());
  }
  save("in.wav", Audio<double>(second, 0.1, -0.1));
  CHECK(tool("mono in.wav in.wav").is_clean());
}

TEST_CASE_METHOD(Speech, "a speaker who finishes first or starts late is no dropout",
                 "[recordings]") {
  Audio<double> backwards = voice;
  std::ranges::reverse(backwards.right);
  const Audio<double> hiss = noise<double>(voice.size(), 1, 2e-4);
  const auto without_right = [&](Audio<double> audio, std::size_t first, std::size_t end) {
    std::fill(audio.right.begin() + static_cast<std::ptrdiff_t>(first),
              audio.right.begin() + static_cast<std::ptrdiff_t>(end), 0);
    return mixed(audio, hiss);
  };
  const Audio<double> haas = processed(
      [] {
        sf::HaasWidener<double> widener;
        widener.set_wet_gain(1);
        widener.set_delay_ms(25);
        return widener;
      }(),
      voice);
  for (const auto& [first, end] :
       {std::pair{4 * second, voice.size()}, {2 * second, voice.size()}, {0, 2 * second}}) {
    CAPTURE(first, end);
    CHECK(is("good", "two speakers", without_right(backwards, first, end)));
    for (const Audio<double>& program : {voice, haas, noise<double>(voice.size(), 2, 0.2)}) {
      CHECK(is("faulty", "right channel is dead for", without_right(program, first, end)));
    }
  }
  // What counts is the sound just before the channel goes quiet.
  CHECK(
      is("faulty", "dead for", backwards + voice + without_right(voice, 2 * second, voice.size())));
  CHECK(is("good", "two speakers",
           voice + backwards + without_right(backwards, 2 * second, voice.size())));
}

TEST_CASE_METHOD(Speech, "a long delay is said to be perhaps meant, before any advice",
                 "[recordings]") {
  save_late(720, 1);
  const std::string whole = report_on("late.wav")["verdict"];
  CHECK(whole.find("may be meant") < whole.find("Run fix"));
  const std::string part = report(voice + load("late.wav"))["verdict"];
  CHECK(has(part, "--offset-frames"));
  CHECK(part.find("may be meant") < part.find("--offset-frames"));
  save_late(4, 1);
  CHECK(!has(report_on("late.wav")["verdict"], "may be meant"));
}

TEST_CASE_METHOD(Speech, "faint wide sound is no hidden source, and a voice is", "[recordings]") {
  const Audio<double> bass = sine<double>(voice.size(), 220, 0.05, 0.05);
  CHECK(is("good", "", mixed(bass, related_noise<double>(voice.size(), -1, 0, 0.005))));
  CHECK(is("doubtful", "inverted under the rest", mixed(bass, with_gains(voice, 0.2, -0.2))));
}

TEST_CASE_METHOD(MadeFiles, "a channel mask stays only with its channels", "[recordings]") {
  const std::string key = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";
  make("one.flac", "-ac 1 -metadata title=Kept -metadata " + key + "=0x0004");
  make("two.flac", "-metadata " + key + "=0x0003");
  for (const std::string out : {"out.flac", "out.ogg", "out.mp3"}) {
    REQUIRE(tool("pan one.flac " + out + " --pan 0.5").status == 0);
    CHECK(!holds(bytes(out), "0x0004"));
    CHECK(tag(out, "title") == "Kept");
  }
  REQUIRE(tool("mono two.flac out.flac").status == 0);
  CHECK(!holds(bytes("out.flac"), key));
  REQUIRE(tool("width two.flac out.flac --width 0.5").status == 0);
  CHECK(holds(bytes("out.flac"), key + "=0x0003"));
}

/// Sets the end-of-stream flag on an Ogg file's last three pages.
std::string ended_early(std::string file) {
  std::size_t end = file.size();
  for (int pages = 0; pages < 3; ++pages) {
    const std::size_t first = file.rfind("OggS", end - 1);
    file[first + 5] = static_cast<char>(file[first + 5] | 4);
    file.replace(first + 22, 4, 4, '\0');
    std::uint32_t sum = 0;
    for (std::size_t i = first; i < end; ++i) {
      sum ^= std::uint32_t{static_cast<unsigned char>(file[i])} << 24U;
      for (int bit = 0; bit < 8; ++bit) {
        sum = sum << 1U ^ (sum >> 31U) * 0x04C1'1DB7U;
      }
    }
    file.replace(first + 22, 4, little_endian(sum));
    end = first;
  }
  return file;
}

TEST_CASE_METHOD(MadeFiles, "Ogg pages after an end flag are read", "[recordings]") {
  for (const std::string codec : {"libvorbis", "libopus", "flac"}) {
    CAPTURE(codec);
    put("in.ogg", ended_early(make("whole.ogg", "-page_duration 30000 -c:a " + codec)));
    CHECK(tool("width in.ogg out.wav --width 1").is_clean());
    CHECK(std::cmp_equal(open("out.wav").frames(), song_frames));
  }
}

TEST_CASE_METHOD(Workspace, "a time is read as reports print it, and dither stays in its range") {
  save("in.wav", related_noise<double>(4 * second, 0.5, 0.5, 0.3), wav(SF_FORMAT_PCM_16));
  const auto frames = [&](const std::string& range) {
    return Json::parse(tool("analyze in.wav --json " + range).out)["frames"];
  };
  CHECK(frames("--from 0:02.50 --to 0:00:03") == second / 2);
  CHECK(frames("--from 3 --to 1:30.00") == second);
  for (const std::string bad :
       {"1:60", "1:5", ":30", "1:", "1:2:3:4", "0.5:10", "0:-1", "0:01e1"}) {
    CHECK(tool("analyze in.wav --from " + bad).says(2, "is not a time"));
  }

  REQUIRE(tool("route in.wav out.wav --from 1 --to 2 --dither").status == 0);
  const Audio<double> in = load("in.wav");
  const Audio<double> out = load("out.wav");
  CHECK(same_bits(cut(out, 0, second), cut(in, 0, second)));
  CHECK(same_bits(cut(out, 2 * second, 2 * second), cut(in, 2 * second, 2 * second)));
  CHECK(!same_bits(out, in));
}

} // namespace
} // namespace test
