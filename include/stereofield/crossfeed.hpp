#pragma once

#include <concepts>

#include "detail/filter/bauer.hpp"
#include "detail/filter/mid_side_filter.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// For headphones: each ear also gets the other channel's bass, as from loudspeakers. It is Bauer's
/// stereophonic-to-binaural filter, as in libbs2b: L' = D L + X R and R' = D R + X L, where X is a
/// one-pole low-pass and D a treble boost that nearly makes up for it.
///
/// That dulls mono treble by 1.75 dB; `set_keep_mid` avoids it. It never clips.
template <std::floating_point T>
class Crossfeed : public detail::MidSideFilter<T, Crossfeed<T>> {
public:
  Crossfeed() noexcept = default;

  /// 300 to 2000, default 700.
  void set_cutoff_hz(T hz) noexcept { this->change(cutoff_hz_, static_cast<Wide>(hz)); }
  [[nodiscard]] T cutoff_hz() const noexcept { return static_cast<T>(cutoff_hz_.target()); }

  /// How much fainter the bass is in the far ear: 1 to 15, default 4.5. More is less crossfeed.
  void set_feed_db(T db) noexcept { this->change(feed_db_, static_cast<Wide>(db)); }
  [[nodiscard]] T feed_db() const noexcept { return static_cast<T>(feed_db_.target()); }

  /// Leaves the mid untouched, with the same ratio between the ears. Default false.
  void set_keep_mid(bool on) noexcept { this->change(banks_.keep_mid, on); }
  [[nodiscard]] bool keep_mid() const noexcept { return banks_.keep_mid.on(); }

private:
  friend detail::Processor<T, Crossfeed>;
  friend detail::MidSideFilter<T, Crossfeed>;

  using Wide = detail::Wide<T>;

  void adopt(double rate) noexcept { banks_.adopt(rate); }
  void clear() noexcept { banks_.clear(); }

  void each_setting(const auto& visit) noexcept {
    visit(cutoff_hz_);
    visit(feed_db_);
    visit(banks_.keep_mid);
  }

  STEREOFIELD_INLINE void filter(const auto& pass, detail::PlanarStream<Wide> mid_side) noexcept {
    banks_.run(pass, mid_side, cutoff_hz_, feed_db_);
  }

  detail::Glide<Wide> cutoff_hz_{{300, 2000, 700}};
  detail::Glide<Wide> feed_db_{{1, 15, static_cast<Wide>(4.5)}};
  detail::MidSideBanks<Wide, detail::Bauer, detail::Bauer::Mid, detail::Bauer::Side,
                       detail::Bauer::SideOverMid>
      banks_;
};

} // namespace stereofield::inline STEREOFIELD_ABI
