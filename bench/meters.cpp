#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

constexpr auto measure =
    [](auto& meter, auto in, auto /*out*/, auto /*values*/)
        STEREOFIELD_INLINE_LAMBDA { benchmark::DoNotOptimize(meter.process(in)); };

constexpr auto log = [](auto& phase_log, auto in, auto /*out*/,
                        auto /*values*/) STEREOFIELD_INLINE_LAMBDA {
  phase_log.process(in, [](const sf::Segment& segment) { benchmark::DoNotOptimize(segment); });
};

template <std::floating_point T>
void add_meters() {
  add_layouts<T>("meter", sf::CorrelationMeter<T>{}, measure);
  add_layouts<T>("checker", sf::MonoChecker<T>{}, measure);
  add_layouts<T>("levels", sf::LevelMeter<T>{}, measure);
  add_planar<T>("checker_mono", "planar", usual_frames, sf::MonoChecker<T>{},
                [](auto& checker, auto in, auto out, auto) {
                  benchmark::DoNotOptimize(checker.process(in, {out.left, out.frames}));
                });
  add_layouts<T>("bands", sf::BandMeter<T>{}, measure);
  add_layouts<T>("phase_log", sf::PhaseLog<T>{}, log);
}

template <class Meter>
Meter without_dc() {
  Meter meter;
  meter.set_remove_dc(true);
  return meter;
}

/// The audio thread's side and the reader's, both on one thread.
void add_displays() {
  for (const std::string& level : levels()) {
    add<float>(
        "goniometer", "planar", usual_frames,
        [](const Buffers<float>& b) {
          return [&b, scope = std::make_shared<sf::Goniometer<float>>(),
                  points = std::vector<sf::ScopePoint<float>>(b.frames)]() mutable {
            scope->process(sf::Planar{b.in_left, b.in_right, b.frames});
            scope->read(points);
          };
        },
        1, level);
    add<float>(
        "snapshot", "planar", usual_frames,
        [](const Buffers<float>& /*b*/) {
          return [snapshot = std::make_shared<sf::Snapshot<sf::Bands<float>>>()] {
            snapshot->publish(snapshot->read());
          };
        },
        1, level);
  }
}

/// A minute of a tone, and a minute of silence after one block of it, in which state could go
/// subnormal.
template <class Object, class Call>
void add_minutes(const std::string& what, Call call) {
  constexpr std::size_t blocks = std::size_t{60} * 48'000 / usual_frames;
  for (const bool silence : {false, true}) {
    add<float>(
        what, silence ? "silence" : "tone", usual_frames,
        [=](const Buffers<float>& b) {
          for (std::size_t i = 0; i < b.frames; ++i) {
            b.in_left[i] = std::sin(0.0982F * static_cast<float>(i));
            b.in_right[i] = std::sin(0.0982F * static_cast<float>(i) + 1);
          }
          std::fill_n(b.values, b.frames, 0.0F);
          return [=, &b, object = Object{}]() mutable {
            const sf::Planar tone{b.in_left, b.in_right, b.frames};
            const sf::Planar zeros{b.values, b.values, b.frames};
            for (std::size_t block = 0; block < blocks; ++block) {
              call(object, silence && block > 0 ? zeros : tone,
                   sf::Planar{b.out_left, b.out_right, b.frames}, 0);
            }
          };
        },
        blocks);
  }
}

const Cases cases([] {
  add_meters<float>();
  add_meters<double>();
  add_levels("meter_dc", without_dc<sf::CorrelationMeter<float>>(), measure);
  add_levels("checker_dc", without_dc<sf::MonoChecker<float>>(), measure);
  add_levels("phase_log_dc", without_dc<sf::PhaseLog<float>>(), log);
  add_displays();
  add_minutes<sf::CorrelationMeter<float>>("meter", measure);
  add_minutes<sf::MonoChecker<float>>("checker", measure);
  add_minutes<sf::BandMeter<float>>("bands", measure);
  add_minutes<sf::BassMono<float>>("bass_mono", process);
  add_minutes<sf::MultibandWidth<float>>("multiband", process);
  add_minutes<sf::Crossfeed<float>>("crossfeed", process);
  add_minutes<sf::MonoSafeWidener<float>>("widener", process);
});

} // namespace
} // namespace bench
