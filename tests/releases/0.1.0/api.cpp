// Uses every public name of release 0.1.0, as a user's program would.

#include <array>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <stereofield/averaging.hpp>
#include <stereofield/band_meter.hpp>
#include <stereofield/bass_mono.hpp>
#include <stereofield/breakpoint_file.hpp>
#include <stereofield/breakpoints.hpp>
#include <stereofield/correlation_meter.hpp>
#include <stereofield/frame.hpp>
#include <stereofield/haas.hpp>
#include <stereofield/matrix.hpp>
#include <stereofield/mid_side.hpp>
#include <stereofield/mono_checker.hpp>
#include <stereofield/mono_safe_widener.hpp>
#include <stereofield/pan_law.hpp>
#include <stereofield/panner.hpp>
#include <stereofield/phase_log.hpp>
#include <stereofield/rotator.hpp>
#include <stereofield/simd.hpp>
#include <stereofield/stereofield.hpp>
#include <stereofield/version.hpp>
#include <stereofield/views.hpp>
#include <stereofield/width.hpp>

#pragma GCC diagnostic error "-Wswitch"

namespace {
namespace sf = stereofield;

// NOLINTBEGIN(misc-redundant-expression)
static_assert(STEREOFIELD_VERSION >= 100 && sizeof STEREOFIELD_VERSION_STRING >= 6 &&
              STEREOFIELD_VERSION == STEREOFIELD_VERSION_MAJOR * 10'000 +
                                         STEREOFIELD_VERSION_MINOR * 100 +
                                         STEREOFIELD_VERSION_PATCH);
// NOLINTEND(misc-redundant-expression)
static_assert(sf::StereoInput<sf::Planar<const float>, float> &&
              sf::StereoOutput<sf::Interleaved<double>, double> &&
              !sf::StereoOutput<sf::Planar<const float>, float> &&
              sf::BreakpointRange<std::vector<sf::Breakpoint>>);
static_assert(std::is_trivially_copyable_v<sf::Bands<float>> &&
              std::is_trivially_copyable_v<sf::Panner<float>> &&
              std::is_nothrow_default_constructible_v<sf::BassMono<float>>);
static_assert(noexcept(std::declval<sf::Panner<float>&>().prepare(1)) &&
              noexcept(std::declval<sf::BandMeter<float>&>().prepare(1)));

// clang-format off
const char* name(sf::PanLaw law) {
  switch (law) {
  case sf::PanLaw::linear: return "linear";
  case sf::PanLaw::constant_power: return "constant_power";
  case sf::PanLaw::constant_power_4_5db: return "constant_power_4_5db";
  case sf::PanLaw::constant_power_6db: return "constant_power_6db";
  case sf::PanLaw::sine_4_5db: return "sine_4_5db";
  case sf::PanLaw::sine_6db: return "sine_6db";
  case sf::PanLaw::square_root_3db: return "square_root_3db";
  case sf::PanLaw::square_root_4_5db: return "square_root_4_5db";
  case sf::PanLaw::balanced: return "balanced";
  }
  return "";
}
const char* name(sf::Unity unity) {
  switch (unity) { case sf::Unity::edge: return "edge"; case sf::Unity::center: return "center"; }
  return "";
}
const char* name(sf::StereoMode mode) {
  switch (mode) {
  case sf::StereoMode::balance: return "balance";
  case sf::StereoMode::web_audio: return "web_audio";
  case sf::StereoMode::per_channel: return "per_channel";
  }
  return "";
}
const char* name(sf::HaasSide side) {
  switch (side) { case sf::HaasSide::left: return "left"; case sf::HaasSide::right: return "right"; }
  return "";
}
const char* name(sf::MidSideScale scale) {
  switch (scale) {
  case sf::MidSideScale::half: return "half";
  case sf::MidSideScale::orthonormal: return "orthonormal";
  }
  return "";
}
const char* name(sf::Averaging mode) {
  switch (mode) {
  case sf::Averaging::window: return "window";
  case sf::Averaging::since_reset: return "since_reset";
  }
  return "";
}
const char* name(sf::Signal signal) {
  switch (signal) {
  case sf::Signal::silent: return "silent";
  case sf::Signal::left_only: return "left_only";
  case sf::Signal::right_only: return "right_only";
  case sf::Signal::both: return "both";
  }
  return "";
}
const char* name(sf::SegmentKind kind) {
  switch (kind) {
  case sf::SegmentKind::out_of_phase: return "out_of_phase";
  case sf::SegmentKind::mono: return "mono";
  case sf::SegmentKind::left_only: return "left_only";
  case sf::SegmentKind::right_only: return "right_only";
  }
  return "";
}
// clang-format on

template <class T>
class Program {
public:
  void run() {
    values();
    pan();
    shape();
    meter();
  }

private:
  static constexpr std::size_t frames = 1500;
  static constexpr double rounding = sizeof(T) == 4 ? 1e-6 : 1e-12;
  static constexpr double reading = sizeof(T) == 4 ? 1e-4 : 1e-9;
  static constexpr const char* exact = "=";

