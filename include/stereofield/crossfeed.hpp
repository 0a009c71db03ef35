#pragma once

#include <concepts>
#include <cstddef>

#include "detail/filter/bauer.hpp"
#include "detail/filter/mid_side_filter.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Makes hard-panned music easier to hear on headphones. Each ear also gets the other channel's
/// bass, as it would from loudspeakers. It is Bauer's stereophonic-to-binaural filter, as in
/// libbs2b: L' = D L + X R and R' = D R + X L, where X is a one-pole low-pass and D a treble boost
/// that nearly makes up for it.
///
/// That lowers the treble of mono input by 1.75 dB. `set_keep_mid` avoids it, with the same ratio
/// between the ears. The output is not clamped, so leave headroom: at the defaults and 48 kHz,
/// peaks can rise by 2.4 dB, and by 4.4 dB with `keep_mid`. See docs/filters.md.
template <std::floating_point T>
class Crossfeed : public detail::TwoBankFilter<T, Crossfeed<T>, detail::Bauer, detail::Bauer::Mid,
                                               detail::Bauer::Side, detail::Bauer::SideOverMid> {
public:
  static constexpr Range<T> cutoff_hz_range{300, 2000, 700}; ///< The cutoff, in Hz.
  /// In dB. A higher value gives less crossfeed.
  static constexpr Range<T> feed_db_range{1, 15, static_cast<T>(4.5)};

  /// Starts with the default settings, at 48 kHz.
  Crossfeed() noexcept = default;

  /// Sets the frequency below which sound reaches the other ear.
  void set_cutoff_hz(T hz) noexcept { this->change(this->cutoff(), hz); }
  /// The cutoff that was last set. A glide may not have reached it yet.
  [[nodiscard]] T cutoff_hz() const noexcept { return this->cutoff().target(); }

  /// Sets how much fainter the bass is in the far ear.
  void set_feed_db(T db) noexcept { this->change(feed_db_, db); }
  /// The level difference that was last set.
  [[nodiscard]] T feed_db() const noexcept { return feed_db_.target(); }

private:
  friend detail::Passes<T, Crossfeed>;
  friend detail::MidSideFilter<T, Crossfeed>;

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    this->each_switch(visit);
    visit(this->cutoff());
    visit(feed_db_);
  }

  STEREOFIELD_INLINE void filter_both(auto frames, detail::PlanarStream<T> mid_side) noexcept {
    this->both_bank().run(frames, {mid_side.left, mid_side.right}, this->cutoff(), feed_db_);
  }

  bool filter_side(std::size_t frames, T* side) noexcept {
    this->side_bank().run(frames, {side}, this->cutoff(), feed_db_);
    return false;
  }

  detail::Glide<T> feed_db_{feed_db_range};
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
