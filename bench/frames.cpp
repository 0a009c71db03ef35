// Per-frame calls beside the formula written inline. Both are built with -O2, and keep their
// settings in an object, as a voice in a synthesizer would.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <vector>

#include <stereofield/stereofield.hpp>

#include "layouts.hpp"

namespace bench {
namespace {

using Frame = sf::Frame<float>;

template <class Step>
void add_per_frame(const std::string& what, const Step& step) {
  add<float>(what, "per_frame", usual_frames, [=](const Buffers<float>& b) {
    return [&b, each = step]() mutable {
      const sf::Planar in{b.in_left, b.in_right, b.frames};
      const sf::Planar out{b.out_left, b.out_right, b.frames};
      for (std::size_t i = 0; i < in.frames; ++i) {
        const Frame result = each(Frame{in.left[i], in.right[i]});
        out.left[i] = result.left;
        out.right[i] = result.right;
      }
    };
  });
}

template <class Processor>
auto calling(const Processor& processor) {
  return [copy = processor](Frame in) mutable { return copy.process(in); };
}

void add_ours() {
  sf::Panner<float> panner;
  panner.set_pan(0.3F);
  add_per_frame("pan_mono", [panner](Frame in) mutable { return panner.process_mono(in.left); });
  sf::StereoWidth<float> width;
  width.set_width(1.5F);
  add_per_frame("width", calling(width));
  sf::StereoRotator<float> rotator;
  rotator.set_degrees(30);
  add_per_frame("rotate", calling(rotator));
  add_per_frame("haas", calling(sf::HaasWidener<float>{}));
  add_per_frame("bass_mono", calling(sf::BassMono<float>{}));
  add_per_frame("set_cutoff", [bass = sf::BassMono<float>{}](Frame in) mutable {
    bass.set_cutoff_hz(200 + 100 * in.right);
    return bass.process(in);
  });
  add_per_frame("set_pan", [panner](Frame in) mutable {
    panner.set_pan(in.right);
    return panner.process_mono(in.left);
  });
  add_per_frame("widener", calling(sf::MonoSafeWidener<float>{}));
  add_per_frame("meter", [meter = sf::CorrelationMeter<float>{}](Frame in) mutable {
    return Frame{meter.process(in), 0};
  });
}

void add_inline() {
  add_per_frame("inline_set_pan", [](Frame in) {
    const float angle = (in.right + 1) * (std::numbers::pi_v<float> / 4);
    return Frame{in.left * std::cos(angle), in.left * std::sin(angle)};
  });
  add_per_frame("inline_pan_mono", [left = 0.52F, right = 0.85F](Frame in) {
    return Frame{in.left * left, in.left * right};
  });
  add_per_frame("inline_width", [width = 1.5F](Frame in) {
    const float mid = (in.left + in.right) * 0.5F;
    const float side = (in.left - in.right) * 0.5F * width;
    return Frame{mid + side, mid - side};
  });
  add_per_frame("inline_rotate", [cosine = 0.866F, sine = 0.5F](Frame in) {
    return Frame{in.left * cosine - in.right * sine, in.left * sine + in.right * cosine};
  });
  add_per_frame("inline_haas", [ring = std::vector<float>(2048), at = std::size_t{0},
                                delay = std::size_t{240}, wet = 0.5F](Frame in) mutable {
    at = (at + 1) % 2048;
    ring[at] = in.right;
    return Frame{in.left, in.right * (1 - wet) + ring[(at - delay) % 2048] * wet};
  });
  add_per_frame("inline_meter",
                [ll = 0.0F, rr = 0.0F, lr = 0.0F, decay = 0.9996F](Frame in) mutable {
                  ll = in.left * in.left + decay * ll;
                  rr = in.right * in.right + decay * rr;
                  lr = in.left * in.right + decay * lr;
                  const float root = std::sqrt(ll * rr);
                  return Frame{root > 1e-10F ? std::clamp(lr / root, -1.0F, 1.0F) : 0, 0};
                });
}

const Cases cases([] {
  add_ours();
  add_inline();
});

} // namespace
} // namespace bench
