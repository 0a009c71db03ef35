// Recordings that change over time or hold two sources: what is named, and what fix leaves alone.

#include <regex>

#include "speech.hpp"

namespace test {
namespace {

class Recordings : public Speech {
public:
  /// About 18 s of speech over a faint hiss that both channels share, as on a mono tape.
  Audio<double> tape = [this] {
    const Audio<double> talk = voice + voice + voice;
    return mixed(
        talk, processed(sf::StereoMatrix<double>{1, 0, 1, 0}, noise<double>(talk.size(), 1, 0.02)));
  }();

  /// The tape, with the right channel as late as `frames(index)` says.
  [[nodiscard]] Audio<double> late(const std::function<std::size_t(std::size_t)>& frames) const {
    Audio<double> audio = tape;
    for (std::size_t i = 0; i < audio.size(); ++i) {
      audio.right[i] = frames(i) > i ? 0 : tape.right[i - frames(i)];
    }
    return audio;
  }

  /// The left speaks for `share` of the time. Each microphone hears the other speaker later.
  [[nodiscard]] Audio<double> two_microphones(double share, double bleed, std::size_t lag) const {
    const Audio<double> talk = voice + voice + voice;
    Audio<double> audio(talk.size(), 0, 0);
    for (std::size_t i = 0; i + lag < talk.size(); ++i) {
      const bool host = static_cast<double>(i) < share * static_cast<double>(talk.size());
      (host ? audio.left : audio.right)[i] += talk.left[i];
      (host ? audio.right : audio.left)[i + lag] += bleed * talk.left[i];
    }
    return audio;
  }

  /// Whether fix keeps every sample, and says why in these words.
  [[nodiscard]] bool is_left_alone(const Audio<double>& audio, const std::string& words) const {
    save("in.wav", audio);
    const Result result = tool("fix in.wav out.wav");
    UNSCOPED_INFO(result.out);
    return result.is_clean() && has(result.out, words) && same_bits(load("out.wav"), audio);
  }

