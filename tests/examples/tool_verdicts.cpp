// What analyze says of recorded speech with and without faults, and what fix does about it.

#include <sstream>

#include <stereofield/delay_finder.hpp>

#include "speech.hpp"

namespace test {
namespace {

bool in_passage(std::size_t frame) {
  return frame > second * 24 / 10 && frame < second * 39 / 10;
}

TEST_CASE_METHOD(Speech, "DC, rumble and noise in the pauses are no fault", "[recordings]") {
  const std::size_t frames = voice.size();
  CHECK(is("good", "dual mono", voice));
  CHECK(is("good", "", mixed(voice, Audio<double>(frames, 2e-4, -2e-4))));
  CHECK(is("good", "", mixed(voice, Audio<double>(frames, 0.01, 0))));
  CHECK(is("good", "", mixed(voice, sine<double>(frames, 50, 2e-4, -2e-4))));
  CHECK(is("good", "", mixed(voice, sine<double>(frames, 12, 0.003, -0.003))));
  CHECK(is("good", "two speakers", with_gains(voice, 1, 0) + with_gains(voice, 0, 1)));
}

TEST_CASE_METHOD(Speech, "a channel that is missing or cancels is a fault", "[recordings]") {
  const std::size_t frames = voice.size();
  const Audio<double> left_only = with_gains(voice, 1, 0);
  const std::string dead = "right channel is dead throughout";
  CHECK(is("faulty", dead, mixed(left_only, Audio<double>(frames, 0.01, 0.01))));
  CHECK(is("faulty", dead, mixed(left_only, noise<double>(frames, 1, 0.003))));
  CHECK(is("faulty", dead, mixed(left_only, sine<double>(frames, 50, 0, 0.01))));
  CHECK(is("faulty", "left channel is dead throughout", with_gains(voice, -0.017, 1)));
  CHECK(!has(report_on("in.wav")["verdict"], "out of phase"));
  CHECK(is("faulty", "right channel is dead for",
           changed([](double x, std::size_t i) { return sf::Frame{x, in_passage(i) ? 0 : x}; })));

  CHECK(is("faulty", "Run fix",
           mixed(with_gains(voice, 0.5, -0.5), Audio<double>(frames, 0.2, 0.2))));
  CHECK(tool("mono in.wav out.wav").says(0, "cancel"));
  CHECK(is("faulty", "out of phase for",
           changed([](double x, std::size_t i) { return sf::Frame{x, in_passage(i) ? -x : x}; })));
  const Json segments = report_on("in.wav")["segments"];
  const auto inverted = std::ranges::find(segments, "out_of_phase",
                                          [](const Json& segment) { return segment["kind"]; });
  REQUIRE(inverted != segments.end());
  CHECK((*inverted)["mono_loss_db"] > 16);
  CHECK((*inverted)["level_db"] > -40);
}

TEST_CASE_METHOD(Speech, "a wide passage is graded by its loss and length", "[recordings]") {
  const auto with_side = [](std::size_t frames, double side) {
    return processed(sf::StereoMatrix<double>{1, side, 1, -side}, noise<double>(frames, 1, 0.1));
  };
  const Audio<double> narrow = with_side(5 * second, 0.5);
  CHECK(is("good", "", narrow + with_side(second * 6 / 10, 2.5) + narrow));
  CHECK(is("doubtful", "Wide sound loses", narrow + with_side(3 * second, 2.5) + narrow));
  CHECK(is("faulty", "out of phase for", narrow + with_side(2 * second, 4) + narrow));
  const Audio<double> usual = with_side(5 * second, 0.6);
  CHECK(is("doubtful", "Wide sound loses",
           usual + with_gains(with_side(3 * second, 0.6), 1, -1) + usual));
  CHECK(report(noise<double>(second))["offset"].is_null());
}

TEST_CASE_METHOD(Speech, "an offset is named with its notch, and fix undoes it", "[recordings]") {
  for (const auto& [frames, polarity] : {std::pair{240.0, 1}, {2.5, 1}, {7.25, -1}}) {
    CAPTURE(frames);
    save_late(frames, polarity);
    const Json found = report_on("late.wav");
    CHECK(found["grade"] == (polarity > 0 ? "doubtful" : "faulty"));
    CHECK(has(found["verdict"], polarity > 0 ? "same polarity" : "opposite polarity"));
    if (frames == 240) {
      CHECK(has(found["verdict"], "first notch at 100 Hz"));
    }
    CHECK(close(found["offset"]["frames"], frames, 0.05));
    CHECK(close(found["offset"]["ms"], frames / 48, 0.05 / 48));
    CHECK(found["offset"]["inverted"] == (polarity < 0));
    CHECK(found["offset"]["confidence"] > 0.9);

    CHECK(has(tool("fix late.wav out.wav").out, "delayed the left channel"));
    CHECK(report_on("out.wav")["correlation"] > 0.9999);
    CHECK(open("out.wav").frames() == open("late.wav").frames());
  }
}

TEST_CASE_METHOD(Speech, "the finder is within 0.05 frame on a second of speech", "[recordings]") {
  save_late(57.25, -1);
  const Audio<double> late = load("late.wav");
  for (std::size_t first = 0; first + second <= late.size(); first += second / 2) {
    sf::DelayFinder<double> finder;
    finder.process(late.part(first, second));
    const sf::ChannelOffset found = finder.offset().value_or(sf::ChannelOffset{});
    CHECK(close(found.frames, 57.25, 0.05));
    CHECK(found.inverted);
  }
}

TEST_CASE_METHOD(Speech, "fix fills a dead channel, and leaves the rest alone", "[recordings]") {
  const Audio<double> hiss = noise<double>(voice.size(), 1, 0.002);
  save("in.wav", mixed(with_gains(voice, 0, 1), with_gains(hiss, 1, 0)));
  CHECK(has(tool("fix in.wav in.wav --force").out, "put the right channel on both"));
  CHECK(same_values(load("in.wav"), voice));

  const Audio<double> good = mixed(voice, noise<double>(voice.size(), 1, 0.03));
  save("in.wav", good);
  CHECK(has(tool("fix in.wav out.wav").out, "Nothing to fix"));
  CHECK(same_bits(load("out.wav"), good));

  REQUIRE(tool("route in.wav in.mp3").status == 0);
  CHECK(tool("fix in.mp3 out.mp3").is_clean());
  CHECK(bytes("out.mp3") == bytes("in.mp3"));

  const Audio<double> unsure =
      changed([](double x, std::size_t i) { return sf::Frame{x, in_passage(i) ? 0 : x}; });
  save("in.wav", unsure);
  CHECK(has(tool("fix in.wav out.wav").out, "No repair is certain"));
  CHECK(same_bits(load("out.wav"), unsure));
}

TEST_CASE_METHOD(Speech, "analyze takes many files, and goes on past a bad one", "[recordings]") {
  save_late(240, 1);
  save("dead.wav", with_gains(voice, 1, 0));
  CHECK(tool("analyze voice.wav late.wav --check").status == 0);
  CHECK(tool("analyze voice.wav late.wav --check --strict").status == 3);
  CHECK(tool("analyze dead.wav voice.wav --check").status == 3);
  CHECK(tool("analyze voice.wav late.wav --html page.html").says(2, "one audio file"));

  const Result lines = tool("analyze missing.wav late.wav voice.wav");
  CHECK(lines.says(1, "missing.wav"));
  CHECK(lines.out.starts_with("late.wav: doubtful: "));
  CHECK(has(lines.out, "\nvoice.wav: good: "));

  const Result json = tool("analyze dead.wav missing.wav late.wav --json --check");
  CHECK(json.says(3, "missing.wav"));
  std::istringstream stream(json.out);
  std::string grades;
  for (std::string line; std::getline(stream, line);) {
    grades += Json::parse(line).value("grade", "none") + " ";
  }
  CHECK(grades == "faulty none doubtful ");
}

} // namespace
} // namespace test
