// A user's own loop around each formula, beside the same math written inline. Both are built with
// -O3, for any x86-64.

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <span>
#include <string>

#include <stereofield/formulas.hpp>
#ifdef STEREOFIELD_BENCH_XSIMD
#include <xsimd/xsimd.hpp>
#endif

#include "../examples/recipes/poly_pan.hpp"
#include "harness.hpp"
#include "ramped.hpp"

namespace bench {
namespace {
namespace sf = stereofield;

using Frame = sf::Frame<float>;

/// `formula(in, value, knob)` gets a value that changes on every frame, and one that does not.
template <class Formula>
[[gnu::noinline]] void loop(const Buffers<float>& b, float* __restrict left,
                            float* __restrict right, float knob) {
  for (std::size_t i = 0; i < b.frames; ++i) {
    const Frame out = Formula{}(Frame{b.in_left[i], b.in_right[i]}, b.values[i], knob);
    left[i] = out.left;
    right[i] = out.right;
  }
}

template <class Formula>
void add_loop(const std::string& what, Formula /*formula*/) {
  add<float>(what, "planar", usual_frames, [](const Buffers<float>& b) {
    return [&b, knob = 1.5F] { loop<Formula>(b, b.out_left, b.out_right, knob); };
  });
}

template <class V>
sf::Frame<V> panned_inline(const V& sample, const V& pan) {
  const auto [left, right] = polynomial_gains(pan);
  return {sample * left, sample * right};
}

void add_loops() {
  add_loop("formula_width", [](Frame in, float, float knob) { return sf::with_width(in, knob); });
  add_loop("inline_width", [](Frame in, float, float knob) {
    const float mid = (in.left + in.right) / 2;
    const float side = (in.left - in.right) * (knob / 2);
    return Frame{mid + side, mid - side};
  });
  add_loop("formula_mid_side", [](Frame in, float gain, float) {
    const auto [mid, side] = sf::to_mid_side(in);
    return sf::from_mid_side(sf::MidSideFrame{mid, side * gain});
  });
  add_loop("inline_mid_side", [](Frame in, float gain, float) {
    const float mid = (in.left + in.right) / 2;
    const float side = (in.left - in.right) / 2 * gain;
    return Frame{mid + side, mid - side};
  });
  add_loop("formula_pan", [](Frame in, float pan, float) {
    const Frame gains = sf::pan_gains<sf::PanLaw::constant_power>(pan);
    return Frame{in.left * gains.left, in.left * gains.right};
  });
  add_loop("inline_pan", [](Frame in, float pan, float) {
    return panned_inline(in.left, std::clamp(pan, -1.0F, 1.0F));
  });
  add_loop("unclamped_pan", [](Frame in, float pan, float) { return panned_inline(in.left, pan); });
}

#ifdef STEREOFIELD_BENCH_XSIMD
using Batch = xsimd::batch<float>;
using Batches = std::span<const Batch>;

/// A module of 16 voices, which its host calls through a pointer for each sample.
void add_module(const std::string& what, void (*module)(Batches, Batches, Batch*, Batch*)) {
  add<float>(what, "planar", usual_frames, [=](const Buffers<float>& b) {
    return [&b, module] {
      constexpr std::size_t voices = 16;
      const auto at = [](float* samples) { return reinterpret_cast<Batch*>(samples); };
      for (std::size_t i = 0; i < b.frames; i += voices) {
        module({at(b.in_left + i), voices / Batch::size}, {at(b.values + i), voices / Batch::size},
               at(b.out_left + i), at(b.out_right + i));
      }
    };
  });
}

template <class Panned>
void module_of(Batches voices, Batches pans, Batch* left, Batch* right) {
  for (std::size_t n = 0; n < voices.size(); ++n) {
    const sf::Frame<Batch> out = Panned{}(voices[n], xsimd::clip(pans[n], Batch(-1), Batch(1)));
    left[n] = out.left;
    right[n] = out.right;
  }
}

void add_modules() {
  const auto by_polynomial = [](Batch sample, Batch pan) { return panned_inline(sample, pan); };
  const auto by_sincos = [](Batch sample, Batch pan) {
    const auto [sine, cosine] = xsimd::sincos((pan + 1) * (std::numbers::pi_v<float> / 4));
    return sf::Frame{sample * cosine, sample * sine};
  };
  add_module("formula_module", poly_pan<Batch>);
  add_module("inline_module", module_of<decltype(by_polynomial)>);
  add_module("sincos_module", module_of<decltype(by_sincos)>);
}
#endif

const Cases cases([] {
  add_loops();
#ifdef STEREOFIELD_BENCH_XSIMD
  add_modules();
#endif
});

} // namespace
} // namespace bench
