#pragma once

#include <concepts>
#include <cstddef>

#include "../../processor.hpp"
#include "../block/blend.hpp"
#include "../block/mid_side.hpp"
#include "filter_bank.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A processor that filters the mid and the side, and can be switched off.
///
/// `Self` makes it a friend too, calls `each_switch` from its `each_motion`, and must have these:
///   each_bank(visit)               calls `visit(for_both, for_side)` with each pair of its banks
///   filter_both(frames, channels)  works in place on the mid and the side
///   filter_side(frames, side)      works in place on the side alone, for `keep_mid`, and returns
///                                  whether it is now a bypass
template <std::floating_point T, class Self>
class MidSideFilter : public Processor<T, Self> {
public:
  /// Enables or disables the filter, with a crossfade over the glide time. Disabled, it is a
  /// bit-exact bypass.
  void set_enabled(bool on) noexcept { this->change(enabled_, on); }
  [[nodiscard]] bool enabled() const noexcept { return enabled_.on(); } ///< True by default.

  /// Leaves the mid untouched, so that mono input passes unchanged. Each filter's comment says what
  /// then happens to the side. The change crossfades over the glide time.
  void set_keep_mid(bool on) noexcept { this->change(keep_mid_, on); }
  [[nodiscard]] bool keep_mid() const noexcept { return keep_mid_.on(); } ///< False by default.

protected:
  MidSideFilter() noexcept = default;

  /// Whether each of the two filters is heard, if only until a fade ends.
  [[nodiscard]] bool filters_both() const noexcept {
    return !enabled_.rests_at(0) && !keep_mid_.rests_at(1);
  }
  [[nodiscard]] bool filters_side() const noexcept {
    return !enabled_.rests_at(0) && !keep_mid_.rests_at(0);
  }

  STEREOFIELD_INLINE void each_switch(const auto& visit) noexcept {
    visit(enabled_);
    visit(keep_mid_);
  }

  template <class Other>
  void adopt_switches(const MidSideFilter<T, Other>& other) noexcept {
    this->adopt(enabled_, other.enabled_);
    this->adopt(keep_mid_, other.keep_mid_);
  }

  void set_sample_rate(double rate) noexcept {
    this->self().each_bank([&](auto&... banks) { (banks.set_sample_rate(rate), ...); });
  }

  void clear() noexcept {
    this->self().each_bank([](auto&... banks) { (banks.clear(), ...); });
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t pass_limit(bool /*moving*/) const noexcept {
    return keep_mid_.moving() ? fade_frames : scratch_frames<T>;
  }

  void in_motion(const auto& pass) noexcept { at_rest(pass); }

  template <class AnyPass>
  STEREOFIELD_NOINLINE void at_rest(const AnyPass& pass) noexcept {
    if (enabled_.rests_at(0)) {
      clear();
      pass(Copy{});
      return;
    }
    ScratchFor<typename AnyPass::Frames, T, 2> channels;
    map(pass.frames, CleanMidSide{}, channels.pair(), pass.in);
    bool bypass = false;
    if (keep_mid_.rests_at(0)) {
      // The filter that is not in use is kept clear, so that it has no stale audio to play.
      this->self().each_bank([](auto& /*for_both*/, auto& for_side) { for_side.clear(); });
      this->self().filter_both(pass.frames, channels.pair());
    } else {
      bypass = run_with_keep_mid(pass.frames, channels.pair());
    }
    if (bypass) {
      pass(Copy{});
    } else if (enabled_.moving()) {
      map(pass.frames, OnBaseline<Decode>{}, pass.out, channels.pair(), pass.in, enabled_.ramp());
    } else {
      map(pass.frames, Decode{}, pass.out, channels.pair());
    }
  }

private:
  template <std::floating_point, class>
  friend class MidSideFilter;

  /// A fade to or from `keep_mid` runs both filters, in short passes that keep the stack small.
  static constexpr std::size_t fade_frames = scratch_frames<T> / 2;

  /// This is compiled once, for any layout and for frame calls. It returns what `filter_side` does.
  STEREOFIELD_NOINLINE bool run_with_keep_mid(std::size_t frames,
                                              PlanarStream<T> channels) noexcept {
    if (keep_mid_.moving()) {
      fade_to_keep_mid(frames, channels);
      return false;
    }
    this->self().each_bank([](auto& for_both, auto& /*for_side*/) { for_both.clear(); });
    return this->self().filter_side(frames, channels.right);
  }

  STEREOFIELD_NOINLINE void fade_to_keep_mid(std::size_t frames,
                                             PlanarStream<T> channels) noexcept {
    Scratch<T, 2, fade_frames> kept;
    map(frames, OnBaseline<Copy>{}, kept.pair(), channels);
    this->self().filter_both(frames, channels);
    this->self().filter_side(frames, kept.pair().right);
    map(frames, OnBaseline<Blend>{}, channels, channels, kept.pair(), keep_mid_.ramp());
  }

  struct Decode {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& wet) const noexcept {
      return FromMidSide{}(wet);
    }

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& wet, const Stereo<P>& dry,
                                            const P& share) const noexcept {
      return Blend{}(sanitized(dry), FromMidSide{}(wet), share);
    }
  };

  Switch<T> enabled_{true};
  Switch<T> keep_mid_{false};
};

/// A `MidSideFilter` of one `Design`, with a cutoff in `Self::cutoff_hz_range`. It has a path for
/// the mid, one for the side, and one for the side under `keep_mid`.
template <std::floating_point T, class Self, class Design, class Mid, class Side, class LoneSide>
class TwoBankFilter : public MidSideFilter<T, Self> {
public:
  /// How long the filter rings. The lower its cutoff, the longer that is.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    const bool is_heard = this->filters_both() || this->filters_side();
    return is_heard ? maximum(tail_at(cutoff_hz_.lowest()), tail_at(cutoff_hz_.highest())) : 0;
  }

  /// The longest tail that any cutoff gives. That is at the lowest one, or at the highest if it is
  /// near half the sample rate.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    return maximum(tail_at(Self::cutoff_hz_range.low), tail_at(Self::cutoff_hz_range.high));
  }

protected:
  TwoBankFilter() noexcept = default;

  [[nodiscard]] STEREOFIELD_INLINE Glide<T>& cutoff() noexcept { return cutoff_hz_; }
  [[nodiscard]] STEREOFIELD_INLINE const Glide<T>& cutoff() const noexcept { return cutoff_hz_; }

  [[nodiscard]] STEREOFIELD_INLINE auto& both_bank() noexcept { return both_; }
  [[nodiscard]] STEREOFIELD_INLINE auto& side_bank() noexcept { return side_; }

  STEREOFIELD_INLINE void each_bank(const auto& visit) noexcept { visit(both_, side_); }

private:
  [[nodiscard]] std::size_t tail_at(T hz) const noexcept {
    return static_cast<std::size_t>(both_.design().tail_frames(static_cast<double>(hz)));
  }

  Glide<T> cutoff_hz_{Self::cutoff_hz_range};
  FilterBank<T, Design, Mid, Side> both_;
  FilterBank<T, Design, LoneSide> side_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
