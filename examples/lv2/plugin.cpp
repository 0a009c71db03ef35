// An LV2 plug-in: width, bass mono, rotation and balance, then a correlation meter.

#include <lv2/core/lv2.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>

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

class Plugin {
public:
  /// Returns null for a sample rate that the library lacks, or without memory.
  static Plugin* make(double sample_rate) noexcept try {
    auto plugin = std::make_unique<Plugin>();
    plugin->frame_ms_ = 1000 / sample_rate;
    return plugin->chain_.prepare(sample_rate) ? plugin.release() : nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }

  void connect(std::uint32_t port, void* data) {
    if (port < port_count) {
      ports_[port] = static_cast<float*>(data);
    }
  }

  void reset() { chain_.reset(); }

  void run(std::size_t frames) {
    // The host's bypass glides to the neutral settings, which pass the input bit for bit. Unlike
    // the chain's crossfade, that never dips on the way from a large rotation.
    const bool on = is_on(enabled, true);
    // A switch takes 20 ms in any block, since the bass dips while its filter fades in or out.
    chain_.set_glide_ms(switch_ms);
    chain_.get<Bass>().set_enabled(on && is_on(bass_mono, false));
    chain_.get<Bass>().set_keep_mid(is_on(keep_mid, false));
    // Automation comes once a block, so a shorter glide would turn a sweep into stairs.
    if (std::exchange(was_on_, on) == on) {
      chain_.set_glide_ms(std::max(static_cast<double>(frames) * frame_ms_, switch_ms));
    }
    chain_.get<Width>().set_width(on ? *ports_[width] : 1);
    chain_.get<Bass>().set_cutoff_hz(*ports_[bass_cutoff]);
    chain_.get<Rotator>().set_degrees(on ? *ports_[rotation] : 0);
    chain_.get<Balance>().set_pan(on ? *ports_[balance] : 0);

    chain_.process(sf::Planar{&ports_[in_left], frames}, sf::Planar{&ports_[out_left], frames});
    *ports_[correlation] = chain_.get<Meter>().correlation();
  }

private:
  using Width = sf::StereoWidth<float>;
  using Bass = sf::BassMono<float>;
  using Rotator = sf::StereoRotator<float>;
  using Balance = sf::Panner<float>;
  using Meter = sf::CorrelationMeter<float>;

  static constexpr double switch_ms = 20;

  /// A host that knows only the first ten ports leaves the others unconnected.
  [[nodiscard]] bool is_on(Port port, bool unconnected) const {
    return ports_[port] == nullptr ? unconnected : *ports_[port] > 0;
  }

  double frame_ms_ = 0;
  bool was_on_ = true;
  std::array<float*, port_count> ports_{};
  sf::Chain<float, Width, Bass, Rotator, Balance, Meter> chain_;
};

constexpr LV2_Descriptor descriptor{
    .URI = "urn:stereofield:field",
    .instantiate = [](const LV2_Descriptor*, double sample_rate, const char*,
                      const LV2_Feature* const*) -> LV2_Handle {
      return Plugin::make(sample_rate);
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
