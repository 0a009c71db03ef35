// All of the playground's audio, as a few C functions. The worklet calls them in WebAssembly, and a
// test calls the same ones in a native build.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

using Center = sf::CenterExtractor<float>;
using Phase = sf::PhaseWidener<float>;
using MonoSafe = sf::MonoSafeWidener<float>;
using Haas = sf::HaasWidener<float>;
using Width = sf::StereoWidth<float>;
using Bass = sf::BassMono<float>;
using Rotator = sf::StereoRotator<float>;
using Panner = sf::Panner<float>;
using Crossfeed = sf::Crossfeed<float>;
using Strip =
    sf::Chain<float, Center, Phase, MonoSafe, Haas, Width, Bass, Rotator, Panner, Crossfeed>;
/// The stages that only set a level or a place, and an idle widener for the same latency. What the
/// strip's mono sum lacks against this is lost by mono, and not by a gain.
using Reference = sf::Chain<float, Center, Phase, Rotator, Panner>;
using Scene = sf::VoiceMixer<float>;

using Levels = sf::LevelMeter<float>;
using Needle = sf::CorrelationMeter<float>;
using Bands = sf::BandMeter<float>;
using Positions = sf::PositionMeter<float>;
using Scope = sf::Goniometer<float>;

constexpr std::size_t block_frames = 128;
constexpr std::size_t voice_count = 4;
constexpr std::size_t most_points = 4096;
constexpr double glide_ms = 20;

struct Engine {
  struct Loop {
    std::vector<float> samples;
    std::size_t next = 0;
  };

  Panner fader; ///< fades the source in and out, for play, pause and seek
  Strip strip;
  Reference reference;
  float law = 0;
  float depth_db = 0;
  Scene scene{voice_count};
  Panner scene_fader;
  sf::Chain<float, Levels, Needle, Bands, Positions, Scope> meters;
  Bands reference_bands;                           ///< with the scene
  sf::Chain<float, Width, Panner, Levels> monitor; ///< mono, volume, and a watch for clipping

  std::array<Loop, voice_count> loops;
  std::array<float, 2 * block_frames> block{}; ///< the left channel, and then the right
  std::array<sf::ScopePoint<float>, most_points> points{};
  std::array<float, 2 * most_points> readings{};
};

std::unique_ptr<Engine> engine;

template <class Stage>
Stage& stage() {
  return engine->strip.get<Stage>();
}

/// Calls a setter of a stage in both the strip and the reference.
template <class Stage>
void set_both(void (Stage::*setter)(float) noexcept, float value) {
  (stage<Stage>().*setter)(value);
  (engine->reference.get<Stage>().*setter)(value);
}

/// Choice 0 is a balance and 1 is Web Audio's panner. Then come each `PanLaw`, in order, and this.
constexpr int any_depth = 3 + static_cast<int>(sf::PanLaw::balanced);

void set_law(float choice, float depth_db) {
  engine->law = choice;
  engine->depth_db = depth_db;
  const int index = static_cast<int>(choice);
  for (Panner* panner : {&stage<Panner>(), &engine->reference.get<Panner>()}) {
    panner->set_stereo_mode(static_cast<sf::StereoMode>(std::min(index, 2)));
    if (index == any_depth) { // in whole tenths, as the copied C++ has it
      panner->set_law(sf::PanDepth{std::rint(10 * static_cast<double>(depth_db)) / 10});
    } else if (index >= 2) {
      panner->set_law(static_cast<sf::PanLaw>(index - 2));
    }
  }
}

/// The scene has a bus of its own, so that one fader starts and pauses all of it.
void play_scene(sf::Planar<float> bus) {
  engine->scene.mix(bus, [](std::size_t voice, std::span<float> scratch) {
    Engine::Loop& loop = engine->loops.at(voice);
    for (float& sample : scratch) {
      sample = loop.samples[loop.next];
      loop.next = (loop.next + 1) % loop.samples.size();
    }
    return scratch;
  });
  engine->scene_fader.process(bus);
}

void measure_reference(sf::Planar<float> source, sf::Planar<float> scene) {
  std::array<float, block_frames> left{};
  std::array<float, block_frames> right{};
  const sf::Planar sum{left, right};
  engine->reference.process(source, sum);
  Panner{}.mix(scene, sum);
  engine->reference_bands.process(sum);
}

struct Setting {
  const char* name;
  sf::Range<float> range; ///< the library's own, where it has one
  void (*set)(float);
  float start = range.initial; ///< It leaves the sound alone.
};

