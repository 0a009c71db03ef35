#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include "glide.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The most choices that a crossfade mixes at once.
inline constexpr std::size_t most_inputs = 4;

/// A stream of one choice's share in a crossfade.
template <std::floating_point T>
struct Share {
  static constexpr bool compute_bound = true;

  Ramp<T> rest; ///< the part of the fade that is yet to come, from 1 down to 0
  T end;
  T change;

  /// Counting back makes the fade's last frame exactly the target.
  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P at(const P& to_come) const noexcept {
    return end - to_come * change;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    return at(rest.template load<P>(i));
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

/// Crossfades between discrete choices, such as pan laws or delays. A new target fades in against
/// the present mix. If that already holds `most_inputs`, the latest target waits for the running
/// fade to end. A `Choice` should have no padding, which would carry stale addresses in from the
/// stack.
template <std::floating_point T, class Choice>
class Crossfade {
public:
  using Value = Choice;

  explicit Crossfade(const Choice& initial) noexcept : target_(initial) { finish(); }

  STEREOFIELD_NOINLINE bool set(const Choice& choice, std::int32_t frames) noexcept {
    const bool changed = choice != target_ || moving();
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
    rest_.finish();
  }

  [[nodiscard]] STEREOFIELD_INLINE const Choice& target() const noexcept { return target_; }
  [[nodiscard]] STEREOFIELD_INLINE bool moving() const noexcept { return rest_.moving(); }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frames_in_motion() const noexcept {
    return rest_.frames_in_motion();
  }

  /// Calls `visit(choice, share)` for each choice in the mix.
  template <class Visit>
  STEREOFIELD_INLINE void each_input(const Visit& visit) const noexcept {
    for (std::size_t n = 0; n < count_; ++n) {
      visit(choices_[n], share(n));
    }
  }

  /// The largest `measure(choice)` of those that are heard or wait to be.
  [[nodiscard]] std::size_t largest(const auto& measure) const noexcept {
    std::size_t most = measure(target_);
    each_input([&](const Choice& choice, const Share<T>& /*share*/) {
      most = maximum(most, measure(choice));
    });
    return most;
  }

  STEREOFIELD_INLINE void advance(std::size_t frames) noexcept {
    if (moving()) [[unlikely]] {
      advance_fade(frames);
    }
  }

private:
  [[nodiscard]] Share<T> share(std::size_t n) const noexcept {
    const T end = n == 0 ? 1 : 0;
    return {rest_.ramp(), end, end - weights_[n]};
  }

  STEREOFIELD_NOINLINE void advance_fade(std::size_t frames) noexcept {
    rest_.advance(frames);
    if (!moving()) {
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
    const Scalar<T> to_come = rest_.current();
    for (std::size_t n = 0; n < count_; ++n) {
      weights_[n] = share(n).at(to_come).value();
    }
    // A target that was replaced before its first frame was never heard, so its slot is reused.
    if (slot == count_ && equal(weights_[0], 0)) {
      slot = 0;
    }
    const T weight = slot < count_ && slot > 0 ? weights_[slot] : 0;
    count_ = maximum(count_, slot + 1);
    choices_[slot] = choices_[0];
    weights_[slot] = weights_[0];
    choices_[0] = target_;
    weights_[0] = weight;
    rest_.restart(1, 0, frames_);
  }

  Choice target_;
  Glide<T> rest_{{0, 1, 0}}; ///< the part of the fade that is yet to come
  std::int32_t frames_ = 0;  ///< of the target's fade
  std::array<Choice, most_inputs> choices_{};
  std::array<T, most_inputs> weights_{}; ///< at the start of the fade
  std::size_t count_ = 1;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