  template <class Tolerance, class... Values>
  static void print(const std::string& what, Tolerance tolerance, Values... found) {
    std::cout << what << (sizeof(T) == 4 ? ".float " : ".double ") << tolerance;
    ((std::cout << ' ' << found), ...) << '\n';
  }

  /// Fresh noise in steps of 2^-15.
  sf::Planar<T> noise() {
    std::uint32_t state = 1;
    const auto next = [&] {
      state = state * 1'664'525U + 1'013'904'223U;
      return static_cast<T>(static_cast<int>(state >> 17U) - 0x4000) / 0x8000;
    };
    for (std::size_t i = 0; i < frames; ++i) {
      left_[i] = next();
      right_[i] = next() + left_[i];
    }
    return {left_, right_};
  }

  template <class Tolerance = double>
  void show(const std::string& what, Tolerance tolerance = rounding) {
    print(what, tolerance, left_[0], right_[0], left_[99], right_[333], left_[700],
          right_[frames - 1]);
  }

  template <class Processor>
  void every_layout(const Processor& original, Processor& processor, const std::string& what) {
    std::vector<T> pairs(2 * frames);
    const sf::Planar<const T> in = noise();
    processor = original;
    const std::size_t done = processor.process(in, sf::Interleaved{pairs});
    processor.process(sf::Interleaved{pairs.data(), static_cast<int>(frames)});
    processor.process(sf::Interleaved<const T>{pairs},
                      sf::Planar{left_.data(), right_.data(), frames});
    const auto [left, right] = processor.process(sf::Frame{T{1}, T{0}});
    show(what + ".layouts", 4 * rounding);
    print(what + ".frame", 4 * rounding, left, right, done);
  }

