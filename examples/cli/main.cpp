// The command line: options, help and exit statuses.

#include <algorithm>
#include <csignal>
#include <exception>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>

#include <stereofield/stereofield.hpp>

#include "analysis/repair.hpp"
#include "audio/io/file.hpp"
#include "audio/metadata/id3.hpp"
#include "commands/analyze.hpp"
#include "commands/effects.hpp"
#include "commands/options.hpp"
#include "messages.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

constexpr const char* examples = R"(Examples:
  stereofield pan voice.wav out.wav --pan -0.5
  stereofield pan voice.wav out.wav --breakpoints sweep.txt
  stereofield width mix.flac mix.flac --width 1.4 --bass-mono 120
  stereofield widen synth.wav wide.wav --amount 0.7 --format pcm16 --dither
  stereofield center song.flac karaoke.flac --remove --strength 2 --low-hz 150
  stereofield analyze mix.wav --check --html report.html
  stereofield fix tape.wav fixed.wav
  sox mix.ogg -t wav - | stereofield rotate - - --degrees 10 > out.wav

Exit status: 0 done, 1 failed, 2 bad usage, 3 --check or --strict failed a file.)";

CLI::App* add_effect(CLI::App& app, const char* name, const char* help, EffectOptions& options,
                     void (*run)(const EffectOptions&)) {
  CLI::App* const command = app.add_subcommand(name, help);
  command->add_option("IN", options.in.path, "Audio file to read, or - for standard input")
      ->required();
  command
      ->add_option("OUT", options.out, "File to write, which may be IN, or - for standard output")
      ->required();
  add_channels(command, options.in.channels);
  add_choice(command, "--format", options.format.sample_format, sample_formats(),
             "Sample format (default: the input's)");
  add_choice(command, "--container", options.format.container, containers(),
             "Container (default: from OUT's extension, or wav for -)");
  add_number(command, "--bitrate", options.format.kbit_per_second, {6, 512},
             "kbit/s of lossy output (default: the input's, or a high one)");
  command->add_flag("--dither", options.format.dither, "Add triangular dither to integer output");
  command->add_flag("--force", options.force, "Replace IN even if audio is lost");
  command->callback([&options, run] { run(options); });
  return command;
}

/// A fixed value or a curve. One of them is needed, unless one of `alternatives` is given.
std::vector<CLI::Option*> add_setting(CLI::App* command, const std::string& name,
                                      EffectOptions& options, Limits limits,
                                      const std::string& help,
                                      const std::vector<const CLI::Option*>& alternatives = {}) {
  CLI::Option* const value = add_number(command, name, options.setting, limits, help);
  CLI::Option* const curve = command
                                 ->add_option("--breakpoints", options.breakpoints,
                                              "Follow a text file with one seconds:value a line")
                                 ->type_name("FILE")
                                 ->excludes(value);
  command->parse_complete_callback([&options, name, alternatives] {
    if (!options.setting && !options.breakpoints &&
        std::ranges::all_of(alternatives, &CLI::Option::empty)) {
      throw CLI::RequiredError(name + " or --breakpoints");
    }
  });
  return {value, curve};
}

void check_bands(const EffectOptions& options) {
  const std::vector<double>& crossovers = options.crossovers_hz;
  if (options.keep_mid && !options.bass_mono_hz && options.band_widths.empty()) {
    throw CLI::ValidationError("--keep-mid", "requires --bass-mono or --bands");
  }
  if (options.band_widths.size() == 1 || options.band_widths.size() > 6) {
    throw CLI::ValidationError("--bands", "takes 2 to 6 widths");
  }
  if (!crossovers.empty() && (crossovers.size() + 1 != options.band_widths.size() ||
                              !std::ranges::is_sorted(crossovers))) {
    throw CLI::ValidationError(
        "--crossovers", "takes one frequency fewer than --bands has widths, from low to high");
  }
}

