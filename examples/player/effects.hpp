#pragma once

#include <cstddef>
#include <cstdint>

#include <stereofield/stereofield.hpp>

/// What a music player or a phone offers, straight on its 16-bit buffers. No change clicks. Call
/// everything on the audio thread, apart from the constructor.
class PlayerEffects {
public:
  enum class Voices { as_mixed, removed, boosted };

  explicit PlayerEffects(double sample_rate) {
    chain_.get<Center>().set_low_hz(150); // karaoke keeps its bass, and a boost adds no boom
    set_voices(Voices::as_mixed);
    set_crossfeed(false);
    chain_.set_glide_ms(30);
    chain_.prepare(sample_rate);
  }

  /// Karaoke, or dialog that is 6 dB above the rest. Turning the rest down cannot clip.
  void set_voices(Voices voices) noexcept {
    auto& center = chain_.get<Center>();
    center.set_center_gain(voices == Voices::removed ? 0 : 1);
    center.set_rest_gain(stereofield::gain_from_db(voices == Voices::boosted ? -6.0F : 0.0F));
    center.set_strength(voices == Voices::removed ? 2 : Center::strength_range.initial);
  }

  void set_mono(bool on) noexcept { chain_.get<Width>().set_width(on ? 0 : 1); }
  void set_crossfeed(bool on) noexcept { chain_.get<Crossfeed>().set_enabled(on); }
  void set_balance(float pan) noexcept { chain_.get<Balance>().set_pan(pan); }

  /// Call it after a seek, or the latency's worth of the old passage is still played.
  void reset() noexcept { chain_.reset(); }

  /// A video player delays its picture by this much.
  [[nodiscard]] std::size_t latency_frames() const noexcept { return chain_.latency_frames(); }

  void process(stereofield::Interleaved<std::int16_t> buffer) noexcept { chain_.process(buffer); }

private:
  using Center = stereofield::CenterExtractor<float>;
  using Width = stereofield::StereoWidth<float>;
  using Crossfeed = stereofield::Crossfeed<float>;
  using Balance = stereofield::Panner<float>;

  stereofield::Chain<float, Center, Width, Crossfeed, Balance> chain_;
};
