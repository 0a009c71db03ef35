#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <stereofield/breakpoints.hpp>
#include <stereofield/dual_panner.hpp>
#include <stereofield/pan_law.hpp>
#include <stereofield/panner.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

template <class T>
std::span<const T> mono_of(sf::Planar<T> view) {
  return {view.left, view.frames};
}

template <class T>
std::span<const T> mono_of(sf::Interleaved<T> view) {
  return {view.samples, view.frames};
}

template <std::floating_point T>
void add_voices() {
  add<T>(
      "mix_voices", "planar", usual_frames,
      [](const Buffers<T>& b) {
        std::vector<sf::Panner<T>> panners(voice_count);
        for (std::size_t voice = 0; voice < voice_count; ++voice) {
          panners[voice].set_pan(b.values[voice]);
        }
        return [&b, panners,
                voices = std::make_shared<Buffers<T>>(voice_count * b.frames, 0)]() mutable {
          const sf::Planar<T> bus{b.out_left, b.out_right, b.frames};
          for (std::size_t voice = 0; voice < voice_count; ++voice) {
            panners[voice].mix_mono({voices->in_left + voice * b.frames, b.frames}, bus);
          }
        };
      },
      voice_count);
}

template <std::floating_point T>
void add_panner() {
  sf::Panner<T> panner;
  panner.set_pan(static_cast<T>(0.3));
  add_layouts<T>("pan_balance", panner, process);
  const auto pan_mono = [](auto& p, auto in, auto out, auto) { p.process_mono(mono_of(in), out); };
  add_layouts<T>("pan_mono", panner, pan_mono);
  sf::Panner<T> hard_left;
  hard_left.set_pan(-1);
  add_layouts<T>("pan_mono_hard", hard_left, pan_mono);
  add_layouts<T>("pan_mono_values", panner, [](auto& p, auto in, auto out, auto pans) {
    p.process_mono(mono_of(in), out, pans);
  });
  add_layouts<T>("mix_mono", panner,
                 [](auto& p, auto in, auto out, auto) { p.mix_mono(mono_of(in), out); });
  add_layouts<T>("mix_mono_values", panner,
                 [](auto& p, auto in, auto out, auto pans) { p.mix_mono(mono_of(in), out, pans); });

  panner.set_stereo_mode(sf::StereoMode::web_audio);
  add_layouts<T>("pan_web_audio_values", panner, process_values);

  // The work that JUCE's panner does.
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  add_layouts<T>("pan", panner, process);
  add_planar<T>("pan", "planar", 32, panner, process);
  add_layouts<T>("pan_values", panner, process_values);
  panner.set_glide_ms(50);
  add_layouts<T>("pan_glide", panner, glide_pan);
  panner.set_law(sf::PanLaw::sine_4_5db);
  add_layouts<T>("pan_glide_sine_4_5db", panner, glide_pan);
  panner.set_law(sf::PanLaw::constant_power);

  panner.set_crossfade_ms(50);
  add_layouts<T>("pan_crossfade", panner, [](auto& p, auto in, auto out, auto) {
    p.set_law(p.law() == sf::PanLaw::linear ? sf::PanLaw::constant_power : sf::PanLaw::linear);
    p.process(in, out);
  });

  sf::DualPanner<T> dual;
  dual.set_position_and_width(static_cast<T>(0.2), static_cast<T>(0.5));
  add_layouts<T>("dual_pan", dual, process);
  dual.set_glide_ms(50);
  add_layouts<T>("dual_pan_glide", dual, [](auto& p, auto in, auto out, auto) {
    p.set_left_pan(-p.left_pan());
    p.set_right_pan(-p.right_pan());
    p.process(in, out);
  });

  add_voices<T>();
}

/// These two write no audio, and so have one layout.
void add_gains_and_curves() {
  const auto gains = [](sf::PanLaw law, auto, auto out, auto pans) {
    for (std::size_t i = 0; i < out.frames; ++i) {
      const sf::Frame<float> both = sf::pan_gains(law, pans[i]);
      out.left[i] = both.left;
      out.right[i] = both.right;
    }
  };
  add_levels("pan_gains", sf::PanLaw::constant_power, gains);
  add_levels("breakpoints", sf::Breakpoints{{0, -1}, {2, 1}},
             [](const sf::Breakpoints& curve, auto, auto out, auto) {
               curve.render(std::span(out.left, out.frames), 0, 48'000);
             });
}

const Cases cases([] {
  add_gains_and_curves();
  add_panner<float>();
  add_panner<double>();
});

} // namespace
} // namespace bench
