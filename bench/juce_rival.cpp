#include <juce_dsp/juce_dsp.h>

#include <array>
#include <cstddef>
#include <vector>

#include "voices.hpp"

namespace bench {
namespace {

juce::dsp::Panner<float> panner_for(std::size_t frames) {
  juce::dsp::Panner<float> panner;
  panner.setRule(juce::dsp::PannerRule::sin3dB);
  panner.setPan(0.3F);
  panner.prepare({48'000, static_cast<juce::uint32>(frames), 2});
  return panner;
}

/// JUCE ramps its gains over 50 ms, so a new pan for each block keeps it moving.
void add_juce(const char* what, std::size_t frames, bool moving) {
  add<float>(what, "planar", frames, [=](const Buffers<float>& b) {
    return [=, panner = panner_for(frames), pan = 0.3F,
            in = std::array<const float*, 2>{b.in_left, b.in_right},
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

/// JUCE's panner cannot add and has no volume, so each voice goes through a buffer and a gain ramp.
auto game_mixer(const Buffers<float>& b, const Scene& start) {
  return [&b, scene = start, panners = std::vector(voice_count, panner_for(b.frames)),
          spare = std::array{b.in_left, b.in_right},
          out = std::array{b.out_left, b.out_right}]() mutable {
    const auto frames = static_cast<int>(b.frames);
    juce::dsp::AudioBlock<float> panned(spare.data(), 2, b.frames);
    juce::AudioBuffer<float> bus(out.data(), 2, frames);
    const float last_gain = scene.gain();
    scene.next_block();
    bus.clear();
    for (std::size_t n = 0; n < voice_count; ++n) {
      const float* const samples = scene.sound(n);
      const juce::dsp::AudioBlock<const float> voice(&samples, 1, b.frames);
      panners[n].setPan(scene.pan(n));
      panners[n].process(juce::dsp::ProcessContextNonReplacing<float>(voice, panned));
      bus.addFromWithRamp(0, 0, spare[0], frames, last_gain, scene.gain());
      bus.addFromWithRamp(1, 0, spare[1], frames, last_gain, scene.gain());
    }
  };
}

using Filter = juce::dsp::LinkwitzRileyFilter<float>;

Filter filter(Filter::Type type, float hz) {
  Filter result;
  result.setType(type);
  result.setCutoffFrequency(hz);
  result.prepare({48'000, usual_frames, 2});
  return result;
}

/// `step(mid, side)` filters one frame in place.
template <class Step>
void add_mid_side(const char* what, const Step& step) {
  add<float>(what, "planar", usual_frames, [=](const Buffers<float>& b) {
    return [&b, each = step]() mutable {
      for (std::size_t i = 0; i < b.frames; ++i) {
        float mid = (b.in_left[i] + b.in_right[i]) / 2;
        float side = (b.in_left[i] - b.in_right[i]) / 2;
        each(mid, side);
        b.out_left[i] = mid + side;
        b.out_right[i] = mid - side;
      }
    };
  });
}

void add_filters() {
  constexpr Filter::Type allpass = Filter::Type::allpass;
  constexpr Filter::Type highpass = Filter::Type::highpass;
  add_mid_side("juce_bass_mono", [phase = filter(allpass, 120),
                                  above = filter(highpass, 120)](float& mid, float& side) mutable {
    mid = phase.processSample(0, mid);
    side = above.processSample(0, side);
  });
  add_mid_side(
      "juce_multiband",
      [phases = std::array{filter(allpass, 100), filter(allpass, 750), filter(allpass, 5000)},
       splits = std::array{filter(highpass, 100), filter(highpass, 750), filter(highpass, 5000)},
       widths = std::array{1.0F, 1.5F, 1.0F, 1.0F}](float& mid, float& side) mutable {
        float sum = 0;
        for (std::size_t n = 0; n < splits.size(); ++n) {
          float low = 0;
          splits[n].processSample(0, side, low, side);
          sum = (n > 0 ? phases[n].processSample(1, sum) : 0) + widths[n] * low;
          mid = phases[n].processSample(0, mid);
        }
        side = sum + widths[3] * side;
      });
}

const Cases cases([] {
  add_filters();
  add_juce("juce_pan", usual_frames, false);
  add_juce("juce_pan", 32, false);
  add_juce("juce_pan_glide", usual_frames, true);
  add_game("juce_game", game_mixer);
});

} // namespace
} // namespace bench
