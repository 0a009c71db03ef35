// The library's side.

#include <span>

#include <stereofield/stereofield.hpp>

#include "rows.hpp"

namespace bench::calls {
namespace {
namespace sf = stereofield;

using Panner = sf::Panner<float>;
using Width = sf::StereoWidth<float>;

template <class T>
sf::Planar<const T> in(const Block<T>& block) {
  return {block.in_left, block.in_right, block.frames};
}
template <class T>
sf::Planar<T> out(const Block<T>& block) {
  return {block.out_left, block.out_right, block.frames};
}
template <class T>
std::span<const T> mono(const Block<T>& block) {
  return {block.mono, static_cast<std::size_t>(block.frames)};
}

template <class Processor>
Processor gliding(Processor processor, double ms = race_glide_ms) {
  processor.set_glide_ms(ms);
  return processor;
}

Runner pan(bool moves, sf::PanLaw law) {
  return runner(moves, gliding(Panner{law}), [](Panner& panner, float knob, const auto& block) {
    panner.set_pan(knob);
    panner.process_mono(mono(block), out(block));
  });
}

Runner stereo_pan(sf::PanLaw law, sf::StereoMode mode) {
  Panner start = gliding(Panner{law});
  start.set_unity(sf::Unity::center);
  start.set_stereo_mode(mode);
  return runner(true, start, [](Panner& panner, float knob, const auto& block) {
    panner.set_pan(knob);
    panner.process(in(block), out(block));
  });
}

template <class T>
Runner voice(bool moves, sf::PanLaw law) {
  return runner<T>(moves, gliding(sf::Panner<T>{law}), [](auto& panner, T knob, const auto& block) {
    panner.set_pan(knob);
    panner.set_gain(knob);
    panner.mix_mono(mono(block), out(block));
  });
}

Runner width(bool moves, bool compensated) {
  Width start = gliding(Width{});
  start.set_compensated(compensated);
  return runner(moves, start, [](Width& processor, float knob, const auto& block) {
    processor.set_width(1 + knob);
    processor.process(in(block), out(block));
  });
}

Runner strip(bool moves, float mix) {
  auto start = gliding(sf::Chain<float, Width, Panner>{});
  start.set_mix(mix);
  return runner(moves, start, [](auto& chain, float knob, const auto& block) {
    chain.template get<Width>().set_width(1 + knob);
    chain.template get<Panner>().set_pan(knob);
    chain.process(in(block), out(block));
  });
}

Runner bass_mono(bool moves) {
  return runner(moves, gliding(sf::BassMono<float>{}),
                [](auto& bass, float knob, const auto& block) {
                  bass.set_cutoff_hz(400 * knob);
                  bass.process(in(block), out(block));
                });
}

Runner pan_by_frames(double glide_ms) {
  return by_frames(gliding(Panner{}, glide_ms),
                   [](Panner& panner, float sample, float, float control) {
                     panner.set_pan(control);
                     return panner.process_mono(sample);
                   });
}

} // namespace

Rows library_rows() {
  using sf::PanLaw, sf::StereoMode;
  const auto rotate = [](auto& rotator, float knob, const auto& block) {
    rotator.set_degrees(90 * knob);
    rotator.process(in(block), out(block));
  };
  const auto pan_values = [](Panner& panner, float, const auto& block) {
    panner.process_mono({block.in_left, mono(block).size()}, out(block), mono(block));
  };
  const auto width_values = [](Width& processor, float, const auto& block) {
    processor.process(in(block), out(block), mono(block));
  };
  const auto curve = [](const sf::Breakpoints& points, float, const auto& block) {
    points.render(std::span{block.out_left, mono(block).size()}, 1000, 48'000);
  };
  const auto width_frame = [](Width& processor, float left, float right, float control) {
    processor.set_width(1 + control);
    return processor.process(sf::Frame{left, right});
  };
  return {
      {"pan", pan(false, PanLaw::constant_power)},
      {"pan_moves", pan(true, PanLaw::constant_power)},
      {"sine_4_5db_moves", pan(true, PanLaw::sine_4_5db)},
      {"sine_6db_moves", pan(true, PanLaw::sine_6db)},
      {"square_root_moves", pan(true, PanLaw::square_root_3db)},
      {"juce_moves", stereo_pan(PanLaw::balanced, StereoMode::per_channel)},
      {"center_unity_moves", stereo_pan(PanLaw::constant_power, StereoMode::per_channel)},
      {"web_audio_moves", stereo_pan(PanLaw::constant_power, StereoMode::web_audio)},
      {"voice", voice<float>(false, PanLaw::constant_power)},
      {"voice_moves", voice<float>(true, PanLaw::constant_power)},
      {"double_voice_moves", voice<double>(true, PanLaw::constant_power)},
      {"double_sine_4_5db_moves", voice<double>(true, PanLaw::sine_4_5db)},
      {"width", width(false, false)},
      {"width_moves", width(true, false)},
      {"compensated_width_moves", width(true, true)},
      {"rotation_moves", runner(true, gliding(sf::StereoRotator<float>{}), rotate)},
      {"strip", strip(false, 1)},
      {"strip_moves", strip(true, 1)},
      {"half_wet_strip", strip(false, 0.5F)},
      {"bass_mono", bass_mono(false)},
      {"bass_mono_moves", bass_mono(true)},
      {"pan_values", runner(false, Panner{}, pan_values)},
      {"width_values", runner(false, Width{}, width_values)},
      {"curve", runner(false, sf::Breakpoints{{0, -1}, {2, 1}, {4, 0}}, curve)},
      {"pan_frames", pan_by_frames(0)},
      {"smoothed_pan_frames", pan_by_frames(2)},
      {"width_frames", by_frames(Width{}, width_frame)},
  };
}

} // namespace bench::calls
