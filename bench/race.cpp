// The library's side of the race.

#include "race.hpp"

#include <span>
#include <string>

#include <stereofield/stereofield.hpp>

namespace bench {
namespace {
namespace sf = stereofield;

template <bool Interleaved>
auto view(float* left, float* right, std::size_t frames) {
  if constexpr (Interleaved) {
    return sf::Interleaved{left, frames};
  } else {
    return sf::Planar{left, right, frames};
  }
}

/// `call(object, setting, mono, in, out)` does one block.
template <class Object, class Call>
void add_row(const std::string& row, bool moves, const Object& start, Call call) {
  add_race("race_" + row + (moves ? "_moves" : ""), [=]<bool Interleaved>(const Buffers<float>& b) {
    return [&b, call, object = start, knob = Knob{moves}]() mutable {
      call(object, knob.next(), std::span<float>(b.values, b.frames),
           view<Interleaved>(b.in_left, b.in_right, b.frames),
           view<Interleaved>(b.out_left, b.out_right, b.frames));
    };
  });
}

template <class Processor>
Processor gliding(Processor processor) {
  processor.set_glide_ms(race_glide_ms);
  return processor;
}

const Cases cases([] {
  const auto pan = [](auto& panner, float knob, auto mono, auto, auto out) {
    panner.set_pan(knob);
    panner.process_mono(mono, out);
  };
  const auto panner = gliding(sf::Panner<float>{});
  for (const bool moves : {false, true}) {
    add_row("pan", moves, panner, pan);
    add_row("balance", moves, panner, [](auto& p, float knob, auto, auto in, auto out) {
      p.set_pan(knob);
      p.process(in, out);
    });
    add_row("dual_pan", moves, gliding(sf::DualPanner<float>{}),
            [](auto& dual, float knob, auto, auto in, auto out) {
              dual.set_left_pan(-knob);
              dual.set_right_pan(knob);
              dual.process(in, out);
            });
    add_row("width", moves, gliding(sf::StereoWidth<float>{}),
            [](auto& width, float knob, auto, auto in, auto out) {
              width.set_width(1 + knob);
              width.process(in, out);
            });
    add_row("rotation", moves, gliding(sf::StereoRotator<float>{}),
            [](auto& rotator, float knob, auto, auto in, auto out) {
              rotator.set_degrees(90 * knob);
              rotator.process(in, out);
            });
  }
  add_row("linear", true, gliding(sf::Panner<float>{sf::PanLaw::linear}), pan);
  add_row("4_5db", true, gliding(sf::Panner<float>{sf::PanLaw::constant_power_4_5db}), pan);
  add_row("gain", true, panner, [](auto& p, float knob, auto mono, auto, auto out) {
    p.set_gain(knob);
    p.process_mono(mono, out);
  });
  add_row("pan_and_gain", true, panner, [pan](auto& p, float knob, auto mono, auto in, auto out) {
    p.set_gain(knob);
    pan(p, knob, mono, in, out);
  });

  add_row("mid_side", false, sf::MidSide<float>{},
          [](auto& codec, float, auto, auto in, auto out) { codec.encode(in, out); });
  for (const bool moves : {false, true}) {
    add_row("haas", moves, gliding(sf::HaasWidener<float>{}),
            [](auto& haas, float knob, auto, auto in, auto out) {
              haas.set_wet_gain(knob);
              haas.process(in, out);
            });
  }
  add_row(
      "correlation", false, sf::CorrelationMeter<float>{},
      [](auto& meter, float, auto, auto in, auto) { benchmark::DoNotOptimize(meter.process(in)); });
  add_row("mono_check", false, sf::MonoChecker<float>{},
          [](auto& checker, float, auto mono, auto in, auto) {
            benchmark::DoNotOptimize(checker.process(in, mono).correlation);
          });
});

} // namespace
} // namespace bench