void add_pan(CLI::App& app, EffectOptions& options) {
  using Law = sf::PanLaw;
  CLI::App* const pan =
      add_effect(app, "pan", "Place mono input, or shift stereo input", options, run_pan);
  CLI::Option* const left = add_number(pan, "--left", options.left_pan, pan_limits,
                                       "Where the left channel goes (default: -1)");
  CLI::Option* const right = add_number(pan, "--right", options.right_pan, pan_limits,
                                        "Where the right channel goes (default: 1)");
  std::vector<CLI::Option*> single =
      add_setting(pan, "--pan", options, pan_limits, "Left to right", {left, right});
  CLI::Option* const law =
      add_choice<std::optional<Law>, Law>(pan, "--law", options.law,
                                          {{"linear", Law::linear},
                                           {"constant_power", Law::constant_power},
                                           {"constant_power_4_5db", Law::constant_power_4_5db},
                                           {"constant_power_6db", Law::constant_power_6db},
                                           {"sine_4_5db", Law::sine_4_5db},
                                           {"sine_6db", Law::sine_6db},
                                           {"square_root_3db", Law::square_root_3db},
                                           {"square_root_4_5db", Law::square_root_4_5db},
                                           {"balanced", Law::balanced}},
                                          "Pan law (default: constant_power)");
  add_number(pan, "--depth-db", options.depth_db, depth_limits, "A law by its level at the center")
      ->excludes(law);
  add_choice(
      pan, "--unity", options.unity,
      std::map<std::string, sf::Unity>{{"edge", sf::Unity::edge}, {"center", sf::Unity::center}},
      "Where the gain is 1 (default: edge)");
  single.push_back(add_choice(
      pan, "--mode", options.mode,
      std::map<std::string, sf::StereoMode>{{"balance", sf::StereoMode::balance},
                                            {"web_audio", sf::StereoMode::web_audio},
                                            {"per_channel", sf::StereoMode::per_channel}},
      "For stereo input (default: balance)"));
  for (CLI::Option* const option : single) {
    option->excludes(left)->excludes(right);
  }
}

void add_width(CLI::App& app, EffectOptions& options) {
  CLI::App* const width = add_effect(app, "width", "Narrow or widen stereo input", options,
                                     [](const EffectOptions& chosen) {
                                       check_bands(chosen);
                                       run_width(chosen);
                                     });
  CLI::Option* const bass = add_number(width, "--bass-mono", options.bass_mono_hz,
                                       limits_of(sf::BassMono<double>::cutoff_hz_range),
                                       "Center everything below this many Hz");
  width->add_flag("--keep-mid", options.keep_mid,
                  "Leave the mid untouched by --bass-mono and --bands");
  CLI::Option* const bands = add_numbers(width, "--bands", options.band_widths, width_limits,
                                         "A width for each of 2 to 6 bands, lowest first");
  add_numbers(width, "--crossovers", options.crossovers_hz,
              limits_of(sf::MultibandWidth<double>::crossover_hz_range),
              "Hz between the bands (default for four: 100,750,5000)")
      ->needs(bands);
  add_setting(width, "--width", options, width_limits, "0 is mono, 1 unchanged", {bass, bands});
  width->add_flag("--compensate", options.compensate, "Hold the power of uncorrelated input");
}

void add_center(CLI::App& app, EffectOptions& options) {
  using Extractor = sf::CenterExtractor<double>;
  CLI::App* const center = add_effect(
      app, "center", "Keep, remove or boost what sits at one pan position", options, run_center);
  CLI::Option* const remove =
      center->add_flag("--remove", options.remove, "Keep the rest instead, as for karaoke");
  add_number(center, "--boost-db", options.boost_db, {-120, 12},
             "Keep both, with this gain on the center")
      ->excludes(remove);
  add_number(center, "--pan", options.setting, pan_limits, "The position (default: 0)");
  add_number(center, "--width", options.center_width, limits_of(Extractor::width_range),
             "How far from it a source still counts (default: 0.2)");
  add_number(center, "--strength", options.strength, limits_of(Extractor::strength_range),
             "How firmly the rest is kept out (default: 8; try 2 with --remove)");
  add_number(center, "--low-hz", options.low_hz, limits_of(Extractor::low_hz_range),
             "Below this, all is rest (default: 0)");
}

void add_repairs(CLI::App& app, EffectOptions& options) {
  using Matrices = std::map<std::string, sf::StereoMatrix<double>>;
  CLI::App* const route =
      add_effect(app, "route", "Align, take, swap, invert and trim channels, in that order",
                 options, [](const EffectOptions& chosen) {
                   if (!chosen.gains_db.empty() && chosen.gains_db.size() != 2) {
                     throw CLI::ValidationError("--gain-db", "takes two gains, such as 0,3.5");
                   }
                   check_range(chosen.range);
                   run_route(chosen);
                 });
  add_number(route, "--offset-frames", options.offset_frames, {-153'600, 153'600},
             "How late the right channel is, up to 100 ms; the early one is delayed");
  add_choice(route, "--take", options.taken,
             Matrices{{"left", take(left_side)}, {"right", take(right_side)}},
             "The channel to put on both");
  route->add_flag("--swap", options.swap, "Exchange the channels");
  add_choice(route, "--invert", options.invert,
             Matrices{{"left", sf::StereoMatrix<double>::invert_left()},
                      {"right", sf::StereoMatrix<double>::invert_right()},
                      {"both", sf::StereoMatrix<double>::invert_both()}},
             "The output channel to negate");
  add_numbers(route, "--gain-db", options.gains_db, {-120, 60},
              "Gains of the left and right output")
      ->type_name("L,R");
  add_range(route, options.range, "Change the audio");

  add_effect(app, "fix", "Undo an inverted, late or dead channel that the analysis is sure of",
             options, run_fix);
}

