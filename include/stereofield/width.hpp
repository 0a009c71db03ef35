#pragma once

#include <concepts>

#include "detail/memoryless.hpp"
#include "matrix.hpp"

namespace stereofield::inline STEREOFIELD_ABI {
namespace detail {

/// Gains on L + R and on L - R.
template <class Gain>
struct MidSideGains {
  Gain sum;
  Gain difference;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    const P mid = (in.left + in.right) * sum;
    const P side = (in.left - in.right) * difference;
    return {mid + side, mid - side};
  }
};

/// Width 0 at rest: the same bits on both channels, whatever the input.
template <std::floating_point T>
struct MidOnly {
  T sum;

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in) const noexcept {
    const P mid = (in.left + in.right) * sum;
    return {mid, mid};
  }
};

struct MovingWidth {
  bool compensated = false;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE MidSideGains<P> gains(const P& width) const noexcept {
    const P half = static_cast<typename P::Sample>(0.5);
    const P gain = compensated ? square_root(half / (P(1) + width * width)) : half;
    return {gain, gain * width};
  }

  template <class P>
  STEREOFIELD_INLINE Stereo<P> operator()(const Stereo<P>& in, const P& width) const noexcept {
    // The trip through mid and side rounds, so width 1 takes the input instead.
    const Stereo<P> out = gains(width)(in);
    const P distance = magnitude(width - P(1));
    return {select_less(P{}, distance, out.left, in.left),
            select_less(P{}, distance, out.right, in.right)};
  }
};

template <std::floating_point T>
struct WidthFormula {
  static constexpr Range<T> range{0, 2, 1};

  MovingWidth moving{};
  MidSideGains<T> resting{};
  bool plain = false; ///< neither width 0 nor width 1

  void rest_at(T width) noexcept {
    const MidSideGains<Scalar<T>> gains = moving.gains(Scalar<T>(width));
    resting = {gains.sum.value(), gains.difference.value()};
    plain = width != 0 && width != 1;
  }

  STEREOFIELD_INLINE auto at_rest(const auto& run) const noexcept {
    if (plain) [[likely]] {
      return run(resting);
    }
    return resting.difference == 0 ? run(MidOnly<T>{resting.sum}) : run(Bypass{});
  }
  auto in_motion(const auto& run) const noexcept { return run(moving); }
};

} // namespace detail

/// Narrows or widens what is already stereo: M ± width * S, with M = (L + R) / 2, S = (L - R) / 2.
///
/// Width 1 returns the input bit for bit, width 0 gives two identical channels, and mono input
/// passes every uncompensated width unchanged. To widen a mono signal, use `MonoSafeWidener`.
template <std::floating_point T>
class StereoWidth : public detail::Memoryless<T, detail::WidthFormula<T>> {
public:
  StereoWidth() noexcept = default;

  /// 0 (mono) to 2, default 1.
  void set_width(T value) noexcept { this->set_setting(value); }
  [[nodiscard]] T width() const noexcept { return this->setting(); }

  /// Multiplies by √(2 / (1 + width²)), which holds the power of uncorrelated input. Acts at once.
  void set_compensated(bool on) noexcept {
    this->formula().moving.compensated = on;
    this->refresh();
  }
  [[nodiscard]] bool compensated() const noexcept { return this->formula().moving.compensated; }

  /// The same mix at the target width, within rounding.
  [[nodiscard]] StereoMatrix<T> matrix() const noexcept {
    const auto [own, other] = detail::map_frame(this->formula().resting, Frame<T>{1, 0});
    return {own, other, other, own};
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI
