// Built against the headers of release 0.1.0, whose filters run frame by frame.

#include <stereofield/mono_safe_widener.hpp>

#include "harness.hpp"

namespace bench {
namespace {

const Cases cases([] {
  add<float>("released_widener", "planar", usual_frames, [](const Buffers<float>& b) {
    return [&b, widener = stereofield::MonoSafeWidener<float>{}]() mutable {
      widener.process(stereofield::Planar{b.in_left, b.in_right, b.frames},
                      stereofield::Planar{b.out_left, b.out_right, b.frames});
    };
  });
});

} // namespace
} // namespace bench