  /// Runs the commands in the verdict on the audio, and returns the report on what comes of it.
  [[nodiscard]] Json after_advice(const Audio<double>& audio, int commands) const {
    const std::string verdict = report(audio)["verdict"];
    CAPTURE(verdict);
    const std::regex command("`route IN OUT ([^`]*)`");
    for (auto match = std::sregex_iterator(verdict.begin(), verdict.end(), command);
         match != std::sregex_iterator(); ++match, --commands) {
      CHECK(tool("route in.wav in.wav " + (*match)[1].str()).is_clean());
    }
    CHECK(commands == 0);
    return report_on("in.wav");
  }
};

TEST_CASE_METHOD(Recordings, "fix discards only a channel that holds nothing", "[recordings]") {
  const Audio<double> answer = with_gains(voice + voice + voice, 0, 1);
  const Audio<double> word = with_gains(cut(voice, 0, second / 2), 0.03, 0);
  CHECK(is("doubtful", "has sound of its own", answer + word + answer));
  CHECK(is_left_alone(answer + word + answer, "second speaker"));

  // The word comes while the other talks, and over hum that is louder than it.
  const Audio<double> hum = sine<double>(answer.size(), 50, 0.004, 0);
  const Audio<double> pause(3 * second, 0, 0);
  CHECK(is_left_alone(
      mixed(mixed(answer, hum), pause + word + Audio<double>(answer.size() - 7 * second / 2, 0, 0)),
      "No repair is certain"));

  Audio<double> click = answer;
  click.left[5 * second] = 0.9;
  CHECK(is("faulty", "dead throughout", click));
  CHECK(is_left_alone(click, "so fix keeps it"));

  const Audio<double> room = noise<double>(answer.size(), 2, 0.03);
  CHECK(is_left_alone(mixed(with_gains(voice + voice + voice, 1, 0), room), "raw mid/side"));
}

TEST_CASE_METHOD(Recordings, "fix harms no stretch for the sake of the rest", "[recordings]") {
  CHECK(is_left_alone(late([](std::size_t i) { return i < 13 * second ? 4U : 0U; }), "--to 13.0"));
  // This good stretch is too short for an offset of its own.
  CHECK(is_left_alone(late([](std::size_t i) { return i / (second * 7 / 10) == 9 ? 0U : 4U; }),
                      "fainter in mono"));
  CHECK(is_left_alone(with_gains(tape, 1, -1) + cut(voice, 0, second) + with_gains(tape, 1, -1),
                      "--invert right --from"));
}

TEST_CASE_METHOD(Recordings, "the commands in a verdict repair a part", "[recordings]") {
  const Audio<double> part = cut(tape, 0, 3 * second);
  CHECK(after_advice(tape + with_gains(part, 1, -1) + tape, 1)["mono_loss_db"] < 0.02);
  const Json filled = after_advice(with_gains(part, 1, 0) + tape + with_gains(part, 1, 0) + voice +
                                       with_gains(part, 0, 1) + tape + tape,
                                   3);
  CHECK(has(filled["verdict"], "dual mono"));

  const Audio<double> second_half = late([](std::size_t i) { return i < 590'000 ? 0U : 4U; });
  CHECK(is("doubtful", "4.00 frames (0.083 ms) late for", second_half));
  CHECK(after_advice(second_half, 1)["correlation"] > 0.9999);
  const Audio<double> spliced = late([](std::size_t i) { return i < 400'000 ? 5U : 30U; });
  CHECK(is("doubtful", "30.00 frames", spliced));
  CHECK(after_advice(spliced, 2)["correlation"] > 0.999);
}

TEST_CASE_METHOD(Recordings, "drift, bleed and imbalance are named", "[recordings]") {
  for (const std::size_t frames_per_slip : {4'000U, 20'000U, 200'000U}) {
    const Audio<double> drifting = late([&](std::size_t i) { return i / frames_per_slip; });
    CHECK(report(drifting)["grade"] == "doubtful");
    CHECK(is_left_alone(drifting, frames_per_slip < 100'000 ? "drifts" : "comb"));
  }

  for (const double share : {0.5, 0.9}) {
    CHECK(is("doubtful", "two microphones with bleed", two_microphones(share, 0.35, 110)));
    const std::string verdict = report_on("in.wav")["verdict"];
    CHECK(!has(verdict, "nvert"));
    CHECK(!has(verdict, "lign"));
    CHECK(is_left_alone(two_microphones(share, 0.35, 220), "bleed"));
  }
  CHECK(is("good", "bleed", two_microphones(0.5, 0.1, 110)));

  CHECK(is("good", "nothing to do", with_gains(voice, 1, 0.75)));
  CHECK(is("good", "left 3.1 dB fainter", with_gains(voice, 0.7, 1)));
  CHECK(is("good", "--gain-db 0,12.0", with_gains(voice, 1, 0.25)));
  CHECK(close(after_advice(with_gains(voice, 1, 0.25), 1)["balance_db"], 0, 0.05));
}

TEST_CASE_METHOD(Recordings, "a verdict agrees with itself and its segments", "[recordings]") {
  const Audio<double> wide =
      processed(sf::StereoMatrix<double>{1, 1.08, 1, -1.08}, noise<double>(5 * second, 1, 0.1));
  CHECK(is("good", "loses 3.4 dB. That is more than", wide));
  CHECK(!has(report_on("in.wav")["verdict"], "nothing to do"));

  const Json found = report(cut(tape, 0, 4 * second) + with_gains(cut(tape, 0, 2 * second), 1, -1) +
                            cut(tape, 0, 4 * second));
  const Json segment = found["segments"].at(1);
  std::smatch times;
  const std::string verdict = found["verdict"];
  REQUIRE(std::regex_search(verdict, times, std::regex("for 2.0 s from 0:0(\\S+),.*--to (\\S+)`")));
  CHECK(segment["kind"] == "out_of_phase");
  CHECK(close(segment["start_seconds"], std::stod(times[1]), 1e-9));
  CHECK(close(segment["end_seconds"], std::stod(times[2]), 1e-9));
}

TEST_CASE_METHOD(Recordings, "analyze keeps to a range, in the file's times", "[recordings]") {
  const Audio<double> tone = sine<double>(3 * second, 1000, 0.1, 0);
  save("in.wav", tone + voice + with_gains(voice, 1, -1));
  CHECK(tool("analyze in.wav --strict --to 8").status == 3);
  CHECK(tool("analyze in.wav --strict --from 3 --to 8").is_clean());
  const Json tail = report_on("in.wav --from 10");
  CHECK(tail["frames"] == 2 * voice.size() - 7 * second);
  CHECK(tail["segments"].at(0)["start_seconds"] >= 10);
  CHECK(has(tail["verdict"], "`route IN OUT --invert right --from 10.00`"));
  CHECK(tool("analyze in.wav --from 99").says(1, "nothing comes after --from"));
  CHECK(tool("analyze in.wav --from 2 --to 2").says(2, "later than --from"));
}

TEST_CASE_METHOD(Recordings, "a verdict on a range says nothing of the rest", "[recordings]") {
  save("in.wav", Audio<double>(second, 0, 0) + voice + with_gains(voice, 1, -1));
  CHECK(has(report_on("in.wav --to 1")["verdict"], "What was read is silent"));
  CHECK(has(report_on("in.wav --to 5")["verdict"], "In what was read, both channels are the same"));
}

} // namespace
} // namespace test
