#pragma once

#include <concepts>
#include <cstddef>

#include "../block/mixer.hpp"
#include "../motion/processor.hpp"
#include "filter_bank.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A processor that filters the mid and the side in `Wide` precision, and can be switched off.
///
/// `Self` makes it a friend too. In place of `at_rest`, `in_motion` and `each_motion` it has
/// `filter(pass, channels)`, which works in place on the mid and the side, and
/// `each_setting(visit)`.
template <std::floating_point T, class Self>
class MidSideFilter : public Processor<T, Self> {
public:
  /// Default true. It crossfades over the glide time, and off is then a bit-exact bypass.
  void set_enabled(bool on) noexcept { this->change(enabled_, on); }
  [[nodiscard]] bool enabled() const noexcept { return enabled_.on(); }

protected:
  MidSideFilter() noexcept = default;

  void each_motion(const auto& visit) noexcept {
    visit(enabled_);
    static_cast<Self&>(*this).each_setting(visit);
  }

  STEREOFIELD_INLINE static std::size_t room() noexcept { return scratch_frames<Wide<T>>; }

  void in_motion(const auto& pass) noexcept { at_rest(pass); }

  template <class AnyPass>
  STEREOFIELD_NOINLINE void at_rest(const AnyPass& pass) noexcept {
    Self& self = static_cast<Self&>(*this);
    if (enabled_.rests_at(0)) {
      self.clear();
      pass(Bypass{});
      return;
    }
    ScratchFor<AnyPass, Wide<T>, 2> channels;
    pass.fill(channels.pair(), Encode{}, pass.in);
    self.filter(pass, channels.pair());
    enabled_.moving() ? pass.finish(Decode{}, channels.pair(), pass.in, enabled_.ramp())
                      : pass.finish(Decode{}, channels.pair());
  }

private:
  struct Encode {
    template <class P>
    STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
      return ToMidSide{}(sanitized(in));
    }
  };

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
};

/// Filters the mid and the side, or with `keep_mid` only the side, by a path of its own.
template <std::floating_point T, class Design, class MidPath, class SidePath, class SideAlonePath>
struct MidSideBanks {
  Switch<T> keep_mid{false};
  FilterBank<T, Design, MidPath, SidePath> both;
  FilterBank<T, Design, SideAlonePath> side_alone;

  void adopt(double sample_rate) noexcept {
    both = decltype(both)(sample_rate);
    side_alone = decltype(side_alone)(sample_rate);
  }

  void clear() noexcept {
    both.clear();
    side_alone.clear();
  }

  /// The bank that is not heard is kept clear, so that it has no stale audio to play.
  template <class AnyPass>
  STEREOFIELD_INLINE void run(const AnyPass& pass, PlanarStream<T> channels,
                              const auto&... settings) noexcept {
    ScratchFor<AnyPass, T, 2> copy;
    const PlanarStream<T> kept = keep_mid.moving() ? copy.pair() : channels;
    if (keep_mid.moving()) {
      pass.fill(kept, Bypass{}, channels);
    }
    keep_mid.rests_at(1) ? both.clear()
                         : both.run(pass, {channels.left, channels.right}, settings...);
    keep_mid.rests_at(0) ? side_alone.clear() : side_alone.run(pass, {kept.right}, settings...);
    if (keep_mid.moving()) {
      pass.fill(channels, Blend{}, channels, kept, keep_mid.ramp());
    }
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
