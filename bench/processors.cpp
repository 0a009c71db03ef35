#include <stereofield/stereofield.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

template <std::floating_point T>
struct Chain {
  sf::StereoWidth<T> width;
  sf::StereoRotator<T> rotator;
  sf::Panner<T> panner;
};

template <std::floating_point T>
void add_memoryless() {
  Chain<T> chain;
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
  add_layouts<T>("chain", chain, [](auto& c, auto in, auto out, auto) {
    c.width.process(in, out);
    c.rotator.process(out);
    c.panner.process(out);
  });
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

const Cases cases([] {
  add_memoryless<float>();
  add_memoryless<double>();
  add_with_history<float>();
  add_with_history<double>();
});

} // namespace
} // namespace bench
