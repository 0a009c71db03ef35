// The portable path beside plain loops, both without the vectorizer.

#include <algorithm>
#include <cstddef>
#include <utility>

#include <stereofield/stereofield.hpp>

#include "layouts.hpp"
#include "loops.hpp"

namespace bench {
namespace {

constexpr const char* level = "scalar";

/// A moving pan, and for every frame a polynomial as accurate as the library's law.
[[gnu::noinline]] void plain_glide(const Buffers<float>& b, float start, float step) {
  for (std::size_t i = 0; i < b.frames; ++i) {
    const float pan =
        std::clamp(start + step * static_cast<float>(static_cast<int>(i)), -1.0F, 1.0F);
    const float z = pan * pan;
    const float even = 0.828427F + z * (-0.0439309F + z * (9.11957e-4F + z * -1.00872e-5F));
    const float odd = pan * (0.221441F + z * (-0.00694083F + z * 1.0125e-4F));
    const float left = 0.5F - 0.5F * pan;
    const float right = 0.5F + 0.5F * pan;
    b.out_left[i] = b.in_left[i] * (left + left * right * (even - odd));
    b.out_right[i] = b.in_right[i] * (right + left * right * (even + odd));
  }
}

template <class Object, class Call>
void add_ours(const char* what, const Object& object, Call call) {
  add_planar<float>(what, "planar", usual_frames, object, call, level);
}

const Cases cases([] {
  add_mixing_loops<float>(level);
  add_recurrence<float>(level);
  add_loop<float>(
      "loop_pan",
      [gains = std::pair{0.5F, 0.8F}](float left, float right, float) {
        return std::pair{left * gains.first, right * gains.second};
      },
      level);
  add<float>(
      "loop_pan_glide", "planar", usual_frames,
      [](const Buffers<float>& b) {
        return [&b] { plain_glide(b, b.values[0], b.values[1] / 2400); };
      },
      1, level);

  sf::Panner<float> panner;
  panner.set_stereo_mode(sf::StereoMode::per_channel);
  panner.set_pan(0.3F);
  add_ours("pan", panner, process);
  panner.set_glide_ms(50);
  add_ours("pan_glide", panner, glide_pan);
  sf::StereoWidth<float> width;
  width.set_width(1.5F);
  add_ours("width", width, process);
  sf::StereoRotator<float> rotator;
  rotator.set_degrees(30);
  add_ours("rotate", rotator, process);
  add_ours("encode", sf::MidSide<float>{}, encode);
  add_ours("meter", sf::CorrelationMeter<float>{},
           [](auto& meter, auto in, auto, auto) { benchmark::DoNotOptimize(meter.process(in)); });
});

} // namespace
} // namespace bench
