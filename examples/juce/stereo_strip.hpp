#pragma once

#include <juce_audio_basics/juce_audio_basics.h>

#include <atomic>
#include <cstddef>
#include <span>

#include <stereofield/stereofield.hpp>

/// Width and balance on a `juce::AudioBuffer`. Call `prepare`, `process` and `reset` from an
/// `AudioProcessor`'s `prepareToPlay`, `processBlock` and `reset`.
///
/// A processor belongs to one thread, so the editor only touches the atomics and the two calls
/// that are meant for it.
class StereoStrip {
public:
  std::atomic<float> width{1};
  std::atomic<float> pan{0};
  std::atomic<float> correlation{0}; ///< written by `process`

  bool prepare(double sample_rate) {
    width_.set_glide_ms(20);
    panner_.set_glide_ms(20);
    const juce::SpinLock::ScopedLockType lock(scope_lock_);
    return width_.prepare(sample_rate) && panner_.prepare(sample_rate) &&
           meter_.prepare(sample_rate) && band_meter_.prepare(sample_rate) &&
           scope_.prepare(sample_rate);
  }

  /// Accept only stereo in `isBusesLayoutSupported`. Another layout is left as it is, and gives
  /// false.
  bool process(juce::AudioBuffer<float>& buffer) noexcept {
    if (buffer.getNumChannels() != 2) {
      return false;
    }
    // An unchanged value does not restart a glide, so there is no need to track changes.
    width_.set_width(width.load(std::memory_order_relaxed));
    panner_.set_pan(pan.load(std::memory_order_relaxed));

    const stereofield::Planar audio{buffer.getWritePointer(0), buffer.getWritePointer(1),
                                    buffer.getNumSamples()};
    width_.process(audio);
    panner_.process(audio);
    correlation.store(meter_.process(audio), std::memory_order_relaxed);
    band_meter_.process(audio);
    bands_.publish(band_meter_.bands());
    scope_.process(audio);
    return true;
  }

  void reset() noexcept {
    width_.reset();
    panner_.reset();
    meter_.reset();
    band_meter_.reset();
  }

  /// For the editor's timer: the latest reading.
  stereofield::Bands<float> bands() noexcept { return bands_.read(); }

  /// For the editor's timer: takes the points since its last call, and returns their count.
  std::size_t read_points(std::span<stereofield::ScopePoint<float>> points) noexcept {
    const juce::SpinLock::ScopedTryLockType lock(scope_lock_);
    return lock.isLocked() ? scope_.read(points) : 0;
  }

private:
  stereofield::StereoWidth<float> width_;
  stereofield::Panner<float> panner_;
  stereofield::CorrelationMeter<float> meter_;
  stereofield::BandMeter<float> band_meter_;
  stereofield::Snapshot<stereofield::Bands<float>> bands_;
  stereofield::Goniometer<float> scope_;
  /// A host may prepare while the editor is open. `process` never takes this.
  juce::SpinLock scope_lock_;
};