  /// At rest, gliding, retargeted in mid-glide, and after a reset.
  template <class Processor, class Set>
  void life_cycle(Processor processor, const std::string& what, const Set& set) {
    processor.set_glide_ms(40);
    print(what + ".prepare", exact, processor.prepare(0), processor.prepare(44'100),
          processor.glide_ms());
    for (const int step : {3, 1, 4}) {
      set(processor, static_cast<T>(step) / 4);
      processor.process(noise());
      show(what + ".step" + std::to_string(step));
    }
    processor.reset();
    Processor copy;
    every_layout(processor, copy, what);
  }

  template <class Processor>
  void by_values(Processor processor, const std::string& what, T scale) {
    std::vector<T> settings(frames);
    sf::Breakpoints{{0, -scale}, {0.03, scale}}.render(settings, 0, 48'000);
    const sf::Planar<T> audio = noise();
    processor.process(audio, audio, settings);
    show(what + ".values");
    const auto [ll, lr, rl, rr] = processor.matrix();
    print(what + ".matrix", rounding, ll, lr, rl, rr);
  }

  void values() {
    using Matrix = sf::StereoMatrix<T>;
    const auto [left, right, count] = noise();
    const auto [samples, pairs] = sf::Interleaved{left_};
    print("views", exact, *left, *right, count, *samples, pairs, sf::Planar<T>{}.frames,
          sf::Frame<T>{1, 2} == sf::Frame<T>{1, 2});
    Matrix::swap().then(Matrix::invert_left()).then(Matrix::invert_both()).process(noise());
    show("routing", exact);
    print("matrices", exact, Matrix{} == Matrix::identity(), Matrix::invert_right().rr);
    Matrix copy;
    every_layout(sf::StereoMatrix{T{1} / 2, T{1} / 4, T{-1}, T{1} / 8}, copy, "matrix");
    for (const auto scale : {sf::MidSideScale::half, sf::MidSideScale::orthonormal}) {
      sf::MidSide<T> codec{scale};
      codec.set_scale(codec.scale());
      const sf::Planar<T> audio = noise();
      codec.encode(audio, audio);
      show(std::string("encode.") + name(scale));
      codec.decode(audio);
      codec.encode(audio);
      codec.decode(audio, audio);
      show(std::string("round_trip.") + name(scale));
      const auto [mid, side] = codec.encode(sf::Frame<T>{1, 3});
      print(std::string("codec.") + name(scale), rounding, mid, side,
            codec.decode(sf::MidSideFrame{mid, side}).right);
    }
  }

  void pan() {
    const sf::Panner<T> fresh;
    print("panner.defaults", exact, fresh.pan(), name(fresh.law()), name(fresh.unity()),
          name(fresh.stereo_mode()), fresh.glide_ms());
    for (int number = 0; number < 18; ++number) {
      sf::Panner<T> panner{static_cast<sf::PanLaw>(number / 2)};
      panner.set_unity(static_cast<sf::Unity>(number % 2));
      panner.set_glide_ms(20);
      const std::string what =
          std::string("pan.") + name(panner.law()) + "." + name(panner.unity());
      const auto [left, right] = sf::pan_gains(panner.law(), T{3} / 8, panner.unity());
      print(what + ".gains", rounding, left, right, sf::pan_gains<T>(panner.law(), 0).left,
            panner.process_mono(1).right);
      panner.set_pan(T{-3} / 4);
      panner.process_mono(left_, noise());
      show(what);
    }
    for (int mode = 0; mode < 3; ++mode) {
      sf::Panner<T> panner;
      panner.set_stereo_mode(static_cast<sf::StereoMode>(mode));
      const std::string what = std::string("pan.") + name(panner.stereo_mode());
      panner.set_crossfade_ms(0); // a new law acts at once, in mid-glide too
      life_cycle(panner, what, [](auto& p, T x) {
        p.set_pan(x - T{1} / 2);
        p.set_law(x < 1 ? sf::PanLaw::sine_6db : sf::PanLaw::linear);
      });
      by_values(panner, what, T{3} / 4);
    }
    sf::Panner<T> panner;
    panner.set_pan(9);
    panner.process_mono(left_, noise());
    show("pan.hard", exact);
    const std::vector<T> voice = right_;
    panner.mix_mono(voice, noise());
    show("pan.mix", exact);
    panner.process_mono(voice, noise(), voice);
    panner.mix_mono(voice, sf::Planar{left_, right_}, voice);
    show("pan.mix_values");
  }

  void shape() {
    sf::StereoWidth<T> width;
    width.process(noise());
    show("width.neutral", exact);
    print("width.defaults", exact, width.width(), width.compensated());
    width.set_crossfade_ms(0);
    life_cycle(width, "width", [](auto& w, T x) {
      w.set_width(2 * x);
      w.set_compensated(x < 1);
    });
    by_values(width, "width", T{3} / 2);

    sf::StereoRotator<T> rotator;
    rotator.set_degrees(90);
    rotator.process(noise());
    show("rotator.quarter", exact);
    rotator.set_radians(7);
    print("rotator.angle", 100 * rounding, rotator.degrees(), rotator.radians());
    life_cycle(rotator, "rotator", [](auto& r, T x) { r.set_degrees(440 * x - 270); });
    by_values(rotator, "rotator", 100);

    sf::HaasWidener<T> haas;
    print("haas.defaults", exact, haas.delay_ms(), haas.max_delay_ms(), haas.delay_frames(),
          haas.wet_gain(), name(haas.side()));
    life_cycle(haas, "haas", [](auto& h, T x) {
      h.set_delay_ms(4 * x);
      h.set_wet_gain(x);
      h.set_side(x < 1 ? sf::HaasSide::left : sf::HaasSide::right);
    });
    const bool prepared = haas.prepare(44'100, 2);
    print("haas.limit", exact, prepared, haas.delay_ms(), haas.delay_frames());

    print("filter.defaults", exact, sf::MonoSafeWidener<T>{}.amount(),
          sf::BassMono<T>{}.cutoff_hz());
    life_cycle(sf::MonoSafeWidener<T>{}, "widener", [](auto& w, T x) { w.set_amount(x); });
    life_cycle(sf::BassMono<T>{}, "bass", [](auto& b, T x) { b.set_cutoff_hz(400 * x); });
  }

  void meter() {
    sf::CorrelationMeter<T> meter;
    sf::MonoChecker<T> checker;
    sf::BandMeter<T> bands;
    sf::PhaseLog<T> log;
    print("meter.defaults", exact, meter.window_ms(), name(meter.averaging()), name(meter.signal()),
          checker.window_ms(), checker.threshold(), bands.window_ms(), name(bands.averaging()),
          log.min_duration_ms());
    const auto start = [](auto& each) {
      each.set_window_ms(10);
      each.reset();
      return each.prepare(32'000);
    };
    print("meter.prepare", exact, start(meter), start(checker), start(bands), log.prepare(8000),
          log.prepare(1));

    for (const auto mode : {sf::Averaging::window, sf::Averaging::since_reset}) {
      meter.set_averaging(mode);
      bands.set_averaging(mode);
      meter.process(noise());
      const T latest = meter.process(sf::Frame<T>{1, 0});
      print(std::string("meter.") + name(mode), reading, latest, meter.correlation(),
            meter.balance_db(), meter.mono_loss_db());
      bands.process(sf::Frame<T>{1, 0});
      const std::size_t done = bands.process(noise());
      const sf::Bands<T> all = bands.bands();
      const auto [hz, level, correlation, loss] = sf::Band<T>{all[5]};
      print(std::string("bands.") + name(mode), reading, hz, level, correlation, loss, done,
            all.size(), all.empty(), all.end() - all.begin(), all.front().center_hz,
            all.back().level_db);
    }

    checker.set_threshold(T{-1} / 2);
    const sf::Planar<T> audio = noise();
    sf::StereoMatrix<T>::invert_right().process(audio);
    checker.process(audio);
    checker.process(sf::Frame<T>{0, 0});
    const auto [correlation, warning, issues] = sf::MonoReport<T>{checker.process(audio, left_)};
    print("checker", reading, correlation, warning, issues, left_[7]);

    int count = 0;
    const auto note = [&](const sf::Segment& segment) {
      const auto [kind, first, length] = segment;
      print("segment" + std::to_string(count++), exact, name(kind), first, length,
            segment == sf::Segment{kind, first, length});
    };
    log.reset();
    log.set_min_duration_ms(100);
    for (const sf::StereoMatrix<T> mix :
         {sf::StereoMatrix<T>{1, 0, -1, 0}, {1, 0, 1, 0}, {1, 0, 0, 0}, {0, 0, 0, 1}}) {
      mix.process(noise());
      log.process(audio, note);
    }
    log.process(sf::Frame<T>{0, 1}, note);
    log.finish(note);
  }

  std::vector<T> left_ = std::vector<T>(frames);
  std::vector<T> right_ = std::vector<T>(frames);
};

/// Files of format version 1.
void breakpoints() {
  using namespace std::string_view_literals;
  const std::array files{"# seconds:value\n0:-1\n2:1\n4:-1\n"sv,
                         "\xEF\xBB\xBFTime;Pan\r\n\"0\";\"\xE2\x88\x92"
                         "0,5\"\r\n1,250;1;\r\n"sv,
                         "\xFF\xFE"
                         "0\0,\0.\0"
                         "5\0\n\0"
                         "3\0,\0"
                         "1\0"sv,
                         "My sweep\n\n0\t+1e-1 # start\r1\t0\r1\t5."sv,
                         "0 1\n2\xA0"
                         "3"sv,
                         "1:0\n0:1"sv,
                         "0,5,1"sv,
                         ""sv};
  for (std::size_t i = 0; i < files.size(); ++i) {
    const sf::ParsedBreakpoints parsed = sf::parse_breakpoints(files.at(i));
    const auto& [curve, error] = parsed;
    std::cout << "breakpoints" << i << " = " << parsed.ok() << ' '
              << error.substr(0, error.find(':'));
    for (const auto& [seconds, value] : curve.points()) {
      std::cout << ' ' << seconds << ':' << value;
    }
    std::array<float, 2> rendered{};
    std::cout << ' ' << curve.value_at(0.75) << ' '
              << curve.render(std::span<float>(rendered), 8, 8) << ' ' << rendered[1] << '\n';
  }
  const sf::Breakpoints sorted(std::vector<std::pair<int, float>>{{2, 1}, {1, 3}});
  std::cout << "breakpoints.misc = " << (sorted.points()[0] == sf::Breakpoint{1, 3}) << ' '
            << sf::Breakpoints{}.value_at(1) << ' ' << sf::max_breakpoint_file_bytes << ' '
            << !std::string_view(sf::simd_name()).empty() << '\n';
}

} // namespace

int main() {
  std::cout.precision(17);
  Program<float>{}.run();
  Program<double>{}.run();
  breakpoints();
}
