#pragma once

#include <concepts>
#include <cstddef>

#include "detail/filter/crossover_allpass.hpp"
#include "detail/filter/mid_side_filter.hpp"
#include "detail/filter/sections.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {

/// Makes the bass mono, and keeps the stereo image above it. The side gets a fourth-order
/// Linkwitz-Riley high-pass, and the mid an allpass with the same phase shift. The mono sum stays
/// flat.
///
/// The allpass can raise the peaks of a limited master by several dB. `set_keep_mid` leaves the mid
/// alone instead, and gives the side a second-order Butterworth high-pass. Left and right then leak
/// more into each other near the cutoff. See docs/filters.md.
template <std::floating_point T>
class BassMono : public detail::TwoBankFilter<T, BassMono<T>, detail::Butterworth, detail::Allpass,
                                              detail::LinkwitzRileyHighPass, detail::HighPass> {
public:
  /// The cutoff in Hz. The filter limits it to 0.49 of the sample rate.
  static constexpr Range<T> cutoff_hz_range{20, 500, 120};

  /// Starts with the default settings, at 48 kHz.
  BassMono() noexcept = default;

  /// Sets the cutoff. The side is 6 dB down there, or 3 dB with `keep_mid`.
  void set_cutoff_hz(T hz) noexcept { this->change(this->cutoff(), hz); }
  /// The cutoff that was last set. A glide may not have reached it yet.
  [[nodiscard]] T cutoff_hz() const noexcept { return this->cutoff().target(); }

  /// \cond
  using DryAllpass = detail::CrossoverAllpass<T, 1, detail::Glide<T>>;
  /// \endcond

private:
  friend DryAllpass;
  friend detail::Passes<T, BassMono>;
  friend detail::MidSideFilter<T, BassMono>;

  [[nodiscard]] const detail::Glide<T>& crossover(std::size_t /*index*/) const noexcept {
    return this->cutoff();
  }

  STEREOFIELD_INLINE void each_motion(const auto& visit) noexcept {
    this->each_switch(visit);
    visit(this->cutoff());
  }

  STEREOFIELD_INLINE void filter_both(auto frames, detail::PlanarStream<T> mid_side) noexcept {
    this->both_bank().run(frames, {mid_side.left, mid_side.right}, this->cutoff());
  }

  bool filter_side(std::size_t frames, T* side) noexcept {
    this->side_bank().run(frames, {side}, this->cutoff());
    return false;
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