constexpr sf::Range<float> off{0, 1, 0};

// clang-format off
constexpr std::array settings{
    Setting{"center", Center::center_gain_range, [](float x) { set_both(&Center::set_center_gain, x); }},
    Setting{"rest", Center::rest_gain_range, [](float x) { set_both(&Center::set_rest_gain, x); }, 1},
    Setting{"center_low", Center::low_hz_range, [](float x) { set_both(&Center::set_low_hz, x); }},
    Setting{"phase", Phase::amount_range, [](float x) { stage<Phase>().set_amount(x); }, 0},
    Setting{"mono_safe", MonoSafe::amount_range, [](float x) { stage<MonoSafe>().set_amount(x); }, 0},
    Setting{"haas", Haas::wet_gain_range, [](float x) { stage<Haas>().set_wet_gain(x); }, 0},
    Setting{"haas_delay", Haas::delay_ms_range, [](float x) { stage<Haas>().set_delay_ms(x); }},
    Setting{"width", Width::width_range, [](float x) { stage<Width>().set_width(x); }},
    Setting{"bass", off, [](float x) { stage<Bass>().set_enabled(x > 0); }},
    Setting{"bass_cutoff", Bass::cutoff_hz_range, [](float x) { stage<Bass>().set_cutoff_hz(x); }},
    Setting{"rotation", Rotator::degrees_range, [](float x) { set_both(&Rotator::set_degrees, x); }},
    Setting{"pan", Panner::pan_range, [](float x) { set_both(&Panner::set_pan, x); }},
    Setting{"law", {0, any_depth, 0}, [](float x) { set_law(x, engine->depth_db); }},
    Setting{"depth", {-6, 0, -2.5F}, [](float x) { set_law(engine->law, x); }},
    Setting{"crossfeed", off, [](float x) { stage<Crossfeed>().set_enabled(x > 0); }},
    Setting{"crossfeed_cutoff", Crossfeed::cutoff_hz_range, [](float x) { stage<Crossfeed>().set_cutoff_hz(x); }},
    Setting{"crossfeed_feed", Crossfeed::feed_db_range, [](float x) { stage<Crossfeed>().set_feed_db(x); }},
    Setting{"mix", Strip::mix_range, [](float x) { engine->strip.set_mix(x); engine->reference.set_mix(x); }},
    Setting{"bypass", off, [](float x) { engine->strip.set_enabled(x <= 0); engine->reference.set_enabled(x <= 0); }},
    Setting{"mono", off, [](float x) { engine->monitor.get<Width>().set_width(x > 0 ? 0 : 1); }},
    Setting{"volume", {-60, 0, -12}, [](float x) { engine->monitor.get<Panner>().set_gain(sf::gain_from_db(x)); }},
    Setting{"source", off, [](float x) { engine->fader.set_gain(x); }},
    Setting{"scene", off, [](float x) { engine->scene_fader.set_gain(x); }},
    Setting{"headphones", Scene::headphones_range, [](float x) { engine->scene.set_headphones(x); }},
};
// clang-format on

/// Puts some numbers into the readings from `count` on, and returns the new count.
std::size_t put(std::size_t count, std::initializer_list<float> values) {
  std::ranges::copy(values, engine->readings.begin() + static_cast<std::ptrdiff_t>(count));
  return count + values.size();
}

} // namespace

