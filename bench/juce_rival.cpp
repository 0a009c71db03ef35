#include <juce_dsp/juce_dsp.h>

#include <array>
#include <cstddef>

#include "harness.hpp"

namespace bench {
namespace {

/// JUCE ramps its gains over 50 ms, so a new pan for each block keeps it moving.
void add_juce(const char* what, std::size_t frames, bool moving) {
  add<float>(what, "planar", frames, [=](const Buffers<float>& b) {
    juce::dsp::Panner<float> panner;
    panner.setRule(juce::dsp::PannerRule::sin3dB);
    panner.setPan(0.3F);
    panner.prepare({48'000, static_cast<juce::uint32>(frames), 2});
    return [=, pan = 0.3F, in = std::array<const float*, 2>{b.in_left, b.in_right},
            out = std::array{b.out_left, b.out_right}]() mutable {
      if (moving) {
        pan = -pan;
        panner.setPan(pan);
      }
      const juce::dsp::AudioBlock<const float> in_block(in.data(), 2, frames);
      juce::dsp::AudioBlock<float> out_block(out.data(), 2, frames);
      panner.process(juce::dsp::ProcessContextNonReplacing<float>(in_block, out_block));
    };
  });
}

const Cases cases([] {
  add_juce("juce_pan", usual_frames, false);
  add_juce("juce_pan", 32, false);
  add_juce("juce_pan_glide", usual_frames, true);
});

} // namespace
} // namespace bench
