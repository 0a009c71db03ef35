#pragma once

#include <juce_audio_basics/juce_audio_basics.h>

#include <atomic>
#include <cstddef>
#include <span>

#include <stereofield/stereofield.hpp>

namespace sf = stereofield;

/// Width and balance on a `juce::AudioBuffer`, with dry/wet and a bypass. Call `prepare`, `process`
/// and `reset` from `prepareToPlay`, `processBlock` and `reset`. The editor has the atomics and the
/// timer calls.
class StereoStrip {
public:
  std::atomic<float> width{1};
  std::atomic<float> pan{0};
  std::atomic<float> mix{1};
  std::atomic<bool> enabled{true};
  std::atomic<float> correlation{0}; ///< written by `process`

  bool prepare(double sample_rate) {
    chain_.set_glide_ms(20);
    const juce::SpinLock::ScopedLockType lock(scope_lock_);
    if (!chain_.prepare(sample_rate)) {
      return false;
    }
    tail_seconds_ = static_cast<double>(chain_.max_tail_frames()) / sample_rate;
    return true;
  }

  /// For `getTailLengthSeconds`, which a host may call at any time, even while its rate is 0.
  [[nodiscard]] double tail_seconds() const noexcept { return tail_seconds_; }

  /// Accept only stereo in `isBusesLayoutSupported`. Another layout is left alone, and gives false.
  bool process(juce::AudioBuffer<float>& buffer) noexcept {
    if (buffer.getNumChannels() != 2) {
      return false;
    }
    // An unchanged value does not restart a glide, so there is no need to track changes.
    chain_.get<0>().set_width(width);
    chain_.get<1>().set_pan(pan);
    chain_.set_mix(mix);
    chain_.set_enabled(enabled);

    chain_.process(buffer.getWritePointer(0), buffer.getWritePointer(1), buffer.getNumSamples());
    correlation = chain_.get<2>().correlation();
    bands_.publish(chain_.get<3>().bands());
    return true;
  }

  void reset() noexcept { chain_.reset(); }

  /// For the editor's timer: the latest reading.
  sf::Bands<float> bands() noexcept { return bands_.read(); }

  /// For the editor's timer: takes the points since its last call, and returns their count.
  std::size_t read_points(std::span<sf::ScopePoint<float>> points) noexcept {
    const juce::SpinLock::ScopedTryLockType lock(scope_lock_);
    return lock.isLocked() ? chain_.get<4>().read(points) : 0;
  }

private:
  sf::Chain<float, sf::StereoWidth<float>, sf::Panner<float>, sf::CorrelationMeter<float>,
            sf::BandMeter<float>, sf::Goniometer<float>>
      chain_;
  sf::Snapshot<sf::Bands<float>> bands_;
  /// Until `prepare`, the chain is at 48 kHz.
  std::atomic<double> tail_seconds_{static_cast<double>(chain_.max_tail_frames()) / 48'000};
  /// A host may prepare while the editor is open. `process` never takes this.
  juce::SpinLock scope_lock_;
};
