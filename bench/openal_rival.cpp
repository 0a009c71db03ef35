// OpenAL Soft through its loopback device, with and without HRTF.

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>

#include <array>
#include <memory>
#include <stdexcept>

#include "voices.hpp"

namespace bench {
namespace {

class Loopback {
public:
  Loopback(const Buffers<float>& b, const Scene& scene, bool hrtf)
      : device_(alcLoopbackOpenDeviceSOFT(nullptr)) {
    const std::array<ALCint, 11> settings{ALC_FORMAT_CHANNELS_SOFT,
                                          ALC_STEREO_SOFT,
                                          ALC_FORMAT_TYPE_SOFT,
                                          ALC_FLOAT_SOFT,
                                          ALC_FREQUENCY,
                                          48'000,
                                          ALC_HRTF_SOFT,
                                          hrtf ? ALC_TRUE : ALC_FALSE,
                                          ALC_MONO_SOURCES,
                                          voice_count,
                                          0};
    context_ = alcCreateContext(device_, settings.data());
    alcMakeContextCurrent(context_);
    alGenBuffers(voice_count, sounds_.data());
    alGenSources(voice_count, sources_.data());
    for (std::size_t n = 0; n < voice_count; ++n) {
      alBufferData(sounds_[n], AL_FORMAT_MONO_FLOAT32, scene.sound(n),
                   static_cast<ALsizei>(b.frames * sizeof(float)), 48'000);
      alSourcei(sources_[n], AL_BUFFER, static_cast<ALint>(sounds_[n]));
      alSourcei(sources_[n], AL_LOOPING, AL_TRUE);
    }
    alSourcePlayv(voice_count, sources_.data());
    ALCint has_hrtf = 0;
    alcGetIntegerv(device_, ALC_HRTF_SOFT, 1, &has_hrtf);
    if (alGetError() != AL_NO_ERROR || (has_hrtf != 0) != hrtf) {
      throw std::runtime_error("OpenAL Soft did not take these settings");
    }
  }

  Loopback(const Loopback&) = delete;
  Loopback& operator=(const Loopback&) = delete;

  ~Loopback() {
    alDeleteSources(voice_count, sources_.data());
    alDeleteBuffers(voice_count, sounds_.data());
    alcMakeContextCurrent(nullptr);
    alcDestroyContext(context_);
    alcCloseDevice(device_);
  }

  void mix(const Buffers<float>& b, const Scene& scene) {
    for (std::size_t n = 0; n < voice_count; ++n) {
      alSource3f(sources_[n], AL_POSITION, scene.pan(n), 0, -scene.ahead(n));
      alSourcef(sources_[n], AL_GAIN, scene.gain());
    }
    alcRenderSamplesSOFT(device_, b.out_left, static_cast<ALCsizei>(b.frames));
  }

private:
  ALCdevice* device_;
  ALCcontext* context_ = nullptr;
  std::array<ALuint, voice_count> sounds_{};
  std::array<ALuint, voice_count> sources_{};
};

const Cases cases([] {
  for (const bool hrtf : {false, true}) {
    add_game(hrtf ? "openal_hrtf_game" : "openal_game", [hrtf](const Buffers<float>& b,
                                                               const Scene& start) {
      return [&b, scene = start, loopback = std::make_shared<Loopback>(b, start, hrtf)]() mutable {
        scene.next_block();
        loopback->mix(b, scene);
      };
    });
  }
});

} // namespace
} // namespace bench
