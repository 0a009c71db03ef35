#pragma once

#include <array>
#include <concepts>
#include <cstddef>

#include "../motion/crossfade.hpp"
#include "delay_line.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A place in a `StereoDelay`.
struct Tap {
  std::size_t channel = 1; ///< 0 for the left, 1 for the right
  std::size_t delay = 1;   ///< frames

  friend bool operator==(const Tap&, const Tap&) = default;

  [[nodiscard]] STEREOFIELD_INLINE bool on_left() const noexcept { return channel == 0; }

  template <std::floating_point T>
  [[nodiscard]] STEREOFIELD_INLINE ChannelStream<const T> in(StereoDelay<T>& past) const noexcept {
    return {on_left() ? past.delayed(delay).left : past.delayed(delay).right};
  }
};

/// For each channel, the weighted sum of its taps and the sum of their weights.
template <class P>
struct TapMix {
  Stereo<P> signal{P{}, P{}};
  Stereo<P> weight{P{}, P{}};
  bool on_left = false;
  bool on_right = false;
};

/// A stream of `TapMix` through a crossfade.
template <std::floating_point T>
class TapMixStream {
public:
  TapMixStream(const Crossfade<T, Tap>& fade, StereoDelay<T>& past) noexcept {
    fade.each_input([&](Tap tap, const Share<T>& share) {
      sources_[count_++] = {tap.in(past), tap.on_left(), share};
    });
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE TapMix<P> load(std::size_t i) const noexcept {
    const P to_come = sources_[0].share.rest.template load<P>(i);
    TapMix<P> mix;
    for (std::size_t n = 0; n < count_; ++n) {
      const Source& source = sources_[n];
      const P weight = source.share.at(to_come);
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

private:
  struct Source {
    ChannelStream<const T> samples;
    bool on_left;
    Share<T> share;
  };

  std::array<Source, most_inputs> sources_{};
  std::size_t count_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
