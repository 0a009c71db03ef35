#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "detail/filter/crossover_allpass.hpp"
#include "detail/filter/mid_side_filter.hpp"
#include "detail/filter/one_pole.hpp"
#include "detail/filter/sections.hpp"
#include "detail/motion/highest_glide.hpp"
#include "detail/motion/ratio_glide.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

/// The default crossovers in Hz, for two bands up to six.
inline constexpr Array<Array<int, 5>, 5> default_crossovers_hz{{{{750}},
                                                                {{250, 2500}},
                                                                {{100, 750, 5000}},
                                                                {{100, 400, 1500, 5000}},
                                                                {{100, 250, 750, 2000, 5000}}}};

} // namespace detail

/// Sets the stereo width separately in each of `N` bands. They are split by fourth-order
/// Linkwitz-Riley crossovers on the side.
///
/// Allpass filters give every band and the mid the same phase shift, so the mono sum is flat at any
/// setting. With every width at 1 this is still an allpass filter, not a bypass, and it can raise
/// peaks. For one band, use `StereoWidth`.
///
/// A `Chain` gives its dry signal the same phase shift. `set_keep_mid` avoids the shift: the side
/// then gets first-order slopes, and widths of 1 are a bit-exact bypass. See docs/filters.md.
template <std::floating_point T, std::size_t N>
  requires(N >= 2 && N <= 6)
class MultibandWidth : public detail::MidSideFilter<T, MultibandWidth<T, N>> {
public:
  static constexpr Range<T> width_range{0, 2, 1}; ///< The side's gain in a band.

  /// The range of one crossover, 20 to 20000 Hz, with that crossover's default. An index that is
  /// too high gives the last. The filter limits each crossover to 0.49 of the sample rate.
  [[nodiscard]] static constexpr Range<T> crossover_hz_range_of(std::size_t index) noexcept {
    return {20, 20'000,
            static_cast<T>(detail::default_crossovers_hz[N - 2][detail::minimum(index, N - 2)])};
  }

  /// The range of the lowest crossover, 20 to 20000 Hz. The others have other defaults.
  static constexpr Range<T> crossover_hz_range = crossover_hz_range_of(0);

  /// Starts with the default settings, at 48 kHz.
  MultibandWidth() noexcept = default;

  /// Sets a band's width, from 0 (mono) to 2. Band 0 is the lowest. A bad index is ignored.
  void set_width(std::size_t band, T value) noexcept {
    if (band < N) {
      this->change(bands_[band].width, value);
    }
  }
  /// A band's width as last set, or 0 for a bad index.
  [[nodiscard]] T width(std::size_t band) const noexcept {
    return band < N ? bands_[band].width.target() : 0;
  }

  /// Sets the crossover between the bands `index` and `index + 1`. For four bands they start at
  /// 100, 750 and 5000. A crossover glides on a logarithmic scale. With `keep_mid`, one that is set
  /// below its lower neighbor is raised to that.
  void set_crossover_hz(std::size_t index, T hz) noexcept {
    if (index < N - 1) {
      this->change(crossovers_[index].hz, hz);
    }
  }
  /// A crossover's frequency as last set, or 0 for a bad index.
  [[nodiscard]] T crossover_hz(std::size_t index) const noexcept {
    return index < N - 1 ? crossovers_[index].hz.target() : 0;
  }

  /// How long the filters ring. The lower a crossover, the longer that is.
  [[nodiscard]] std::size_t tail_frames() const noexcept {
    const auto step = [&](std::size_t n) { return kept_step(n); };
    const auto ring = [&](bool kept) {
      return detail::maximum(
          ring_frames(
              kept, [&](std::size_t n) { return crossover(n).lowest(); }, step),
          ring_frames(kept, [&](std::size_t n) { return crossover(n).highest(); }, step));
    };
    return detail::maximum(this->filters_both() ? ring(false) : 0,
                           this->filters_side() ? ring(true) : 0);
  }

  /// The longest tail that any setting of the crossovers gives.
  [[nodiscard]] std::size_t max_tail_frames() const noexcept {
    std::size_t longest = 0;
    for (const bool kept : detail::Array<bool, 2>{false, true}.at) {
      for (const T hz : detail::Array<T, 2>{crossover_hz_range.low, crossover_hz_range.high}.at) {
        const auto all_at = [](T value) { return [value](std::size_t /*n*/) { return value; }; };
        longest = detail::maximum(longest, ring_frames(kept, all_at(hz), all_at(width_range.high)));
      }
    }
    return longest;
  }

  /// \cond
  using DryAllpass = detail::CrossoverAllpass<T, N - 1, detail::RatioGlide<T>>;
  /// \endcond

private:
  friend DryAllpass;
  friend detail::Passes<T, MultibandWidth>;
  friend detail::MidSideFilter<T, MultibandWidth>;

  using Bank = detail::FilterBank<T, detail::Butterworth, detail::Allpass, detail::Allpass,
                                  detail::LinkwitzRileyHighPass>;

  struct BandSetting {
    detail::Glide<T> width{width_range};
  };

  struct Crossover {
    detail::RatioGlide<T> hz;
    Bank bank; ///< on the mid, on the widened side, and on what is above the crossovers so far
    detail::FilterBank<T, detail::OnePole, detail::OnePole::LowPass> low_pass; ///< for `keep_mid`
  };

  template <std::size_t... Index>
  static detail::Array<Crossover, N - 1>
  default_crossovers(std::index_sequence<Index...> /*indices*/) noexcept {
    return {Crossover{detail::RatioGlide<T>(crossover_hz_range_of(Index)), Bank(),
                      decltype(Crossover::low_pass)()}...};
  }

