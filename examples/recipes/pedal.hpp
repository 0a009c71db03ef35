// pedal.hpp
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>

#include <stereofield/stereofield.hpp>

// The last bits of an ADC flicker, which would keep a setting in motion for ever.
struct Knob {
  int held = 0;

  float read(int adc, stereofield::Range<float> range) { // from 12 bits
    held = std::abs(adc - held) > 8 || adc == 0 || adc == 4095 ? adc : held;
    return range.low + (range.high - range.low) * (static_cast<float>(held) / 4095);
  }
};

struct Pedal {
  using Widener = stereofield::PhaseWidener<float>;
  using Bass = stereofield::BassMono<float>;

  stereofield::Chain<float, Widener, Bass> chain; // It allocates here and in prepare.
  stereofield::MonoChecker<float> checker;
  Knob amount, cutoff;
  std::atomic<bool> warning_led{false};

  void set_up() {
    chain.set_glide_ms(20);
    chain.prepare(48000);
    checker.prepare(48000);
  }

  // Call it when the DMA has filled half of its buffer.
  void on_i2s_block(const std::int32_t* in, std::int32_t* out, const volatile std::uint16_t* adc,
                    bool on) {
    chain.get<Widener>().set_amount(amount.read(adc[0], Widener::amount_range));
    chain.get<Bass>().set_cutoff_hz(cutoff.read(adc[1], Bass::cutoff_hz_range));
    chain.set_enabled(on);
    chain.process(stereofield::Interleaved{in, 32}, stereofield::Interleaved{out, 32});

    // A wide signal has a correlation near 0, so the checker warns only below -0.3. It knows no
    // level, so idle noise and hum, below -66 dBFS, are left out here.
    const bool cancels = checker.process(stereofield::Interleaved{out, 32}).has_phase_issues;
    const auto is_loud = [](std::int32_t word) { return std::abs(word / 0x10'0000) > 0; };
    warning_led = cancels && std::any_of(out, out + 64, is_loud);
  }
};
