#pragma once

#include <concepts>
#include <cstddef>

#include "../../processor.hpp"
#include "../block/mixer.hpp"
#include "filter_bank.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A processor that filters the mid and the side in `Wide` precision, and can be switched off.
///
/// `Self` makes it a friend too, and has these in place of the usual members:
///   each_setting(visit)            calls `visit` with each of its glides
///   filter_both(stretch, channels) works in place on the mid and the side
///   filter_side(frames, side)      works in place on the side alone, for `keep_mid`
///   clear_both(), clear_side()     make each of those forget its past
///   ring_frames()                  is the tail while it is enabled
template <std::floating_point T, class Self>
class MidSideFilter : public Processor<T, Self> {
public:
  /// Switches the filter, with a crossfade over the glide time. Off is then a bit-exact bypass.
  void set_enabled(bool on) noexcept { this->change(enabled_, on); }
  [[nodiscard]] bool enabled() const noexcept { return enabled_.on(); } ///< True at first.

  /// Leaves the mid untouched, so that mono input passes unchanged. The class tells what the side
  /// then gets. It crossfades over the glide time.
  void set_keep_mid(bool on) noexcept {
    Compiled<Self>::link_options(this->self());
    this->change(keep_mid_, on);
  }
  [[nodiscard]] bool keep_mid() const noexcept { return keep_mid_.on(); } ///< False at first.

  /// How long the filter rings. The lower its frequency, the longer that is.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    return enabled() ? static_cast<std::size_t>(static_cast<const Self&>(*this).ring_frames()) : 0;
  }

protected:
  MidSideFilter() noexcept = default;

  /// `Self` may override this to say that `filter_side` now changes nothing.
  static bool is_side_neutral() noexcept { return false; }

  void link_options() noexcept { with_keep_mid_ = run_with_keep_mid; }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    visit(enabled_);
    visit(keep_mid_);
    this->self().each_setting(visit);
  }

  void clear() noexcept {
    this->self().clear_both();
    this->self().clear_side();
  }

  STEREOFIELD_INLINE static std::size_t max_pass_frames() noexcept {
    return scratch_frames<Wide<T>>;
  }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t max_moving_frames() const noexcept {
    return keep_mid_.moving() ? fade_frames : max_pass_frames();
  }

  void in_motion(const auto& pass) noexcept { at_rest(pass); }

  template <class AnyPass>
  STEREOFIELD_NOINLINE void at_rest(const AnyPass& pass) noexcept {
    if (enabled_.rests_at(0)) {
      clear();
      pass(Bypass{});
      return;
    }
    ScratchFor<AnyPass, Wide<T>, 2> channels;
    pass.fill(channels.pair(), CleanMidSide{}, pass.in);
    if (keep_mid_.rests_at(0)) {
      // The filter that is not heard is kept clear, so that it has no stale audio to play.
      this->self().clear_side();
      this->self().filter_both(pass.stretch(), channels.pair());
    } else {
      with_keep_mid_(*this, pass.frames, channels.pair());
    }
    if (keep_mid_.rests_at(1) && this->self().is_side_neutral()) {
      pass(Bypass{});
    } else if (enabled_.moving()) {
      pass.fill_from_wide(Rarely<Decode>{}, channels.pair(), pass.in, enabled_.ramp());
    } else {
      pass.fill_from_wide(Decode{}, channels.pair());
    }
  }

private:
  /// A fade to or from `keep_mid` runs both filters, in short passes that keep the stack small.
  static constexpr std::size_t fade_frames = scratch_frames<Wide<T>> / 2;

  static void run_with_keep_mid(MidSideFilter& filter, std::size_t frames,
                                PlanarStream<Wide<T>> channels) noexcept {
    if (filter.keep_mid_.moving()) {
      filter.fade_to_keep_mid(frames, channels);
    } else {
      filter.self().clear_both();
      filter.self().filter_side(frames, channels.right);
    }
  }

  STEREOFIELD_NOINLINE void fade_to_keep_mid(std::size_t frames,
                                             PlanarStream<Wide<T>> channels) noexcept {
    Scratch<Wide<T>, 2, fade_frames> kept;
    map(frames, Bypass{}, kept.pair(), channels);
    this->self().filter_both(Stretch<>{frames}, channels);
    this->self().filter_side(frames, kept.pair().right);
    map(frames, Blend{}, channels, channels, kept.pair(), keep_mid_.ramp());
  }

  struct Decode {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& wet) const noexcept {
      return from_mid_side(wet);
    }

    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& wet, const Stereo<P>& dry,
                                            const P& share) const noexcept {
      return Blend{}(sanitized(dry), from_mid_side(wet), share);
    }
  };

  Switch<Wide<T>> enabled_{true};
  Switch<Wide<T>> keep_mid_{false};

  /// This is null until `set_keep_mid` is called.
  void (*with_keep_mid_)(MidSideFilter&, std::size_t, PlanarStream<Wide<T>>) noexcept = nullptr;
};

/// A `MidSideFilter` of one `Design`, tuned by `Self::cutoff_hz()`. It has a path for the mid, one
/// for the side, and one for the side under `keep_mid`.
template <std::floating_point T, class Self, class Design, class Mid, class Side, class LoneSide>
class TwoBankFilter : public MidSideFilter<T, Self> {
protected:
  TwoBankFilter() noexcept = default;

  [[nodiscard]] STEREOFIELD_INLINE auto& both_bank() noexcept { return both_; }
  [[nodiscard]] STEREOFIELD_INLINE auto& side_bank() noexcept { return side_; }

  void set_sample_rate(double rate) noexcept {
    both_.set_sample_rate(rate);
    side_.set_sample_rate(rate);
  }
  STEREOFIELD_INLINE void clear_both() noexcept { both_.clear(); }
  STEREOFIELD_INLINE void clear_side() noexcept { side_.clear(); }

  [[nodiscard]] double ring_frames() const noexcept {
    const T hz = static_cast<const Self&>(*this).cutoff_hz();
    return both_.design().tail_frames(static_cast<double>(hz));
  }

private:
  FilterBank<Wide<T>, Design, Mid, Side> both_;
  FilterBank<Wide<T>, Design, LoneSide> side_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
