#pragma once

#include <concepts>
#include <cstddef>
#include <utility>

#include "detail/filter/mid_side_filter.hpp"
#include "detail/filter/sections.hpp"

namespace stereofield::inline STEREOFIELD_ABI {

/// A width for each of `N` bands, split by fourth-order Linkwitz-Riley crossovers on the side.
///
/// Allpasses give every band and the mid one phase. So the mono sum is flat at any setting, and the
/// side over the mid is real: w0 below the first crossover, and the same rule again for the rest
/// above it. No setting is a bypass, but `set_enabled(false)` is. For one band, use `StereoWidth`.
template <std::floating_point T, std::size_t N = 4>
  requires(N >= 2 && N <= 6)
class MultibandWidth : public detail::MidSideFilter<T, MultibandWidth<T, N>> {
public:
  MultibandWidth() noexcept = default;

  /// 0 (mono) to 2, default 1. Band 0 is the lowest. An index out of range is ignored, and reads 0.
  void set_width(std::size_t band, T value) noexcept {
    if (band < N) {
      this->change(bands_[band].width, static_cast<Wide>(value));
    }
  }
  [[nodiscard]] T width(std::size_t band) const noexcept {
    return band < N ? static_cast<T>(bands_[band].width.target()) : 0;
  }

  /// Between the bands `index` and `index + 1`: 20 to 20000. For four bands 100, 750 and 5000.
  void set_crossover_hz(std::size_t index, T hz) noexcept {
    if (index < N - 1) {
      this->change(crossovers_[index].hz, static_cast<Wide>(hz));
    }
  }
  [[nodiscard]] T crossover_hz(std::size_t index) const noexcept {
    return index < N - 1 ? static_cast<T>(crossovers_[index].hz.target()) : 0;
  }

private:
  friend detail::Processor<T, MultibandWidth>;
  friend detail::MidSideFilter<T, MultibandWidth>;

  using Wide = detail::Wide<T>;
  using Bank = detail::FilterBank<Wide, detail::Butterworth, detail::Allpass, detail::Allpass,
                                  detail::LinkwitzRileyHighPass>;

  struct BandSetting {
    detail::Glide<Wide> width{{0, 2, 1}};
  };

  struct Crossover {
    detail::Glide<Wide> hz;
    Bank bank; ///< on the mid, on the widened side, and on what is above the crossovers so far
  };

  template <std::size_t... Index>
  static detail::Packs<Crossover, N - 1>
  default_crossovers(std::index_sequence<Index...> /*indices*/) noexcept {
    constexpr detail::Packs<detail::Packs<Wide, 5>, 5> hz{{{{750}},
                                                           {{250, 2500}},
                                                           {{100, 750, 5000}},
                                                           {{100, 400, 1500, 5000}},
                                                           {{100, 250, 750, 2000, 5000}}}};
    return {Crossover{detail::Glide<Wide>({20, 20'000, hz[N - 2][Index]}), Bank()}...};
  }

  void adopt(double rate) noexcept {
    for (Crossover& crossover : crossovers_.at) {
      crossover.bank = Bank(rate);
    }
  }

  void clear() noexcept {
    for (Crossover& crossover : crossovers_.at) {
      crossover.bank.clear();
    }
  }

  void each_setting(const auto& visit) noexcept {
    for (auto&& band : bands_.at) {
      visit(band.width);
    }
    for (auto&& crossover : crossovers_.at) {
      visit(crossover.hz);
    }
  }

  /// The whole side gets the lowest width, and what is above each crossover the step to the next.
  template <class Pass>
  void filter(const Pass& pass, detail::PlanarStream<Wide> mid_side) noexcept {
    detail::ScratchFor<Pass, Wide, 1> scratch;
    const detail::ChannelStream<Wide> side{mid_side.right};
    const detail::ChannelStream<Wide> above = scratch.channel(0);
    pass.fill(detail::PlanarStream<Wide>{side.samples, above.samples}, Begin{}, side,
              bands_[0].width.ramp());
    for (std::size_t n = 0; n < N - 1; ++n) {
      crossovers_[n].bank.run(pass, {mid_side.left, side.samples, above.samples},
                              crossovers_[n].hz);
      const detail::Glide<Wide>& lower = bands_[n].width;
      const detail::Glide<Wide>& upper = bands_[n + 1].width;
      if (lower.moving() || upper.moving()) {
        pass.fill(side, AddStep{}, side, above, lower.ramp(), upper.ramp());
      } else {
        pass.fill(side, AddStep{}, side, above, detail::ConstantStream<Wide>{lower.target()},
                  detail::ConstantStream<Wide>{upper.target()});
      }
    }
  }

  struct Begin {
    template <class P>
    STEREOFIELD_INLINE detail::Stereo<P> operator()(const P& side, const P& lowest) const noexcept {
      return {side * lowest, side};
    }
  };

  struct AddStep {
    template <class P>
    STEREOFIELD_INLINE P operator()(const P& side, const P& above, const P& lower,
                                    const P& upper) const noexcept {
      return side + above * (upper - lower);
    }
  };

  detail::Packs<BandSetting, N> bands_{};
  detail::Packs<Crossover, N - 1> crossovers_ =
      default_crossovers(std::make_index_sequence<N - 1>{});
};

} // namespace stereofield::inline STEREOFIELD_ABI
