#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "glide.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most choices that a crossfade mixes at once.
inline constexpr std::size_t most_inputs = 4;

/// A stream of one choice's share in a crossfade.
template <std::floating_point T>
struct Share {
  static constexpr bool long_formula = true;

  Ramp<T> progress;
  T start;
  T change;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& done) const noexcept {
    return start + done * change;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(progress.template load<P>(i));
  }
};

/// Adds one choice's part to the sum of a crossfade.
struct AddShare {
  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& sum, const Stereo<P>& part,
                                          const P& share) const noexcept {
    return {sum.left + part.left * share, sum.right + part.right * share};
  }
};

/// Moves between choices without a step. A new target fades in against the present mix.
/// If that already holds `most_inputs`, the latest target waits for the running fade to end.
/// A `Choice` should have no padding, which would carry stale addresses in from the stack.
template <std::floating_point T, class Choice>
class Crossfade {
public:
  using Value = Choice;

  explicit Crossfade(const Choice& initial) noexcept : target_(initial) { finish(); }

  bool set(const Choice& choice, std::int32_t frames) noexcept {
    const bool changed = choice != target_ || !settled();
    target_ = choice;
    frames_ = frames;
    if (frames <= 1) {
      finish();
    } else if (choice != choices_[0]) {
      start();
    }
    return changed;
  }

  void finish() noexcept {
    choices_[0] = target_;
    weights_[0] = 1;
    count_ = 1;
    progress_.finish();
  }

  [[nodiscard]] STEREOFIELD_INLINE const Choice& target() const noexcept { return target_; }
  [[nodiscard]] bool settled() const noexcept { return progress_.settled(); }

  /// While a target waits, the running fade's last frame is not at rest either.
  [[nodiscard]] std::size_t frames_in_motion() const noexcept {
    return maximum(progress_.frames_in_motion(), choices_[0] != target_ ? 1 : 0);
  }
  [[nodiscard]] STEREOFIELD_INLINE bool moving() const noexcept {
    return !settled() && frames_in_motion() > 0;
  }

  /// Calls `visit(choice, share)` for each choice in the mix.
  template <class Visit>
  STEREOFIELD_INLINE void each_input(const Visit& visit) const noexcept {
    for (std::size_t n = 0; n < count_; ++n) {
      visit(choices_[n], share(n));
    }
  }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    if (!settled()) [[unlikely]] {
      advance_fade(frames);
    }
  }

private:
  [[nodiscard]] Share<T> share(std::size_t n) const noexcept {
    return {progress_.ramp(), weights_[n], (n == 0 ? T{1} : T{0}) - weights_[n]};
  }

  STEREOFIELD_NOINLINE void advance_fade(std::size_t frames) noexcept {
    progress_.advance(frames);
    if (settled()) {
      weights_[0] = 1;
      count_ = 1;
      set(target_, frames_);
    }
  }

  STEREOFIELD_NOINLINE void start() noexcept {
    std::size_t slot = 0;
    while (slot < count_ && choices_[slot] != target_) {
      ++slot;
    }
    if (slot == most_inputs) {
      return;
    }
    const Scalar<T> done = progress_.current();
    for (std::size_t n = 0; n < count_; ++n) {
      weights_[n] = share(n).at(done).value();
    }
    // A target that was replaced before its first frame gives its place back.
    if (slot == count_ && equal(weights_[0], 0)) {
      slot = 0;
    }
    const T weight = slot < count_ && slot > 0 ? weights_[slot] : 0;
    count_ = maximum(count_, slot + 1);
    choices_[slot] = choices_[0];
    weights_[slot] = weights_[0];
    choices_[0] = target_;
    weights_[0] = weight;
    progress_.set(0, 0);
    progress_.set(1, frames_);
  }

  Choice target_;
  Glide<T> progress_{{0, 1, 1}};
  std::int32_t frames_ = 0; ///< of the target's fade
  std::array<Choice, most_inputs> choices_{};
  std::array<T, most_inputs> weights_{}; ///< at the start of the fade
  std::size_t count_ = 1;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
