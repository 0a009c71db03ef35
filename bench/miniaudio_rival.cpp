// miniaudio's spatializer, one for each voice, summed into an interleaved bus.

#define MA_NO_DEVICE_IO
#define MA_NO_DECODING
#define MA_NO_ENCODING
#define MA_NO_ENGINE
#define MA_NO_RESOURCE_MANAGER
#define MINIAUDIO_IMPLEMENTATION
#include <miniaudio.h>

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>

#include "voices.hpp"

namespace bench {
namespace {

class Spatializers {
public:
  Spatializers() {
    const ma_spatializer_listener_config ears = ma_spatializer_listener_config_init(2);
    const ma_spatializer_config mono_to_stereo = ma_spatializer_config_init(1, 2);
    bool ready = ma_spatializer_listener_init(&ears, nullptr, &listener_) == MA_SUCCESS;
    for (ma_spatializer& voice : voices_) {
      ready = ready && ma_spatializer_init(&mono_to_stereo, nullptr, &voice) == MA_SUCCESS;
    }
    if (!ready) {
      throw std::runtime_error("miniaudio did not take these settings");
    }
  }

  Spatializers(const Spatializers&) = delete;
  Spatializers& operator=(const Spatializers&) = delete;

  ~Spatializers() {
    for (ma_spatializer& voice : voices_) {
      ma_spatializer_uninit(&voice, nullptr);
    }
    ma_spatializer_listener_uninit(&listener_, nullptr);
  }

  void mix(const Buffers<float>& b, const Scene& scene) {
    std::fill_n(b.out_left, 2 * b.frames, 0.0F);
    for (std::size_t n = 0; n < voice_count; ++n) {
      ma_spatializer_set_position(&voices_[n], scene.pan(n), 0, -scene.ahead(n));
      ma_spatializer_process_pcm_frames(&voices_[n], &listener_, b.in_left, scene.sound(n),
                                        b.frames);
      ma_mix_pcm_frames_f32(b.out_left, b.in_left, b.frames, 2, scene.gain());
    }
  }

private:
  ma_spatializer_listener listener_{};
  std::array<ma_spatializer, voice_count> voices_{};
};

const Cases cases([] {
  add_game("miniaudio_game", [](const Buffers<float>& b, const Scene& start) {
    return [&b, scene = start, voices = std::make_shared<Spatializers>()]() mutable {
      scene.next_block();
      voices->mix(b, scene);
    };
  });
});

} // namespace
} // namespace bench
