#pragma once

#include <concepts>
#include <cstddef>

#include "mid_side_filter.hpp"
#include "sections.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Turns the phase of both channels as a filter with `Count` Linkwitz-Riley crossovers turns the
/// mid. A `Chain` puts its dry signal through this, so that a mix with the filter has no notch.
template <std::floating_point T, std::size_t Count, class Frequency>
class AllpassTwin : public MidSideFilter<T, AllpassTwin<T, Count, Frequency>> {
public:
  AllpassTwin() noexcept = default;

  /// Takes over the filter's state of motion, before that runs. It makes this a friend, and has
  /// `crossover(index)`. Unless it `is_heard`, this fades to a bypass.
  template <class Filter>
  void follow(const Processor<T, Filter>& stage, bool is_heard, double glide_ms) noexcept {
    const auto& filter = static_cast<const Filter&>(stage);
    if (!equal(filter.sample_rate(), this->sample_rate())) {
      this->prepare(filter.sample_rate());
    }
    if (const double ms = maximum(glide_ms, filter.glide_ms()); !equal(ms, this->glide_ms())) {
      this->set_glide_ms(ms);
    }
    this->set_enabled(is_heard && filter.enabled() && !filter.keep_mid());
    // In a bypassed chain the filter's glides stand still, and these must go on.
    for (std::size_t n = 0; this->enabled() && n < Count; ++n) {
      this->adopt(crossovers_[n].hz, filter.crossover(n));
    }
  }

private:
  friend Passes<T, AllpassTwin>;
  friend MidSideFilter<T, AllpassTwin>;

  struct Crossover {
    Frequency hz{{1, 1, 1}};
    FilterBank<T, Butterworth, Allpass, Allpass> bank;
  };

  /// It stands in for the banks of `keep_mid`, which is never on here.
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

  Packs<Crossover, Count> crossovers_{};
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
