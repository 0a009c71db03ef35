#pragma once

#include <concepts>
#include <cstddef>

#include "mid_side_filter.hpp"
#include "sections.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Shifts the phase of both channels as a filter with `Count` Linkwitz-Riley crossovers shifts the
/// mid's. A `Chain` puts its dry signal through this, so that a mix with the filter has no notch.
/// `Frequency` is the kind of glide that those crossovers have.
template <std::floating_point T, std::size_t Count, class Frequency>
class CrossoverAllpass : public MidSideFilter<T, CrossoverAllpass<T, Count, Frequency>> {
public:
  CrossoverAllpass() noexcept = default;

  /// Copies the filter's glides and fades, before that runs. The filter makes this a friend, and
  /// has `crossover(index)`.
  template <class Filter>
  void follow(const MidSideFilter<T, Filter>& stage) noexcept {
    const auto& filter = static_cast<const Filter&>(stage);
    if (!equal(filter.sample_rate(), this->sample_rate())) {
      this->prepare(filter.sample_rate());
    }
    this->adopt_switches(stage);
    for (std::size_t n = 0; n < Count; ++n) {
      this->adopt(crossovers_[n].hz, filter.crossover(n));
    }
  }

private:
  friend Passes<T, CrossoverAllpass>;
  friend MidSideFilter<T, CrossoverAllpass>;

  struct Crossover {
    Frequency hz{{1, 1, 1}};
    FilterBank<T, Butterworth, Allpass, Allpass> bank;
  };

  /// It stands in for the banks of `keep_mid`, under which this is a bypass.
  struct NoBank {
    static void clear() noexcept {}
    static void set_sample_rate(double /*rate*/) noexcept {}
  };

  void each_motion(const auto& visit) noexcept {
    this->each_switch(visit);
    for (std::size_t n = 0; n < Count; ++n) {
      visit(crossovers_[n].hz);
    }
  }

  void each_bank(const auto& visit) noexcept {
    for (Crossover& crossover : crossovers_.at) {
      NoBank none;
      visit(crossover.bank, none);
    }
  }

  void filter_both(auto frames, PlanarStream<T> mid_side) noexcept {
    for (Crossover& crossover : crossovers_.at) {
      crossover.bank.run(frames, {mid_side.left, mid_side.right}, crossover.hz.segment());
    }
  }

  static bool filter_side(std::size_t /*frames*/, T* /*side*/) noexcept { return true; }

  Array<Crossover, Count> crossovers_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
