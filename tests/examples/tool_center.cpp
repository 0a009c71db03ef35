// The commands and findings that go by time and frequency.

#include "../support/sources.hpp"
#include "speech.hpp"

namespace test {
namespace {

TEST_CASE_METHOD(Workspace, "center keeps, removes or boosts a source, in step with the input") {
  const Audio<double> voice = sine<double>(second, 1000, 0.2, 0.2);
  const Audio<double> guitar = panned(sine<double>(second, 2500, 0.3, 0), -0.7);
  const Audio<double> bass = sine<double>(second, 50, 0.2, 0.2);
  save("in.wav", mixed(mixed(voice, guitar), bass));
  const auto gives = [&](const std::string& options, const Audio<double>& expected) {
    const bool clean = tool("center in.wav out.wav " + options).is_clean();
    const Audio<double> out = load("out.wav");
    return clean && out.size() == second &&
           worst_difference(cut(out, 0, second * 9 / 10), expected, second / 5) < 0.005L;
  };
  CHECK(gives("", mixed(voice, bass)));
  CHECK(gives("--remove --strength 2 --low-hz 200", mixed(guitar, bass)));
  CHECK(gives("--pan -0.7 --width 0.1", guitar));
  CHECK(gives("--boost-db 6.0206 --low-hz 200", mixed(mixed(voice, voice), mixed(guitar, bass))));
  CHECK(tool("center in.wav out.wav --boost-db 0").is_clean());
  CHECK(bytes("out.wav").ends_with(bytes("in.wav").substr(1000)));
  CHECK(tool("center in.wav out.wav --remove --boost-db 3").says(2, "excludes"));
  CHECK(tool("center in.wav out.wav --width 0").says(2, "0.05 to 1"));
}

TEST_CASE_METHOD(Workspace, "--keep-mid applies to --bands and to --bass-mono") {
  const Audio<double> mono = related_noise<double>(2000, 1, 0, 0.3);
  save("in.wav", mono);
  CHECK(tool("width in.wav out.wav --bands 0,2 --keep-mid").is_clean());
  CHECK(same_values(load("out.wav"), mono));
  CHECK(tool("width in.wav out.wav --bands 0,2 --keep-mid --bass-mono 100").is_clean());
  CHECK(same_values(load("out.wav"), mono));
  CHECK(tool("width in.wav out.wav --width 1 --keep-mid").says(2, "--bass-mono or --bands"));
}

TEST_CASE_METHOD(Speech, "an inverted voice under louder music is a doubt, with its time",
                 "[recordings]") {
  const Audio<double> music =
      with_gains(offset_noise<double>(
                     0, 1, [](double hz) { return hz > 40 ? std::pow(hz, -1.5) : 0; }, 1, 16),
                 2, 2);
  const Audio<double> talk = Audio<double>(5 * second) + voice + Audio<double>(6 * second);
  CHECK(is("good", "", mixed(music, talk)));
  CHECK(is("doubtful", "inverted under the rest", mixed(music, with_gains(talk, 1, -1))));
  const std::string verdict = report_on("in.wav")["verdict"];
  CHECK(has(verdict, "between 0:05."));
  CHECK(has(verdict, " and 0:10."));
  CHECK(has(tool("analyze in.wav --html -").out, "<path id='position9'"));

  // Over bass alone, the voice is all that the channels share in its octaves.
  const Audio<double> bass = sine<double>(voice.size(), 60, 0.2, 0.2);
  CHECK(is("doubtful", "The channels cancel around", mixed(bass, with_gains(voice, 1, -1))));
  const std::string advice = report_on("in.wav")["verdict"];
  CHECK(has(advice, "under the rest"));
  CHECK(!has(advice, "--invert"));
  CHECK(!has(advice, "Narrow"));
  CHECK(has(tool("analyze in.wav --html -").out, "class='silent'><td>2 kHz"));
}

} // namespace
} // namespace test