void add_effects(CLI::App& app, EffectOptions& options) {
  add_pan(app, options);
  add_width(app, options);
  add_center(app, options);

  add_setting(add_effect(app, "rotate", "Turn the stereo image", options, run_rotate), "--degrees",
              options, degree_limits, "45 moves the center hard right");

  CLI::App* const haas =
      add_effect(app, "haas", "Widen by delaying one channel", options, run_haas);
  add_number(haas, "--delay-ms", options.setting,
             limits_of(sf::HaasWidener<double>::delay_ms_range), "Delay")
      ->required();
  add_number(haas, "--wet", options.wet, limits_of(sf::HaasWidener<double>::wet_gain_range),
             "Share of the delayed copy (default: 0.5)");
  add_choice(haas, "--side", options.side,
             std::map<std::string, sf::HaasSide>{{"left", sf::HaasSide::left},
                                                 {"right", sf::HaasSide::right}},
             "Delayed channel (default: right)");

  CLI::App* const widen =
      add_effect(app, "widen", "Widen, mono input too, and keep the mono sum", options, run_widen);
  add_number(widen, "--amount", options.setting,
             limits_of(sf::MonoSafeWidener<double>::amount_range), "0 is unchanged (default: 0.5)");
  widen->add_flag("--phase", options.phase,
                  "By phase alone, so that no note is louder on one side");

  CLI::App* const crossfeed =
      add_effect(app, "crossfeed", "Blend the channels for headphones", options, run_crossfeed);
  add_number(crossfeed, "--cutoff-hz", options.cutoff_hz,
             limits_of(sf::Crossfeed<double>::cutoff_hz_range),
             "Of what crosses over (default: 700)");
  add_number(crossfeed, "--feed-db", options.setting,
             limits_of(sf::Crossfeed<double>::feed_db_range),
             "More is less crossfeed (default: 4.5)");
  crossfeed->add_flag("--keep-mid", options.keep_mid, "Leave mono sound untouched");

  add_effect(app, "encode", "Left/right to mid/side", options, run_encode);
  add_effect(app, "decode", "Mid/side to left/right", options, run_decode);
  add_effect(app, "mono", "Mix down to one channel, (L + R) / 2", options, run_mono);
}

int run(int argc, char** argv) {
  CLI::App app("Pans, widens and checks the stereo field of audio files.", "stereofield");
  app.set_version_flag("--version", "stereofield " STEREOFIELD_VERSION_STRING " (SIMD: " +
                                        std::string(sf::simd_name()) + ")");
  app.require_subcommand(0, 1);

  EffectOptions effect;
  add_effects(app, effect);
  add_repairs(app, effect);

  Status status = success;
  AnalyzeOptions analysis;
  CLI::App* const command = app.add_subcommand("analyze", "Tell whether a file will survive mono");
  command->add_option("IN", analysis.in, "Audio files to read, or - for standard input")
      ->required();
  add_channels(command, analysis.channels);
  add_range(command, analysis.range, "Judge");
  command->add_flag("--json", analysis.json, "Print JSON instead of text");
  command->add_flag("--check", analysis.check, "Exit with 3 if a file is faulty");
  command->add_flag("--strict", analysis.strict, "Exit with 3 if a file is faulty or doubtful");
  command->add_option("--html", analysis.html, "Also write a page with pictures")
      ->type_name("FILE");
  command->callback([&] {
    if (analysis.html && analysis.in.size() > 1) {
      throw CLI::ValidationError("--html", "takes one audio file");
    }
    check_range(analysis.range);
    status = run_analyze(analysis);
  });
  app.footer(examples);

  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      throw CLI::RequiredError("A command");
    }
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    print_error(std::string(error.what()) + " (see --help)");
    return bad_usage;
  }
  return status;
}

} // namespace
} // namespace cli

int main(int argc, char** argv) {
  try {
    cli::occupy_standard_descriptors();
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN)); // a file size limit becomes a write error
    cli::configure_taglib();
    return cli::run(argc, argv);
  } catch (const std::exception& error) {
    cli::print_error(error.what());
    return cli::failure;
  }
}
