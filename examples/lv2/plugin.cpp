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
  enabled,
  keep_mid,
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
    // The host's bypass glides to the neutral settings, which pass the input bit for bit.
    const bool on = is_on(enabled, true);
    width_.set_width(on ? *ports_[width] : 1);
    bass_.set_enabled(on && is_on(bass_mono, false));
    bass_.set_cutoff_hz(*ports_[bass_cutoff]);
    bass_.set_keep_mid(is_on(keep_mid, false));
    rotator_.set_degrees(on ? *ports_[rotation] : 0);
    balance_.set_pan(on ? *ports_[balance] : 0);

    const sf::Planar out{ports_[out_left], ports_[out_right], frames};
    width_.process(sf::Planar{ports_[in_left], ports_[in_right], frames}, out);
    bass_.process(out);
    rotator_.process(out);
    balance_.process(out);
    *ports_[correlation] = meter_.process(out);
  }

private:
  template <class Visit>
  void for_each_processor(const Visit& visit) {
    visit(width_);
    visit(bass_);
    visit(rotator_);
    visit(balance_);
  }

  /// A host that knows only the first ten ports leaves the others unconnected.
  [[nodiscard]] bool is_on(Port port, bool unconnected) const {
    return ports_[port] == nullptr ? unconnected : *ports_[port] > 0;
  }

  std::array<float*, port_count> ports_{};
  sf::StereoWidth<float> width_;
  sf::BassMono<float> bass_;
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
