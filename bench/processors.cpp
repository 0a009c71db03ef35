#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

template <std::floating_point T>
struct ByHand {
  sf::StereoWidth<T> width;
  sf::StereoRotator<T> rotator;
  sf::Panner<T> panner;
};

template <std::floating_point T>
void add_memoryless() {
  ByHand<T> chain;
  chain.width.set_width(static_cast<T>(1.5));
  chain.rotator.set_degrees(30);
  chain.panner.set_pan(static_cast<T>(0.3));

  add_layouts<T>("width", chain.width, process);
  for (const std::size_t frames : block_sizes) {
    if (frames != usual_frames) {
      add_planar<T>("width", "planar", frames, chain.width, process);
    }
  }
  add_layouts<T>("width_neutral", sf::StereoWidth<T>{}, process);
  add_layouts<T>("width_values", chain.width, process_values);
  add_layouts<T>("rotate", chain.rotator, process);
  // A rotation keeps power, so it can run over its own output for ever.
  add_planar<T>("rotate", "in_place", usual_frames, chain.rotator, process);
  add_layouts<T>("rotate_values", chain.rotator, process_values);
  add_layouts<T>("encode", sf::MidSide<T>{}, encode);
  add_layouts<T>("decode", sf::MidSide<T>{},
                 [](auto& codec, auto in, auto out, auto) { codec.decode(in, out); });

  add_layouts<T>("swap", sf::StereoMatrix<T>::swap(), process);
  add_layouts<T>("matrix",
                 chain.width.matrix().then(chain.rotator.matrix()).then(chain.panner.matrix()),
                 process);
  sf::MatrixMixer<T> mixer;
  mixer.set_matrix(chain.rotator.matrix());
  add_layouts<T>("mixer", mixer, process);
  mixer.set_glide_ms(50);
  add_layouts<T>("mixer_glide", mixer, [](auto& m, auto in, auto out, auto) {
    const auto [ll, lr, rl, rr] = m.matrix();
    m.set_matrix({rl, rr, ll, lr});
    m.process(in, out);
  });
  add_layouts<T>("by_hand", chain, [](auto& c, auto in, auto out, auto) {
    c.width.process(in, out);
    c.rotator.process(out);
    c.panner.process(out);
  });
  add_layouts<T>("chain",
                 sf::Chain<T, sf::StereoWidth<T>, sf::StereoRotator<T>, sf::Panner<T>>(
                     chain.width, chain.rotator, chain.panner),
                 process);
}

template <std::floating_point T>
void add_with_history() {
  sf::HaasWidener<T> haas;
  add_layouts<T>("haas", haas, process);
  haas.set_glide_ms(20);
  add_layouts<T>("haas_fade", haas, [](auto& h, auto in, auto out, auto) {
    h.set_delay_ms(20 - h.delay_ms());
    h.process(in, out);
  });
}

/// A width on 16-bit frames, by the library and by the loop that a player would have.
void add_pcm() {
  const auto with_samples = [](const auto& run) {
    return [run](const Buffers<float>& b) {
      std::vector<std::int16_t> in(2 * b.frames);
      std::transform(b.in_left, b.in_left + in.size(), in.begin(),
                     [](float x) { return static_cast<std::int16_t>(x * 32'767); });
      return [each = run, in, out = in]() mutable { each(in, out); };
    };
  };
  sf::StereoWidth<float> width;
  width.set_width(1.5F);
  for (const std::string& level : levels()) {
    add<float>("width_pcm", "planar", usual_frames,
               with_samples([width](const auto& in, auto& out) mutable {
                 width.process(sf::Interleaved{in}, sf::Interleaved{out});
               }),
               1, level);
  }
  add<float>("loop_width_pcm", "planar", usual_frames, with_samples([](const auto& in, auto& out) {
               const auto rounded = [](float x) {
                 return static_cast<std::int16_t>(std::lrint(std::clamp(x, -32'768.0F, 32'767.0F)));
               };
               for (std::size_t i = 0; i < in.size(); i += 2) {
                 const float mid = 0.5F * static_cast<float>(in[i] + in[i + 1]);
                 const float side = 0.75F * static_cast<float>(in[i] - in[i + 1]);
                 out[i] = rounded(mid + side);
                 out[i + 1] = rounded(mid - side);
               }
             }));
}

const Cases cases([] {
  add_pcm();
  add_memoryless<float>();
  add_memoryless<double>();
  add_with_history<float>();
  add_with_history<double>();
});

} // namespace
} // namespace bench
