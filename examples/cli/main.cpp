// The command line: options, help and exit statuses.

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <map>
#include <optional>
#include <sstream>
#include <string>

#include <CLI/CLI.hpp>

#include <stereofield/simd.hpp>
#include <stereofield/version.hpp>

#include "audio/io/file.hpp"
#include "commands/analyze.hpp"
#include "commands/effects.hpp"
#include "messages.hpp"

namespace cli {
namespace {
namespace sf = stereofield;

constexpr const char* examples = R"(Examples:
  stereofield pan voice.wav out.wav --pan -0.5
  stereofield pan voice.wav out.wav --breakpoints sweep.txt
  stereofield width mix.flac mix.flac --width 1.4 --bass-mono 120
  stereofield widen synth.wav wide.wav --amount 0.7 --format pcm16 --dither
  stereofield analyze mix.wav --check --html report.html
  sox mix.ogg -t wav - | stereofield rotate - - --degrees 10 > out.wav

Exit status: 0 done, 1 failed, 2 bad usage, 3 --check found a fault.)";

/// Not `CLI::Range`, which lets NaN through.
template <class Value>
CLI::Option* add_number(CLI::App* command, const std::string& name, Value& value, Limits limits,
                        const std::string& help) {
  std::ostringstream range;
  range << limits.low << " to " << limits.high;
  const auto store = [name, &value, limits, range = range.str()](const std::string& text) {
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0' || !(number >= limits.low && number <= limits.high)) {
      throw CLI::ValidationError(name, "\"" + text + "\" is not a number in the range " + range);
    }
    value = number;
  };
  return command->add_option_function<std::string>(name, store, help)->type_name(range.str());
}

/// A hyphen in the user's word may stand for an underscore.
template <class Value, class Choice>
void add_choice(CLI::App* command, const std::string& name, Value& value,
                const std::map<std::string, Choice>& choices, const std::string& help) {
  std::string words;
  for (const auto& choice : choices) {
    words += (words.empty() ? "" : ", ") + choice.first;
  }
  const auto store = [name, &value, choices, words](const std::string& text) {
    std::string word = text;
    std::ranges::replace(word, '-', '_');
    if (!choices.contains(word)) {
      throw CLI::ValidationError(name, "\"" + text + "\" is not one of " + words);
    }
    value = choices.at(word);
  };
  command->add_option_function<std::string>(name, store, help + "\nOne of " + words)
      ->type_name("NAME");
}

CLI::App* add_effect(CLI::App& app, const char* name, const char* help, EffectOptions& options,
                     void (*run)(const EffectOptions&)) {
  CLI::App* const command = app.add_subcommand(name, help);
  command->add_option("IN", options.in, "Audio file to read, or - for standard input")->required();
  command
      ->add_option("OUT", options.out, "File to write, which may be IN, or - for standard output")
      ->required();
  add_choice(command, "--format", options.format.sample_format, sample_formats(),
             "Sample format (default: the input's)");
  add_choice(command, "--container", options.format.container, containers(),
             "Container (default: from OUT's extension, or wav for -)");
  add_number(command, "--bitrate", options.format.kbit_per_second, {6, 512},
             "kbit/s of lossy output (default: the input's, or a high one)");
  command->add_flag("--dither", options.format.dither, "Add triangular dither to integer output");
  command->callback([&options, run] { run(options); });
  return command;
}

/// A fixed value or a curve. One of them is needed, unless `alternative` is given.
void add_setting(CLI::App* command, const std::string& name, EffectOptions& options, Limits limits,
                 const std::string& help, const CLI::Option* alternative = nullptr) {
  CLI::Option* const value = add_number(command, name, options.setting, limits, help);
  command
      ->add_option("--breakpoints", options.breakpoints,
                   "Follow a text file with one seconds:value a line")
      ->type_name("FILE")
      ->excludes(value);
  command->parse_complete_callback([&options, name, alternative] {
    if (!options.setting && !options.breakpoints &&
        (alternative == nullptr || alternative->empty())) {
      throw CLI::RequiredError(name + " or --breakpoints");
    }
  });
}

void add_effects(CLI::App& app, EffectOptions& options) {
  using Law = sf::PanLaw;
  CLI::App* const pan =
      add_effect(app, "pan", "Place mono input, or shift stereo input", options, run_pan);
  add_setting(pan, "--pan", options, pan_limits, "Left to right");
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
  add_choice(
      pan, "--unity", options.unity,
      std::map<std::string, sf::Unity>{{"edge", sf::Unity::edge}, {"center", sf::Unity::center}},
      "Where the gain is 1 (default: edge)");
  add_choice(pan, "--mode", options.mode,
             std::map<std::string, sf::StereoMode>{{"balance", sf::StereoMode::balance},
                                                   {"web_audio", sf::StereoMode::web_audio},
                                                   {"per_channel", sf::StereoMode::per_channel}},
             "For stereo input (default: balance)");

  CLI::App* const width =
      add_effect(app, "width", "Narrow or widen stereo input", options, run_width);
  const CLI::Option* const bass = add_number(width, "--bass-mono", options.bass_mono_hz, {20, 500},
                                             "Center everything below this many Hz");
  add_setting(width, "--width", options, width_limits, "0 is mono, 1 unchanged", bass);
  width->add_flag("--compensate", options.compensate, "Hold the power of uncorrelated input");

  add_setting(add_effect(app, "rotate", "Turn the stereo image", options, run_rotate), "--degrees",
              options, degree_limits, "45 moves the center hard right");

  CLI::App* const haas =
      add_effect(app, "haas", "Widen by delaying one channel", options, run_haas);
  add_number(haas, "--delay-ms", options.setting, {0.1, 30}, "Delay")->required();
  add_number(haas, "--wet", options.wet, {0, 1}, "Share of the delayed copy (default: 0.5)");
  add_choice(haas, "--side", options.side,
             std::map<std::string, sf::HaasSide>{{"left", sf::HaasSide::left},
                                                 {"right", sf::HaasSide::right}},
             "Delayed channel (default: right)");

  add_number(
      add_effect(app, "widen", "Widen, mono input too, and keep the mono sum", options, run_widen),
      "--amount", options.setting, {0, 1}, "0 is unchanged (default: 0.5)");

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

  Status status = success;
  AnalyzeOptions analysis;
  CLI::App* const command = app.add_subcommand("analyze", "Tell whether a file will survive mono");
  command->add_option("IN", analysis.in, "Audio file to read, or - for standard input")->required();
  command->add_flag("--json", analysis.json, "Print JSON instead of text");
  command->add_flag("--check", analysis.check,
                    "Exit with 3 for an out-of-phase segment or a dead channel");
  command->add_option("--html", analysis.html, "Also write a page with pictures")
      ->type_name("FILE");
  command->callback([&] { status = run_analyze(analysis); });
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
    return cli::run(argc, argv);
  } catch (const std::exception& error) {
    cli::print_error(error.what());
    return cli::failure;
  }
}
