// Tags, pictures and chunks: kept within a container, translated or named across containers.

#include "made_files.hpp"

namespace test {
namespace {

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
    const Result result = tool("mono in.wav " + name);
    if (name == "out.wav") {
      CHECK(result.is_clean());
    } else {
      CHECK(result.says(0, "the bext chunk"));
    }
    CHECK(std::string(open(name).getString(SF_STR_TITLE)) == "Caf\xC3\xA9");
  }
  SF_BROADCAST_INFO broadcast{};
  SF_CUES cues{};
  open("out.wav").command(SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast);
  open("out.wav").command(SFC_GET_CUE, &cues, sizeof cues);
  CHECK(
      (std::string(broadcast.description) == "take 4" && broadcast.time_reference_low == 123'456));
  CHECK(std::string(broadcast.coding_history).starts_with("A=PCM\r\n"));
  CHECK(cues.cue_count == 1);
  CHECK(cues.cue_points[0].sample_offset == 42);
}

TEST_CASE_METHOD(MadeFiles,
                 "every WAV chunk stays as it is, and cue labels cross to AIFF and back") {
  const std::string cue = chunk("cue ", little_endian(1) + little_endian(7) + little_endian(42) +
                                            "data" + std::string(8, '\0') + little_endian(42));
  const std::vector<std::string> extras{
      chunk("iXML", "<BWFXML/>"), chunk("smpl", std::string(60, '\1')),
      chunk("zzzz", std::string(100'001, 'z')), cue,
      chunk("LIST", "adtl" + chunk("labl", little_endian(7) + "Chorus" + '\0'))};
  const std::string song = bytes("song.wav");
  put("in.wav", chunk("RIFF", song.substr(8, 28) + extras[0] + extras[1] + song.substr(36) +
                                  extras[2] + extras[3] + extras[4]));
  const std::string before = bytes("in.wav");
  CHECK(tool("width in.wav in.wav --width 1").is_clean());
  CHECK(bytes("in.wav") == before);
  CHECK(tool("mono in.wav out.rf64 --format pcm24").is_clean());
  CHECK(std::ranges::all_of(
      extras, [&](const std::string& extra) { return holds(bytes("out.rf64"), extra); }));
  CHECK(load("out.rf64").size() == song_frames);

  CHECK(tool("mono in.wav out.flac")
            .says(0, "1 cue marker, the iXML chunk, the smpl chunk and the zzzz chunk"));
  CHECK(tool("mono in.wav out.aiff")
            .says(0, "no place for the iXML chunk, the smpl chunk and the zzzz chunk"));
  SF_CUES cues{};
  open("out.aiff").command(SFC_GET_CUE, &cues, sizeof cues);
  CHECK(
      (cues.cue_points[0].sample_offset == 42 && std::string(cues.cue_points[0].name) == "Chorus"));
  CHECK(tool("mono out.aiff back.wav").is_clean());
  CHECK(holds(bytes("back.wav"), chunk("labl", little_endian(1) + "Chorus" + '\0')));
}

TEST_CASE_METHOD(MadeFiles, "tags and a picture pass through every container, in place too",
                 "[recordings]") {
  const std::string title = "Café 東京, live at the harbor, second evening";
  const std::string comment(3000, 'c');
  ffmpeg("-f lavfi -i testsrc=s=64x64 -frames:v 1 cover.png");
  make("in.m4a", "-i cover.png -map 0 -map 1 -c:v copy -c:a alac -disposition:v attached_pic "
                 "-metadata title='" +
                     title + "' -metadata composer=Me -metadata comment=" + comment);
  std::string from = "in.m4a";
  for (const std::string name :
       {"a.flac", "a.wav", "a.aiff", "a.mp3", "a.ogg", "a.opus", "b.mp3", "b.wav"}) {
    CAPTURE(name);
    const Result result = tool("width --width 1 " + from + " " + name);
    if (!result.is_clean()) {
      CHECK(result.says(0, "encoded again"));
    }
    CHECK(tool("width --width 1 --force " + name + " " + name).status == 0);
    CHECK(tag(name, "title") == title);
    CHECK(holds(bytes(name), comment));
    CHECK(ffmpeg("-i " + name + " -an -c copy -f image2pipe -") == bytes("cover.png"));
    from = name;
  }
  CHECK(tool("mono b.wav a.caf").says(0, "no place for 1 picture"));
  CHECK(tool("mono a.caf a.caf").is_clean());
  CHECK(tag("a.caf", "title") == title);
  CHECK(tag("a.caf", "composer") == "Me");
  CHECK(tool("mono a.caf a.au").is_clean());
  CHECK(tag("a.au", "title") == title);
  CHECK(tool("mono a.au a.w64").says(0, "no place for tags (COMMENT, COMPOSER, ENCODER, TITLE)"));
}

TEST_CASE_METHOD(MadeFiles, "text that is not UTF-8 is read as Windows-1252", "[recordings]") {
  for (const std::string name : {"in.wav", "in.aiff", "in.flac"}) {
    std::string data = make(name, "-metadata title=XYZ2020");
    put(name, data.replace(data.find("XYZ"), 3, "\xA9\x80 "));
    CHECK(tool("mono " + name + " out.opus").is_clean());
    CHECK(tag("out.opus", "title") == "©€ 2020");
  }
  put("in.mp3", id3v2("a\x81z") + make("-", "-id3v2_version 0 -f mp3"));
  CHECK(tool("mono in.mp3 out.flac").status == 0);
  CHECK(tag("out.flac", "title") == "a\uFFFDz");
  for (const std::string title : {"Caf\xE9", "Caf\xC3\xA9"}) {
    put("in.mp3", id3v2(title) + make("-", "-id3v2_version 0 -f mp3"));
    CHECK(tool("mono in.mp3 out.flac").says(0, "no place for the ID3 frame PRIV"));
    CHECK(tag("out.flac", "title") == "Café");
  }
}

TEST_CASE_METHOD(MadeFiles,
                 "outer tags, unknown FLAC blocks and a later link's comments stay in place",
                 "[recordings]") {
  put("in.mp3", id3v2() + make("-", "-id3v2_version 0 -f mp3") + id3v1());
  CHECK(tool("encode in.mp3 in.mp3 --force").says(0, "encoded again"));
  CHECK(bytes("in.mp3").starts_with(id3v2()));
  CHECK(bytes("in.mp3").ends_with(id3v1()));

  const std::string block = std::string("\2\0\0\10", 4) + "testdata";
  put("in.flac", make("in.flac").insert(42, block));
  CHECK(tool("encode in.flac in.flac").is_clean());
  CHECK(holds(bytes("in.flac"), block));
  CHECK(load("in.flac").size() == song_frames);
  CHECK(tool("encode in.flac out.wav").says(0, "the application block"));

  put("in.ogg", make("a.ogg", "-metadata title=One") + make("b.ogg", "-metadata title=Two"));
  CHECK(tool("encode in.ogg in.ogg --force").says(0, "encoded again"));
  CHECK(holds(bytes("in.ogg"), "TITLE=One"));
  CHECK(holds(bytes("in.ogg"), "TITLE=Two"));

  make("in.au", "-metadata title=Take");
  CHECK(tool("encode in.au in.au").is_clean());
  CHECK(tag("in.au", "title") == "Take");
  CHECK(load("in.au").size() == song_frames);
}

TEST_CASE_METHOD(MadeFiles, "loudness tags go when the samples change", "[recordings]") {
  for (const std::string name : {"in.flac", "in.mp3", "in.ogg", "in.opus", "in.m4a"}) {
    CAPTURE(name);
    make(name, "-metadata title=Kept -metadata REPLAYGAIN_TRACK_GAIN='4.10 dB' -metadata "
               "R128_TRACK_GAIN=-512 -metadata iTunNORM=0000ABCD -movflags use_metadata_tags");
    for (const std::string& out : {std::string("out.flac"), "out" + name.substr(2)}) {
      if (out == "out.m4a") {
        continue;
      }
      CAPTURE(out);
      const Result result = tool("route " + name + " " + out + " --gain-db -6,-6");
      CHECK(result.status == 0);
      CHECK(holds(result.err, "loudness"));
      CHECK(tag(out, "title") == "Kept");
      for (const std::string value : {"4.10 dB", "-512", "0000ABCD"}) {
        CHECK(!holds(bytes(out), value));
      }
    }
  }
  CHECK(tool("width in.flac out.flac --width 1").is_clean());
  CHECK(tag("out.flac", "REPLAYGAIN_TRACK_GAIN") == "4.10 dB");
  CHECK(same_values(load("out.flac"), load("song.wav")));
}

TEST_CASE_METHOD(MadeFiles, "the loudness in bext becomes unknown when the samples change") {
  const auto with_loudness = [&](const std::string& values) {
    return chunk("bext", "take 4" + std::string(340, '\0') + little_endian(2, 2) +
                             std::string(64, '\0') + values + std::string(180, '\0'));
  };
  const std::string measured = with_loudness("0123456789");
  const std::string song = bytes("song.wav");
  put("in.wav", chunk("RIFF", song.substr(8, 28) + measured + song.substr(36)));
  CHECK(tool("fix in.wav out.wav").is_clean());
  CHECK(holds(bytes("out.wav"), measured));
  CHECK(tool("width in.wav out.wav --width 0").says(0, "loudness"));
  CHECK(holds(bytes("out.wav"), with_loudness("\xFF\x7F\xFF\x7F\xFF\x7F\xFF\x7F\xFF\x7F")));
}

#ifdef __linux__
TEST_CASE_METHOD(MadeFiles, "TagLib is silenced before a file is opened", "[recordings]") {
  // Debian builds TagLib without its debug messages, so a stand-in reports the call instead.
  put("spy.cpp", "#include <cstdio>\nnamespace TagLib { class DebugListener;\n"
                 "void setDebugListener(DebugListener*) { std::puts(\"silenced\"); } }");
  REQUIRE(run("c++ -shared -fPIC spy.cpp -o spy.so").status == 0);
  CHECK(run("LD_PRELOAD=./spy.so stereofield analyze missing.mp3").out == "silenced\n");
}
#endif

} // namespace
} // namespace test