  [[nodiscard]] const detail::RatioGlide<T>& crossover(std::size_t index) const noexcept {
    return crossovers_[index].hz;
  }

  STEREOFIELD_INLINE void each_bank(const auto& visit) noexcept {
    for (Crossover& each : crossovers_.at) {
      visit(each.bank, each.low_pass);
    }
  }

  [[nodiscard]] bool is_side_neutral() const noexcept {
    bool neutral = true;
    for (const BandSetting& band : bands_.at) {
      neutral = neutral && band.width.rests_at(1);
    }
    return neutral;
  }

  /// Whether `keep_mid` raises a crossover to the one below it, for the whole rest of their glides.
  [[nodiscard]] bool is_raised(std::size_t index) const noexcept {
    bool raised = false;
    for (std::size_t n = 0; n < index; ++n) {
      raised = raised || crossover(index).highest() <= crossover(n).lowest();
    }
    return raised;
  }

  /// The largest step in width at a crossover under `keep_mid`. Those that are raised to it count
  /// with it, since their steps can cancel.
  [[nodiscard]] T kept_step(std::size_t index) const noexcept {
    std::size_t next = index + 1;
    while (next < N - 1 && is_raised(next)) {
      ++next;
    }
    const detail::Glide<T>& below = bands_[index].width;
    const detail::Glide<T>& above = bands_[next].width;
    return is_raised(index) ? 0
                            : detail::maximum(below.highest() - above.lowest(),
                                              above.highest() - below.lowest());
  }

  /// The crossover that rings longest sets the tail. Allpasses in series each add a little to it.
  [[nodiscard]] std::size_t ring_frames(bool kept, const auto& hz_of,
                                        const auto& step_of) const noexcept {
    double longest = 0;
    double sum = 0;
    double hz = 0;
    for (std::size_t n = 0; n < N - 1; ++n) {
      hz = detail::maximum(static_cast<double>(hz_of(n)), kept ? hz : 0);
      const auto step = static_cast<double>(step_of(n));
      const double frames = kept ? crossovers_[n].low_pass.design().tail_frames(hz, step)
                                 : crossovers_[n].bank.design().tail_frames(hz);
      longest = detail::maximum(longest, frames);
      sum += frames;
    }
    return static_cast<std::size_t>(kept ? longest : longest + (sum - longest) / 4);
  }

  void each_motion(const auto& visit) noexcept {
    this->each_switch(visit);
    for (auto&& band : bands_.at) {
      visit(band.width);
    }
    for (auto&& each : crossovers_.at) {
      visit(each.hz);
    }
  }

  /// Scales the side by the width of the lowest band. For each crossover, it then adds the part
  /// above that, times the difference between the widths on its two sides.
  template <class Count>
  void filter_both(Count frames, detail::PlanarStream<T> mid_side) noexcept {
    detail::ScratchFor<Count, T, 1> scratch;
    const detail::ChannelStream<T> side{mid_side.right};
    const detail::ChannelStream<T> above = scratch.channel(0);
    detail::map(frames, Begin{}, detail::PlanarStream<T>{side.samples, above.samples}, side,
                bands_[0].width.ramp());
    for (std::size_t n = 0; n < N - 1; ++n) {
      crossovers_[n].bank.run(frames, {mid_side.left, side.samples, above.samples},
                              crossover(n).segment());
      add_step(frames, side, above, bands_[n].width, bands_[n + 1].width);
    }
  }

  /// Scales the side by the width of the highest band. For each crossover, it then adds the part
  /// below that, times the difference between the widths on its two sides. Crossovers are kept in
  /// order here, since the sum could otherwise exceed every width.
  bool filter_side(std::size_t frames, T* samples) noexcept {
    detail::Scratch<T, 2> scratch;
    const detail::ChannelStream<T> side{samples};
    const detail::ChannelStream<T> dry = scratch.channel(0);
    const detail::ChannelStream<T> below = scratch.channel(1);
    detail::map(frames, Begin{}, detail::PlanarStream<T>{side.samples, dry.samples}, side,
                bands_[N - 1].width.ramp());
    detail::HighestGlide<T, N - 1> hz;
    for (std::size_t n = 0; n < N - 1; ++n) {
      detail::map(frames, detail::Copy{}, below, dry);
      hz.add(crossover(n).segment());
      hz.moving() ? crossovers_[n].low_pass.run_moving(frames, {below.samples}, hz)
                  : crossovers_[n].low_pass.run(frames, {below.samples}, hz.floor());
      add_step(frames, side, below, bands_[n + 1].width, bands_[n].width);
    }
    return is_side_neutral();
  }

  /// Adds `part` of the side, times the step from one width to another.
  static void add_step(auto frames, detail::ChannelStream<T> side, detail::ChannelStream<T> part,
                       const detail::Glide<T>& from, const detail::Glide<T>& to) noexcept {
    if (from.moving() || to.moving()) {
      detail::map(frames, AddStep{}, side, side, part, from.ramp(), to.ramp());
    } else {
      detail::map(frames, AddStep{}, side, side, part, detail::ConstantStream<T>{from.target()},
                  detail::ConstantStream<T>{to.target()});
    }
  }

  struct Begin {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const P& side, const P& amount) const noexcept {
      return {side * amount, side};
    }
  };

  struct AddStep {
    template <class P>
    STEREOFIELD_INLINE P operator()(const P& side, const P& part, const P& from,
                                    const P& to) const noexcept {
      return side + part * (to - from);
    }
  };

  detail::Array<BandSetting, N> bands_{};
  detail::Array<Crossover, N - 1> crossovers_ =
      default_crossovers(std::make_index_sequence<N - 1>{});
};

} // namespace stereofield::inline STEREOFIELD_ABI
STEREOFIELD_DETAIL_END
