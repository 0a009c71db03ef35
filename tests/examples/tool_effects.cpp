// What each command does to the audio.

#include <stereofield/stereofield.hpp>

#include "workspace.hpp"

namespace test {
namespace {

/// Has noise in in.wav.
class WithNoise : public Workspace {
public:
  WithNoise() { save("in.wav", in); }

  /// What a command makes of it, without a warning.
  Audio<double> output(const std::string& command, const std::string& options) const {
    CHECK(tool(command + " in.wav out.wav " + options).is_clean());
    return load("out.wav");
  }

  const Audio<double> in = noise<double>(5000);
};

TEST_CASE_METHOD(WithNoise, "each command gives the library's output") {
  sf::Panner<double> panner{sf::PanLaw::sine_6db};
  panner.set_pan(-0.25);
  CHECK(same_bits(output("pan", "--pan -0.25"), processed(panner, in)));
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  panner.set_unity(sf::Unity::center);
  CHECK(same_bits(output("pan", "--pan -.25 --law sine-6db --unity center --mode per_channel"),
                  processed(panner, in)));
  CHECK(tool("pan in.wav out.wav --pan 1 --law linear").says(0, "no effect"));

  sf::StereoWidth<double> width;
  width.set_width(1.5);
  width.set_compensated(true);
  sf::BassMono<double> bass;
  bass.set_cutoff_hz(200);
  CHECK(same_bits(output("width", "--width 1.5 --compensate --bass-mono 200"),
                  processed(bass, processed(width, in))));
  CHECK(same_bits(output("width", "--bass-mono 120"), processed(sf::BassMono<double>{}, in)));

  sf::HaasWidener<double> haas;
  haas.set_delay_ms(9);
  haas.set_wet_gain(0.25);
  haas.set_side(sf::HaasSide::left);
  CHECK(same_bits(output("haas", "--delay-ms 9 --wet 0.25 --side left"), processed(haas, in)));

  sf::MonoSafeWidener<double> widener;
  widener.set_amount(0.75);
  CHECK(same_bits(output("widen", "--amount 0.75"), processed(widener, in)));

  Audio<double> coded = in;
  sf::MidSide<double>{}.encode(coded.view());
  CHECK(same_bits(output("encode", ""), coded));
  CHECK(same_bits(output("mono", "").right, coded.left));
  CHECK(open("out.wav").channels() == 1);
  CHECK(same_bits(output("decode", ""), processed(sf::StereoMatrix<double>{1, 1, 1, -1}, in)));
}

TEST_CASE_METHOD(Workspace,
                 "mono input works wherever it makes sense, and more than stereo is refused") {
  save("mono.wav", noise<double>(3000), wav(SF_FORMAT_DOUBLE), 1);
  const Audio<double> in = load("mono.wav");
  CHECK(tool("pan mono.wav out.wav --pan 0.5 --law linear").is_clean());
  CHECK(same_bits(load("out.wav"), processed(sf::StereoMatrix<double>{0.25, 0, 0, 0.75}, in)));
  CHECK(tool("widen mono.wav out.wav").is_clean());
  CHECK(same_bits(load("out.wav"), processed(sf::MonoSafeWidener<double>{}, in)));
  CHECK(tool("decode mono.wav out.wav").says(1, "mono.wav: has 1 channel"));
  save("six.wav", in, wav(SF_FORMAT_PCM_16), 6);
  CHECK(tool("mono six.wav out.wav").says(1, "six.wav: has 6 channels"));
}

TEST_CASE_METHOD(Workspace, "bad options are errors, not silent clamps") {
  save("in.wav", noise<double>(10));
  for (const std::string arguments :
       {"pan --pan 1.01", "pan --pan nan", "pan --pan 0,5", "pan --pan ''", "pan",
        "pan --pan 0 --law loud", "pan --pan 0 --breakpoints x", "width --width -1",
        "width --bass-mono 5", "rotate --degrees 181", "haas --delay-ms 31",
        "haas --delay-ms 5 --wet 2", "widen --amount inf", "mono --format pcm12"}) {
    CHECK(tool(arguments +
               (arguments.starts_with("pan") || arguments.starts_with("haas") ? " -- " : " ") +
               "in.wav out.wav")
              .says(2, "--"));
  }
  CHECK(files() == std::set<std::string>{"in.wav"});
  CHECK(tool("--help").out.find("Examples:") != std::string::npos);
  CHECK(tool("--version").out.starts_with("stereofield " STEREOFIELD_VERSION_STRING));
}

TEST_CASE_METHOD(Workspace, "breakpoint files drive width and rotation, and are checked") {
  const Audio<double> in = noise<double>(5000);
  save("in.wav", in);
  put("curve.txt", "0:-1\n0.05:3\n0.1:9");
  std::vector<double> values(in.size());
  sf::parse_breakpoints(bytes("curve.txt")).curve.render(values, 0, 48'000);
  Audio<double> expected(in.size());

  CHECK(tool("width in.wav out.wav --breakpoints curve.txt")
            .says(0, "curve.txt: has 3 values outside the range 0 to 2"));
  sf::StereoWidth<double>{}.process(in.view(), expected.view(), values);
  CHECK(same_bits(load("out.wav"), expected));
  CHECK(tool("rotate in.wav out.wav --breakpoints curve.txt").is_clean());
  sf::StereoRotator<double>{}.process(in.view(), expected.view(), values);
  CHECK(same_bits(load("out.wav"), expected));

  put("curve.txt", "1:0\n0:1");
  CHECK(tool("pan in.wav out.wav --breakpoints curve.txt").says(1, "curve.txt: line 2: "));
  CHECK(tool("pan in.wav out.wav --breakpoints /dev/zero").says(1, "64 MiB"));
  CHECK(run("yes | stereofield pan in.wav out.wav --breakpoints -").says(1, "64 MiB"));
}

constexpr const char* recordings = "/usr/share/sounds/freedesktop/stereo/";

TEST_CASE_METHOD(Workspace, "a swept mono recording keeps its power on every frame",
                 "[recordings]") {
  REQUIRE(run(std::string("ffmpeg -v error -i ") + recordings +
              "audio-channel-front-center.oga -ac 1 -c:a pcm_f32le in.wav")
              .is_clean());
  put("sweep.txt", "0:-1\n0.5:1\n1:-1\n");
  REQUIRE(tool("pan in.wav out.wav --breakpoints sweep.txt").is_clean());
  const Audio<double> in = load("in.wav");
  const Audio<double> out = load("out.wav");
  REQUIRE(out.size() == in.size());
  REQUIRE(in.size() > 50'000);
  WorstError error;
  for (std::size_t i = 0; i < in.size(); ++i) {
    error.add(in.left[i] == 0 ? 1 + power(out[i]) : 2 * power(out[i]) / power(in[i]), 1);
  }
  CHECK(error.value() <= epsilon<float>);
  CHECK(out[24'000] == sf::Frame{0.0, in.left[24'000]});
  CHECK(out[49'000] == sf::Frame{in.left[49'000], 0.0});
}

TEST_CASE_METHOD(Workspace, "recordings agree with FFmpeg's stereotools within 5e-7",
                 "[recordings]") {
  const std::string name = GENERATE(as<std::string>{}, "complete", "camera-shutter", "trash-empty");
  REQUIRE(run(std::string("ffmpeg -v error -i ") + recordings + name + ".oga -c:a pcm_f32le in.wav")
              .is_clean());
  REQUIRE_FALSE(same_bits(load("in.wav").left, load("in.wav").right));
  for (const auto& [ours, theirs] : {std::pair{"width in.wav ours.wav --width 1.6", "base=0.3"},
                                     {"rotate in.wav ours.wav --degrees 30", "phase=30"},
                                     {"pan in.wav ours.wav --pan -0.4", "balance_in=-0.4"}}) {
    REQUIRE(tool(ours).is_clean());
    REQUIRE(run(std::string("ffmpeg -v error -y -i in.wav -c:a pcm_f32le -af stereotools=") +
                theirs + " theirs.wav")
                .is_clean());
    REQUIRE(load("ours.wav").size() == load("theirs.wav").size());
    CHECK(worst_difference(load("ours.wav"), load("theirs.wav")) <= 5e-7L);
  }
}

TEST_CASE_METHOD(WithNoise, "pan places each channel, and the filters give the library's output") {
  sf::DualPanner<double> dual{sf::PanLaw::linear};
  dual.set_left_pan(-0.5);
  CHECK(same_bits(output("pan", "--left -0.5 --law linear"), processed(dual, in)));
  dual.set_law(sf::PanDepth{-2.5});
  dual.set_unity(sf::Unity::center);
  CHECK(
      same_bits(output("pan", "--left -0.5 --depth-db -2.5 --unity center"), processed(dual, in)));
  sf::Panner<double> deep{sf::PanDepth{-4.5}};
  deep.set_stereo_mode(sf::StereoMode::per_channel);
  deep.set_pan(0.25);
  CHECK(same_bits(output("pan", "--pan 0.25 --depth-db -4.5 --mode per_channel"),
                  processed(deep, in)));
  CHECK(tool("pan in.wav out.wav --pan 1 --depth-db -3").says(0, "no effect"));
  CHECK(tool("pan in.wav out.wav --pan 1 --depth-db 3").says(2, "-6.0206 to 0"));
  CHECK(tool("pan in.wav out.wav --pan 1 --depth-db -3 --law linear").says(2, "excludes"));
  CHECK(same_bits(output("pan", "--left 1 --right -1").left, in.right));

  sf::Crossfeed<double> crossfeed;
  CHECK(same_bits(output("crossfeed", ""), processed(sf::Crossfeed(crossfeed), in)));
  crossfeed.set_cutoff_hz(900);
  crossfeed.set_feed_db(6);
  crossfeed.set_keep_mid(true);
  CHECK(same_bits(output("crossfeed", "--cutoff-hz 900 --feed-db 6 --keep-mid"),
                  processed(crossfeed, in)));

  sf::MultibandWidth<double, 3> bands;
  bands.set_width(0, 0);
  bands.set_width(2, 1.5);
  bands.set_crossover_hz(0, 150);
  bands.set_crossover_hz(1, 3000);
  CHECK(same_bits(output("width", "--bands 0,1,1.5 --crossovers 150,3000"), processed(bands, in)));

  sf::BassMono<double> bass;
  bass.set_keep_mid(true);
  CHECK(same_bits(output("width", "--bass-mono 120 --keep-mid"), processed(bass, in)));

  for (const char* bad :
       {"pan in.wav x.wav --left 0 --pan 0", "pan in.wav x.wav --right 2",
        "width in.wav x.wav --bands 1", "width in.wav x.wav --bands 1,1,1,1,1,1,1",
        "width in.wav x.wav --bands 1,3", "width in.wav x.wav --bands 1,1 --crossovers 100,200",
        "width in.wav x.wav --bands 1,1,1 --crossovers 200,100",
        "width in.wav x.wav --width 1 --keep-mid", "crossfeed in.wav x.wav --feed-db 0",
        "route in.wav x.wav --invert up"}) {
    CHECK(tool(bad).says(2, "--"));
  }
  CHECK(!files().contains("x.wav"));
}

TEST_CASE_METHOD(WithNoise, "route copies exactly, in the order of its help") {
  const auto routes_as = [&](const std::string& options, sf::StereoMatrix<double> matrix) {
    return same_bits(output("route", options), processed(matrix, in));
  };
  CHECK(routes_as("", {1, 0, 0, 1}));
  CHECK(routes_as("--swap", {0, 1, 1, 0}));
  CHECK(routes_as("--invert left", {-1, 0, 0, 1}));
  CHECK(routes_as("--invert both", {-1, 0, 0, -1}));
  CHECK(routes_as("--take left", {1, 0, 1, 0}));
  CHECK(routes_as("--invert right --swap", {0, 1, -1, 0}));
  CHECK(routes_as("--take right --invert left", {0, -1, 0, 1}));

  REQUIRE(tool("route in.wav out.wav --offset-frames 7").is_clean());
  Audio<double> expected = in;
  expected.left.insert(expected.left.begin(), 7, 0);
  expected.left.resize(in.size());
  CHECK(same_bits(load("out.wav"), expected));
  CHECK(tool("route in.wav out.wav --offset-frames 5000").says(1, "4800 frames"));
}

TEST_CASE_METHOD(Workspace, "widen --phase is as long as its input, and in step with it") {
  for (const std::size_t frames : {1U, 100U, 240U, 70'001U}) {
    const Audio<double> in = noise<double>(frames, 1, 0.5);
    save("in.wav", in);
    REQUIRE(tool("widen in.wav out.wav --phase --amount 0").is_clean());
    CHECK(same_bits(load("out.wav"), in));

    REQUIRE(tool("widen in.wav out.wav --phase --amount 1").is_clean());
    const Audio<double> out = load("out.wav");
    REQUIRE(out.size() == frames);
    const sf::StereoMatrix<double> sum{1, 1, 1, 1};
    CHECK(worst_difference(processed(sum, out), processed(sum, in)) < 1e-12L);
    if (frames >= 100) {
      CHECK(worst_difference(out, in) > 0.1L);
    }
  }
}

} // namespace
} // namespace test
