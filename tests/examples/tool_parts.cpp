// Parts of a file: a range of time, a pair of channels, a video's sound, and what was not read.

#include <sstream>

#include <nlohmann/json.hpp>

#include "made_files.hpp"

namespace test {
namespace {

using Json = nlohmann::json;

constexpr const char* picture = "-f lavfi -i testsrc=d=5:s=64x48:r=25 ";

std::size_t onset(const Audio<double>& audio, std::size_t from = 0) {
  while (from < audio.size() && std::abs(audio.left[from]) < 0.05) {
    ++from;
  }
  return from;
}

TEST_CASE_METHOD(Workspace, "route changes a range alone, and fades over 20 ms inside it") {
  save("in.wav", Audio<double>(48'000, 0.5, 0.25));
  REQUIRE(tool("route in.wav out.wav --invert right --from 0.25 --to 0.5").is_clean());
  const Audio<double> out = load("out.wav");
  for (const auto& [frame, right] : {std::pair{0U, 0.25},
                                     {12'000U, 0.25},
                                     {12'480U, 0.0},
                                     {12'960U, -0.25},
                                     {23'040U, -0.25},
                                     {23'520U, 0.0},
                                     {24'000U, 0.25},
                                     {47'999U, 0.25}}) {
    CHECK(out.right[frame] == right);
  }
  CHECK(out.left == std::vector<double>(48'000, 0.5));

  const Audio<double> hiss = noise<double>(48'000);
  save("in.wav", hiss);
  REQUIRE(tool("route in.wav out.wav --offset-frames 2.5 --swap --to 0.5").is_clean());
  CHECK(load("out.wav").left[0] == hiss.right[0]);
  CHECK(same_bits(cut(load("out.wav"), 24'000, 24'000), cut(hiss, 24'000, 24'000)));
  CHECK(tool("route in.wav none.wav --swap --from 1").says(1, "nothing comes after --from"));
  CHECK(!files().contains("none.wav"));
}

TEST_CASE_METHOD(Workspace, "route trims the output channels") {
  save("in.wav", Audio<double>(10, 0.5, 0.25));
  REQUIRE(tool("route in.wav out.wav --swap --gain-db 0,-20").is_clean());
  CHECK(load("out.wav").left[9] == 0.25);
  CHECK(close(load("out.wav").right[9], 0.05, 1e-15));
  CHECK(tool("route in.wav out.wav --gain-db 3").says(2, "two gains"));
  CHECK(tool("route in.wav out.wav --gain-db 0,nan").says(2, "not a number"));
}

TEST_CASE_METHOD(MadeFiles, "any two channels are chosen through all tracks", "[recordings]") {
  const Audio<double> song = load("song.wav");
  ffmpeg("-i song.wav -af 'pan=5.1|c0=c0|c1=c0|c2=c1|c3=0*c0|c4=c0|c5=-1*c0' six.wav");
  CHECK(tool("analyze six.wav --check --channels 1,2").is_clean());
  CHECK(tool("analyze six.wav --check --channels 5,6").status == 3);
  CHECK(tool("width six.wav out.wav --width 1 --channels 5,3").is_clean());
  CHECK(same_values(load("out.wav"), song));
  CHECK(tool("mono six.wav out.wav --channels 1,7").says(1, "no channel 7"));
  CHECK(tool("fix six.wav six.wav --channels 1,2").says(1, "so it is not replaced"));
  for (const std::string bad : {"1", "0,1", "1,2,3", "a,b", "1.5,2"}) {
    CHECK(tool("mono six.wav out.wav --channels " + bad).says(2, "two channel numbers"));
  }

  ffmpeg(picture + std::string("-i song.wav -filter_complex '[1]pan=mono|c0=c0[a];[1]pan=mono|c0=c1"
                               "[b]' -map 0 -map [a] -map [b] -c:v mjpeg -c:a pcm_s16le two.mov"));
  const Result first = tool("analyze two.mov --strict");
  CHECK(first.says(3, "2 audio tracks"));
  CHECK(holds(first.out, "not all of it was judged"));
  CHECK(tool("analyze two.mov --strict --channels 1,2").is_clean());
  CHECK(tool("route two.mov out.wav --channels 2,1 --swap").says(0, "video"));
  CHECK(same_values(cut(load("out.wav"), 0, song_frames), song));
}

TEST_CASE_METHOD(MadeFiles, "a video's sound stays in step with its picture", "[recordings]") {
  save("beep.wav", Audio<double>(96'000, 0, 0) + sine<double>(24'000, 1000, 0.5, 0.5));
  const auto near = [](std::size_t frame, double seconds) {
    return close(static_cast<double>(frame) / 48'000, seconds, 0.02);
  };
  for (const std::string output : {"-c:a flac in.mkv", "-c:a aac in.mp4", "-c:a mp2 in.ts"}) {
    CAPTURE(output);
    const std::string name = output.substr(output.rfind(' ') + 1);
    ffmpeg(picture + ("-itsoffset 0.4 -i beep.wav " + output));
    const Result result = tool("width " + name + " out.wav --width 1");
    CHECK(result.says(0, "video"));
    CHECK(holds(result.err, "-map 0:v -map 1:a"));
    CHECK(holds(result.err, "ffmpeg -i IN -c copy in.mkv") == (name == "in.ts"));
    CHECK(near(onset(load("out.wav")), 2.4));

    // This is the manual's line. FFmpeg then reads the result against its timestamps.
    ffmpeg("-i " + name + " -i out.wav -map 0:v -map 1:a -c:v copy -c:a flac new.mkv");
    ffmpeg("-i new.mkv -af aresample=async=1:first_pts=0 back.wav");
    CHECK(near(onset(load("back.wav")), 2.4));
  }

  ffmpeg(picture + std::string("-i beep.wav -af \"aselect='not(between(t,0.5,1.2))'\" -c:a "
                               "pcm_s16le gap.mkv"));
  CHECK(tool("width gap.mkv out.wav --width 1").status == 0);
  CHECK(near(onset(load("out.wav")), 2));
}

TEST_CASE_METHOD(MadeFiles, "what was not read does not pass, and each file has a line") {
  const std::string song = bytes("song.wav");
  put("cut.wav", song.substr(0, song.size() / 2));
  put("empty.wav", "");
  const Result batch = tool("analyze song.wav cut.wav empty.wav --json");
  CHECK(batch.status == 1);
  std::vector<Json> lines;
  std::istringstream stream(batch.out);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(Json::parse(line));
  }
  REQUIRE(lines.size() == 3);
  CHECK(lines[0]["grade"] == "good");
  CHECK(lines[0]["warnings"] == Json::array());
  CHECK(lines[1]["grade"] == "doubtful");
  CHECK(holds(lines[1]["warnings"].at(0), "truncated"));
  CHECK(holds(lines[1]["verdict"], "truncated"));
  CHECK(!holds(lines[1]["verdict"], "nothing to do"));
  CHECK(lines[2]["file"] == "empty.wav");
  CHECK(holds(lines[2]["error"], "empty.wav: "));
  CHECK(tool("analyze cut.wav --strict").status == 3);
  CHECK(tool("analyze cut.wav --strict --to 0.1").status == 3);
  CHECK(tool("analyze cut.wav --check").status == 0);
}

TEST_CASE_METHOD(MadeFiles, "a file that is cut inside its header is never replaced") {
  for (const auto& [name, format] : {std::pair{"in.wav", SF_FORMAT_WAV},
                                     {"in.aiff", SF_FORMAT_AIFF},
                                     {"in.w64", SF_FORMAT_W64},
                                     {"in.au", SF_FORMAT_AU}}) {
    save(name, noise<double>(10), format | SF_FORMAT_PCM_16);
    const std::string whole = bytes(name);
    for (std::size_t size = 1; size < whole.size() - 36; ++size) {
      CAPTURE(name, size);
      put(name, whole.substr(0, size));
      CHECK(tool(std::string("route ") + name + " " + name + " --swap").status == 1);
      CHECK(bytes(name).size() == size);
    }
  }
}

TEST_CASE_METHOD(MadeFiles, "a playlist is called one", "[recordings]") {
  put("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\nsong.wav\n#EXT-X-ENDLIST\n");
  put("list.ffconcat", "ffconcat version 1.0\nfile song.wav\n");
  CHECK(tool("analyze list.m3u8").says(1, "playlist"));
  CHECK(tool("analyze list.ffconcat").says(1, "playlist"));
}

TEST_CASE_METHOD(MadeFiles, "Opus whose last granule overshoots is not damaged", "[recordings]") {
  // With its 312 frames of lead-in, this audio ends just where its last packet does.
  std::string opus = make("in.opus", "-af atrim=end_sample=95688");
  const std::size_t page = opus.rfind("OggS");
  opus.replace(page + 6, 4, little_endian(96'010));
  opus.replace(page + 22, 4, little_endian(0));
  std::uint32_t checksum = 0;
  for (const char byte : opus.substr(page)) {
    checksum ^= std::uint32_t{static_cast<unsigned char>(byte)} << 24U;
    for (int bit = 0; bit < 8; ++bit) {
      checksum = checksum << 1U ^ (checksum >> 31U) * 0x04C1'1DB7U;
    }
  }
  put("in.opus", opus.replace(page + 22, 4, little_endian(checksum)));
  CHECK(tool("analyze in.opus --strict").is_clean());
}

#ifdef __linux__
TEST_CASE_METHOD(MadeFiles, "Vorbis is written when FFmpeg lacks libvorbis", "[recordings]") {
  // A copy of FFmpeg's library in which that encoder has another name stands for such a build.
  REQUIRE(run("lib=$(ldd $(command -v ffmpeg) | awk '/libavcodec/ { print $3 }') && LC_ALL=C "
              "sed 's/libvorbis\\x00/libvorbiX\\x00/g' $lib >${lib##*/}")
              .status == 0);
  REQUIRE(run("LD_LIBRARY_PATH=. ffmpeg -i song.wav -c:a libvorbis no.ogg").status != 0);
  make("in.flac", "-metadata title=Kept");
  CHECK(run("LD_LIBRARY_PATH=. stereofield route in.flac out.ogg").is_clean());
  CHECK(open("out.ogg").format() == (SF_FORMAT_OGG | SF_FORMAT_VORBIS));
  CHECK(load("out.ogg").size() == song_frames);
  CHECK(tag("out.ogg", "title") == "Kept");
}
#endif

} // namespace
} // namespace test
