// An LV2 plug-in: width, bass mono, rotation and balance, then a correlation meter.

#include <lv2/core/lv2.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

/// As in stereofield.ttl. Hosts store these in sessions, so only add to the end.
enum Port : std::uint32_t {
  in_left,
  in_right,
  out_left,
  out_right,
  width,
  bass_mono,
  bass_cutoff,
  rotation,
  balance,
  correlation,
  port_count
};

constexpr double glide_ms = 20;

class Plugin {
public:
  bool prepare(double sample_rate) {
    bool valid = meter_.prepare(sample_rate);
    for_each_processor([&](auto& processor) {
      processor.set_glide_ms(glide_ms);
      valid = valid && processor.prepare(sample_rate);
    });
    return valid;
  }

  void connect(std::uint32_t port, void* data) {
    if (port < port_count) {
      ports_[port] = static_cast<float*>(data);
    }
  }

  void reset() {
    meter_.reset();
    for_each_processor([](auto& processor) { processor.reset(); });
  }

  void run(std::size_t frames) {
    width_.set_width(*ports_[width]);
    bass_.set_cutoff_hz(*ports_[bass_cutoff]);
    bass_switch_.set_pan(*ports_[bass_mono] > 0 ? 1 : -1);
    rotator_.set_degrees(*ports_[rotation]);
    balance_.set_pan(*ports_[balance]);

    const sf::Planar out{ports_[out_left], ports_[out_right], frames};
    width_.process(sf::Planar{ports_[in_left], ports_[in_right], frames}, out);
    center_bass(out);
    rotator_.process(out);
    balance_.process(out);
    *ports_[correlation] = meter_.process(out);
  }

private:
  template <class Visit>
  void for_each_processor(const Visit& visit) {
    visit(width_);
    visit(bass_);
    visit(bass_switch_);
    visit(rotator_);
    visit(balance_);
  }

  /// The filter always runs, so that switching it in is a crossfade to a settled signal.
  void center_bass(sf::Planar<float> audio) {
    for (std::size_t i = 0; i < audio.frames; ++i) {
      const sf::Frame<float> centered = bass_.process({audio.left[i], audio.right[i]});
      const auto [dry, wet] = bass_switch_.process_mono(1);
      if (wet > 0) {
        audio.left[i] = audio.left[i] * dry + centered.left * wet;
        audio.right[i] = audio.right[i] * dry + centered.right * wet;
      }
    }
  }

  std::array<float*, port_count> ports_{};
  sf::StereoWidth<float> width_;
  sf::BassMono<float> bass_;
  sf::Panner<float> bass_switch_{sf::PanLaw::linear}; ///< its two gains are a gliding dry and wet
  sf::StereoRotator<float> rotator_;
  sf::Panner<float> balance_;
  sf::CorrelationMeter<float> meter_;
};

constexpr LV2_Descriptor descriptor{
    .URI = "urn:stereofield:field",
    .instantiate = [](const LV2_Descriptor*, double sample_rate, const char*,
                      const LV2_Feature* const*) -> LV2_Handle {
      std::unique_ptr<Plugin> plugin(new (std::nothrow) Plugin);
      return plugin && plugin->prepare(sample_rate) ? plugin.release() : nullptr;
    },
    .connect_port = [](LV2_Handle plugin, std::uint32_t port,
                       void* data) { static_cast<Plugin*>(plugin)->connect(port, data); },
    .activate = [](LV2_Handle plugin) { static_cast<Plugin*>(plugin)->reset(); },
    .run = [](LV2_Handle plugin,
              std::uint32_t frames) { static_cast<Plugin*>(plugin)->run(frames); },
    .deactivate = nullptr,
    .cleanup = [](LV2_Handle plugin) { delete static_cast<Plugin*>(plugin); },
    .extension_data = [](const char*) -> const void* { return nullptr; }};

} // namespace

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  return index == 0 ? &descriptor : nullptr;
}
