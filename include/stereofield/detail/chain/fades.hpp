#pragma once

// A chain's own fades: the dry/wet mix, the bypass, and the restart after a bypass.

#include <concepts>
#include <cstddef>
#include <cstdint>

#include "../motion/glide.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A stream of a fade's gain, from 0 to 1, computed from a running count of frames.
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

/// Restarts the stages after a bypass. A stage that has just been reset would play the abrupt start
/// of its input as a click, after its latency. So its input fades in while only the dry signal is
/// heard. When the latency has passed too, dry and wet crossfade. This also works for nonlinear
/// stages.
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

  /// Shortens a pass so that it ends with the wait.
  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(std::size_t most) const noexcept {
    return wait() > 0 ? minimum(wait(), most) : most;
  }

  /// Returns the stages' input: `in` itself, or while that fades in, a copy in `spare`.
  STEREOFIELD_INLINE PlanarStream<const T> faded_in(std::size_t frames, PlanarStream<const T> in,
                                                    PlanarStream<T> spare) const noexcept {
    if (!count.moving()) {
      return in;
    }
    map(frames, ApplyFade{}, spare, in, Fade<T>{count.ramp(), 0, fade_frames_});
    return {spare.left, spare.right};
  }

  /// The share of the stages' output in the crossfade. It is 1 once `count` is at rest.
  [[nodiscard]] Fade<T> wet_shares() const noexcept {
    return {count.ramp(), count.moving() ? crossfade_start_ : -fade_frames_, fade_frames_};
  }

private:
  T fade_frames_ = 1;
  T crossfade_start_ = 0;
  std::size_t latency_ = 0;
  std::size_t wait_ = 0;
};

template <std::floating_point T>
inline constexpr Range<T> mix_range{0, 1, 1};

/// The dry/wet mix, as one motion with the fade of the dry signal's allpass. A mix of 0 is
/// bit-exact, so the allpass fades in when the mix leaves 0, and out once it has arrived there.
template <std::floating_point T>
class Mix {
public:
  using Value = T;

  explicit Mix(std::int32_t fade_frames) noexcept : fade_frames_(fade_frames) {}

  void set_fade_frames(std::int32_t frames) noexcept { fade_frames_ = frames; }

  bool set(T share, std::int32_t frames) noexcept {
    const bool changed = wet_.set(share, frames);
    if (changed) {
      switch_allpass();
    }
    return changed;
  }

  void finish() noexcept {
    wet_.finish();
    allpass_.jump_to(wet_.target() > 0 ? 1 : 0);
  }

  [[nodiscard]] STEREOFIELD_INLINE const Glide<T>& wet() const noexcept { return wet_; }
  [[nodiscard]] STEREOFIELD_INLINE const Switch<T>& allpass() const noexcept { return allpass_; }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_motion() const noexcept {
    return until_first_end(wet_.frames_in_motion(), allpass_.frames_in_motion());
  }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    wet_.advance(frames);
    allpass_.advance(frames);
    if (allpass_.on() && wet_.rests_at(0)) [[unlikely]] {
      switch_allpass();
    }
  }

private:
  STEREOFIELD_NOINLINE void switch_allpass() noexcept {
    allpass_.set(wet_.highest() > 0, fade_frames_);
  }

  Glide<T> wet_{mix_range<T>};
  Switch<T> allpass_{true};
  std::int32_t fade_frames_; ///< of the allpass
};

template <std::floating_point T>
struct ChainFades {
  Mix<T> mix = Mix<T>(0);
  Switch<T> enabled{true};
  Restart<T> restart{};

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(mix);
    visit(enabled);
    visit(restart.count);
  }

  /// Whether the output is the delayed input, bit for bit.
  [[nodiscard]] bool is_dry() const noexcept {
    return enabled.rests_at(0) || (mix.wet().rests_at(0) && mix.allpass().rests_at(0));
  }

  /// Whether the output fades to or from the bypass.
  [[nodiscard]] bool crosses_bypass() const noexcept {
    return enabled.moving() || restart.count.moving();
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
