// One user's file, which the script two_releases builds with two releases' headers.

#include <cstddef>
#include <cstdio>
#include <vector>

#include <stereofield/stereofield.hpp>

#ifndef STEREOFIELD_TEST_RENDER
#define STEREOFIELD_TEST_RENDER render
#endif

/// Prints some output of several classes in motion.
extern "C" [[gnu::visibility("default")]] void STEREOFIELD_TEST_RENDER() {
  std::vector<float> left(999, 1);
  std::vector<float> right(left.size(), 0.25F);
  const stereofield::Planar audio{left, right};
  stereofield::Chain<float, stereofield::StereoRotator<float>, stereofield::BassMono<float>,
                     stereofield::Panner<float>>
      chain;
  chain.set_glide_ms(100);
  chain.snap();
  chain.get<0>().set_degrees(40);
  chain.get<2>().set_pan(0.5F);
  chain.set_mix(0.5F);
  chain.process(audio);

  stereofield::VoiceMixer<float> mixer(1);
  mixer.start(0, 20);
  mixer.mix(audio,
            [&](std::size_t /*voice*/, std::span<float> /*room*/) { return std::span(left); });
  std::printf("%a %a\n", static_cast<double>(left.back()), static_cast<double>(right.back()));
}
