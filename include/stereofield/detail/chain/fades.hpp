#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../motion/glide.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The share of a fade, by a count of frames.
template <std::floating_point T>
struct Fade {
  static constexpr bool compute_bound = true;

  Ramp<T> count;
  T start;
  T frames;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return clamp((count.template load<P>(i) - start) / frames, 0, 1);
  }
};

struct ApplyFade {
  static constexpr bool baseline_only = true;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& gain) const noexcept {
    return {in.left * gain, in.right * gain};
  }
};

/// The way out of the bypass. A stage that has just been reset would play the start of its input as
/// a click, however late. So its input fades in while only the dry signal is heard. Once that has
/// come through the latency, the two crossfade. The stages need not be linear for any of that.
template <std::floating_point T>
class Restart {
public:
  /// The frames since the restart. This is the motion, and `snap` ends both fades by ending it.
  Glide<T> count{{0, 1'000'000'000, 1'000'000'000}};

  /// Returns the frames over which `count` is to glide from 0 to that same number.
  std::int32_t begin(std::int32_t fade_frames, std::size_t latency) noexcept {
    fade_frames_ = static_cast<T>(fade_frames);
    latency_ = latency;
    wait_ = static_cast<std::size_t>(fade_frames) - 1 + latency;
    crossfade_start_ = static_cast<T>(wait_);
    return static_cast<std::int32_t>(wait_) + fade_frames;
  }

  void cancel() noexcept { wait_ = 0; }

  /// The frames until the stages' output can be heard. Not even `snap` can skip their latency.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t wait() const noexcept {
    return count.moving() ? wait_ : minimum(wait_, latency_);
  }
  void advance(std::size_t frames) noexcept { wait_ = wait() - minimum(wait(), frames); }

  /// These two hold while `count` moves, and the second is 1 after that.
  [[nodiscard]] Fade<T> input_gains() const noexcept { return {count.ramp(), 0, fade_frames_}; }
  [[nodiscard]] Fade<T> wet_shares() const noexcept {
    return {count.ramp(), count.moving() ? crossfade_start_ : -fade_frames_, fade_frames_};
  }

private:
  T fade_frames_ = 1;
  T crossfade_start_ = 0;
  std::size_t latency_ = 0;
  std::size_t wait_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