#ifdef __wasm__
// The standard library's own would report a failure through files, which a worklet does not have.
void* operator new(std::size_t size) {
  void* const memory = std::malloc(std::max<std::size_t>(size, 1));
  return memory != nullptr ? memory : (__builtin_trap(), nullptr);
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
#endif

// NOLINTBEGIN(misc-use-internal-linkage): these are the exports
#pragma GCC visibility push(default)
extern "C" {

std::size_t setting_count() {
  return settings.size();
}
const char* setting_name(std::size_t index) {
  return settings.at(index).name;
}
/// Points to three numbers: the low end, the high end, and the library's default.
const sf::Range<float>* setting_range(std::size_t index) {
  return &settings.at(index).range;
}
float setting_start(std::size_t index) {
  return settings.at(index).start;
}
void set(std::size_t index, float value) {
  settings.at(index).set(value);
}

/// Call this before any of those below, and before `set`. Returns false for a bad rate.
bool prepare(double sample_rate) {
  engine = std::make_unique<Engine>();
  stage<Crossfeed>().set_keep_mid(true);
  engine->reference.get<Phase>().set_amount(0);
  for (const Setting& setting : settings) {
    setting.set(setting.start);
  }
  engine->meters.get<Levels>().set_window_ms(100);
  engine->meters.get<Levels>().set_fall_db_per_second(30);
  engine->meters.get<Needle>().set_window_ms(150);
  engine->meters.get<Bands>().set_window_ms(200);
  engine->reference_bands.set_window_ms(engine->meters.get<Bands>().window_ms());
  engine->meters.get<Positions>().set_window_ms(150);
  engine->monitor.get<Levels>().set_fall_db_per_second(0);
  const auto prepare_all = [&](auto&... parts) {
    (parts.set_glide_ms(glide_ms), ...);
    return (parts.prepare(sample_rate) && ...);
  };
  const bool ready = prepare_all(engine->fader, engine->strip, engine->reference, engine->scene,
                                 engine->scene_fader, engine->meters, engine->monitor);
  return ready && engine->reference_bands.prepare(sample_rate);
}

/// Starts a voice of the scene, and returns where to write the samples of its loop.
float* start_voice(std::size_t voice, std::size_t frames) {
  Engine::Loop& loop =
      engine->loops.at(voice) = {std::vector<float>(std::max<std::size_t>(frames, 1))};
  engine->scene.start(voice);
  return loop.samples.data();
}

/// The listener is at the origin, and lengths are in meters.
void place_voice(std::size_t voice, float right, float ahead, bool is_heard) {
  const auto [pan, gain] = sf::pan_and_gain<float>({.right = right, .ahead = ahead}, {.radius = 2});
  engine->scene.set_pan(voice, pan);
  engine->scene.set_gain(voice, is_heard ? gain : 0);
}

/// The source's samples go here, and `process` replaces them with the output.
float* block() {
  return engine->block.data();
}

void process() {
  const sf::Planar audio{engine->block.data(), engine->block.data() + block_frames, block_frames};
  engine->fader.process(audio);
  std::array<float, block_frames> left{};
  std::array<float, block_frames> right{};
  const sf::Planar scene{left, right};
  play_scene(scene);
  measure_reference(audio, scene);
  engine->strip.process(audio);
  Panner{}.mix(scene, audio);
  engine->meters.process(audio);
  engine->monitor.process(audio);
}

/// Each of the calls below fills this, and returns the count of numbers.
const float* readings() {
  return engine->readings.data();
}

/// The RMS and the peak of left, right, mid and side, the correlation, and the output's highest
/// peak since the last call.
std::size_t read_levels() {
  const auto [left, right, mid, side] = engine->meters.get<Levels>().levels();
  const sf::Levels<float> output = engine->monitor.get<Levels>().levels();
  engine->monitor.get<Levels>().reset();
  return put(0, {left.rms_db, left.peak_db, right.rms_db, right.peak_db, mid.rms_db, mid.peak_db,
                 side.rms_db, side.peak_db, engine->meters.get<Needle>().correlation(),
                 std::max(output.left.peak_db, output.right.peak_db)});
}

/// For each octave: its center, the reference's level, and how far the output's mono sum is below
/// that.
std::size_t read_bands() {
  const sf::Bands<float> reference = engine->reference_bands.bands();
  const sf::Bands<float> output = engine->meters.get<Bands>().bands();
  std::size_t count = 0;
  for (std::size_t n = 0; n < reference.size(); ++n) {
    const float mono_db = output[n].level_db - output[n].mono_loss_db;
    count = put(count,
                {reference[n].center_hz, reference[n].level_db, reference[n].level_db - mono_db});
  }
  return count;
}

/// The count of columns, and then the level of each cell, a band at a time from the lowest.
std::size_t read_map() {
  using Map = sf::PositionMap<float>;
  const Map map = engine->meters.get<Positions>().map();
  std::size_t count = put(0, {Map::columns});
  for (std::size_t cell = 0; cell < Map::bands * Map::columns; ++cell) {
    count = put(count, {sf::db_from_gain(map.power(cell / Map::columns, cell % Map::columns)) / 2});
  }
  return count;
}

/// The x and the y of each frame since the last call.
std::size_t read_points() {
  std::size_t count = 0;
  for (const auto [x, y] :
       std::span(engine->points).first(engine->meters.get<Scope>().read(engine->points))) {
    count = put(count, {x, y});
  }
  return count;
}
}
#pragma GCC visibility pop
// NOLINTEND(misc-use-internal-linkage)
