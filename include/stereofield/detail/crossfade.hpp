#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "glide.hpp"
#include "history.hpp"
#include "streams.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The taps that can be heard at once.
inline constexpr std::size_t most_taps = 4;

/// For each channel, the weighted sum of its taps and the sum of their weights.
template <class P>
struct TapMix {
  Stereo<P> signal{P{}, P{}};
  Stereo<P> weight{P{}, P{}};
  bool on_left = false;
  bool on_right = false;
};

/// A stream of `TapMix` while tap 0 fades in and the others out.
template <std::floating_point T>
struct CrossfadeStream {
  struct Source {
    ChannelStream<const T> samples;
    bool on_left;
    T start;
    T change;
  };
  std::array<Source, most_taps> sources;
  std::size_t count;
  Ramp<T> progress;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE TapMix<P> load(std::size_t i) const noexcept {
    const P done = progress.template load<P>(i);
    TapMix<P> mix;
    for (std::size_t n = 0; n < count; ++n) {
      const Source& source = sources[n];
      const P weight = source.start + done * source.change;
      const P signal = source.samples.template load<P>(i) * weight;
      if (source.on_left) {
        mix.signal.left = mix.signal.left + signal;
        mix.weight.left = mix.weight.left + weight;
        mix.on_left = true;
      } else {
        mix.signal.right = mix.signal.right + signal;
        mix.weight.right = mix.weight.right + weight;
        mix.on_right = true;
      }
    }
    return mix;
  }
};

/// Moves between taps without a step. A new target fades in against whatever mix is being heard.
/// If that already holds `most_taps`, the latest target waits for the running fade to end.
template <std::floating_point T>
class Crossfade {
public:
  void set_time_ms(double ms) noexcept { progress_.set_time_ms(ms); }

  void prepare(double sample_rate) noexcept { progress_.prepare(sample_rate); }

  void reset() noexcept {
    progress_.reset();
    jump();
  }

  void set(Tap tap) noexcept {
    target_ = tap;
    if (progress_.length() <= 1) {
      jump();
    } else if (tap != heard_[0].tap) {
      start();
    }
  }

  [[nodiscard]] STEREOFIELD_INLINE Tap target() const noexcept { return target_; }

  /// True when only the target is heard and `advance` would change nothing.
  [[nodiscard]] STEREOFIELD_INLINE bool settled() const noexcept { return progress_.settled(); }

  /// True while the next frame is not simply the target.
  [[nodiscard]] bool in_motion() const noexcept {
    return progress_.frames_in_motion() > 0 || heard_[0].tap != target_;
  }

  /// The longest stretch for which `stream` is valid.
  [[nodiscard]] std::size_t room(const History<T>& history) const noexcept {
    std::size_t frames = settled() ? history.room() : maximum(progress_.frames_in_motion(), 1);
    for (std::size_t n = 0; n < count_; ++n) {
      frames = minimum(frames, history.room(heard_[n].tap));
    }
    return frames;
  }

  [[nodiscard]] CrossfadeStream<T> stream(const History<T>& history) const noexcept {
    CrossfadeStream<T> result{{}, count_, progress_.ramp()};
    for (std::size_t n = 0; n < count_; ++n) {
      result.sources[n] = {history.read(heard_[n].tap), heard_[n].tap.on_left, heard_[n].weight,
                           change(n)};
    }
    return result;
  }

  void advance(std::size_t frames) noexcept {
    progress_.advance(frames);
    if (settled()) {
      heard_[0].weight = 1;
      count_ = 1;
      set(target_);
    }
  }

private:
  struct Heard {
    Tap tap;
    T weight; ///< at the start of the fade
  };

  [[nodiscard]] T change(std::size_t n) const noexcept {
    return (n == 0 ? 1 : 0) - heard_[n].weight;
  }

  void jump() noexcept {
    heard_[0] = {target_, 1};
    count_ = 1;
    if (progress_.frames_in_motion() > 0) {
      progress_.land_on(1);
    }
  }

  void start() noexcept {
    std::size_t slot = 0;
    while (slot < count_ && heard_[slot].tap != target_) {
      ++slot;
    }
    if (slot == most_taps) {
      return;
    }
    const Scalar<T> done = progress_.current();
    for (std::size_t n = 0; n < count_; ++n) {
      heard_[n].weight = (heard_[n].weight + done * change(n)).value();
    }
    // A target that was replaced before its first frame gives its place back.
    if (slot == count_ && heard_[0].weight == 0) {
      slot = 0;
    }
    const T weight = slot < count_ && slot > 0 ? heard_[slot].weight : 0;
    count_ = maximum(count_, slot + 1);
    heard_[slot] = heard_[0];
    heard_[0] = {target_, weight};
    progress_.land_on(0);
    progress_.set(1);
  }

  Glide<T> progress_{1};
  Tap target_{};
  std::array<Heard, most_taps> heard_{};
  std::size_t count_ = 1;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
