// Whatever the surroundings, the tool harms no file.

#include <csignal>

#include "made_files.hpp"

namespace test {
namespace {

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

TEST_CASE_METHOD(Workspace,
                 "a failed write or an interrupt leaves the old target and no temporary file") {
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

TEST_CASE_METHOD(Workspace, "every catchable signal that ends the tool leaves no temporary file") {
  put("long.wav", wav_header(0xFFFF'FFFF));
  std::filesystem::resize_file(path("long.wav"), std::uintmax_t{1} << 31U);
  for (const int number : {SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGABRT, SIGSEGV, SIGRTMIN}) {
    CHECK(run("ulimit -c 0; stereofield widen long.wav out.flac & while ! ls .stereofield-* && "
              "kill -0 $!; do :; done; kill -" +
              std::to_string(number) + " $!; wait $!")
              .status == 128 + number);
    CHECK(files() == std::set<std::string>{"long.wav"});
  }
}

TEST_CASE_METHOD(MadeFiles, "a file that could not be read whole is not replaced", "[recordings]") {
  const auto spoiled = [](std::string data) {
    return data.replace(data.size() / 3, 600, 600, 'x');
  };
  const auto halved = [](const std::string& data) { return data.substr(0, data.size() / 2); };
  const std::string flac = make("a.flac");
  std::string one_bit = flac;
  one_bit[flac.size() / 10] ^= 1;
  for (const auto& [name, data] : std::vector<std::pair<std::string, std::string>>{
           {"in.flac", one_bit},
           {"in.flac", halved(flac)},
           {"in.flac", spoiled(make("-", "-f flac"))},
           {"in.mp3", spoiled(make("a.mp3"))},
           {"in.mp3", halved(bytes("a.mp3"))},
           {"in.ogg", spoiled(make("a.ogg"))},
           {"in.ogg", bytes("a.ogg") + make("a.wma")},
           {"in.ogg", make("-", "-map 0 -map 0 -f ogg")},
           {"in.wav", halved(bytes("song.wav"))},
           {"in.caf", halved(make("a.caf"))}}) {
    CAPTURE(name, data.size());
    put(name, data);
    CHECK(tool("encode " + name + " " + name).says(1, "so it is not replaced"));
    CHECK(run("cat " + name + " | stereofield encode - " + name).says(1, "so it is not replaced"));
    CHECK((bytes(name) == data));
    CHECK(tool("encode " + name + " out.aiff").err.find("that could be read") != std::string::npos);
  }
}

TEST_CASE_METHOD(MadeFiles,
                 "a replaced file keeps its group, ACL and attributes, and a split link is told",
                 "[recordings]") {
  const std::string describe =
      "stat -c '%a %u %g' song.wav; getfacl -c song.wav; getfattr -d song.wav";
  // Each needs root, or a file system that has it.
  run("chown 12:34 song.wav; chmod 2664 song.wav; setfacl -d -m u:77:rw .; setfattr -n user.rating "
      "-v 5 song.wav");
  for (const char* const acl : {"true", "setfacl -m u:56:r song.wav"}) {
    run(acl);
    const std::string before = run(describe).out;
    CHECK(tool("encode song.wav song.wav").is_clean());
    CHECK(before.starts_with("2664"));
    CHECK(run(describe).out == before);
  }
  const std::string old = bytes("song.wav");
  CHECK(run("ln song.wav twin.wav && stereofield encode song.wav song.wav").says(0, "hard link"));
  CHECK(bytes("twin.wav") == old);
}

TEST_CASE_METHOD(MadeFiles, "a name for a descriptor is written through, not renamed over") {
  REQUIRE(tool("mono song.wav plain.wav").is_clean());
  for (const std::string name : {"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"}) {
    CHECK(run("ln -sf /dev/stdout link; printf old >log; stereofield mono song.wav " + name +
              " >>log")
              .is_clean());
    CHECK(bytes("log") == "old" + bytes("plain.wav"));
  }
  const std::string song = bytes("song.wav");
  CHECK(run("stereofield mono song.wav - >>song.wav").says(1, "where the output is redirected"));
  CHECK(bytes("song.wav") == song);
}

TEST_CASE_METHOD(Workspace, "closed descriptors, a bad TMPDIR and empty input") {
  save("in.wav", Audio<double>(999, 0.9, -0.9), wav(SF_FORMAT_PCM_16));
  REQUIRE(tool("width in.wav plain.wav --width 2").says(0, "clipped"));
  for (const std::string closed : {"2>&-", ">&- 2>&-"}) {
    CHECK(run("cat in.wav | stereofield width - out.wav --width 2 " + closed).status == 0);
    CHECK(bytes("out.wav") == bytes("plain.wav"));
  }
  CHECK(tool("mono - out.wav <&-").says(1, "standard input: is closed"));
  CHECK(tool("mono in.wav - >&-").says(1, "standard output: is closed"));
  CHECK(tool("analyze in.wav >&-").says(1, "standard output: is closed"));
  CHECK(
      run("cat in.wav | TMPDIR=missing stereofield mono - - >out.wav").says(0, "TMPDIR (missing)"));
  CHECK(load("out.wav").size() == 999);
  CHECK(run(": | stereofield mono - new.wav").says(1, "standard input: is empty"));
  CHECK(tool("mono . new.wav").says(1, "is a folder"));
}

} // namespace
} // namespace test
