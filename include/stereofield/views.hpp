#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

#include "detail/config.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Range>
using ElementOf = std::remove_pointer_t<decltype(std::ranges::data(std::declval<Range&>()))>;

/// Const if either is.
template <class Left, class Right>
using CommonElement = std::conditional_t<std::is_const_v<Right>, const Left, Left>;

template <class Range, class T>
concept RangeOf = std::constructible_from<std::span<T>, Range&>;

/// Hosts count frames in `int` as often as in `size_t`.
template <std::integral Count>
STEREOFIELD_INLINE constexpr std::size_t frame_count(Count count) noexcept {
  return count > 0 ? static_cast<std::size_t>(count) : 0;
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail

namespace stereofield {

/// Two channels in two arrays. Owns nothing. `T` is const for read-only samples.
template <std::floating_point T>
struct Planar {
  T* left = nullptr;
  T* right = nullptr;
  std::size_t frames = 0;

  STEREOFIELD_INLINE constexpr Planar() noexcept = default;

  /// A negative count is zero frames.
  template <std::integral Count>
  STEREOFIELD_INLINE constexpr Planar(T* left_samples, T* right_samples, Count count) noexcept
      : left(left_samples), right(right_samples), frames(detail::frame_count(count)) {}

  /// The shorter range counts.
  template <detail::RangeOf<T> Left, detail::RangeOf<T> Right>
  STEREOFIELD_INLINE constexpr Planar(Left&& left_samples, Right&& right_samples) noexcept {
    const std::span<T> first(left_samples);
    const std::span<T> second(right_samples);
    left = first.data();
    right = second.data();
    frames = first.size() < second.size() ? first.size() : second.size();
  }

  template <std::floating_point Mutable>
    requires std::same_as<const Mutable, T>
  STEREOFIELD_INLINE constexpr Planar(const Planar<Mutable>& view) noexcept
      : Planar(view.left, view.right, view.frames) {}
};

template <std::floating_point Left, std::floating_point Right, std::integral Count>
Planar(Left*, Right*, Count) -> Planar<detail::CommonElement<Left, Right>>;

template <class Left, class Right>
Planar(Left&&, Right&&)
    -> Planar<detail::CommonElement<detail::ElementOf<Left>, detail::ElementOf<Right>>>;

/// Two channels in one array: left, right, left, right. Owns nothing.
template <std::floating_point T>
struct Interleaved {
  T* samples = nullptr;
  std::size_t frames = 0;

  STEREOFIELD_INLINE constexpr Interleaved() noexcept = default;

  /// Counts frames, not samples. A negative count is zero frames.
  template <std::integral Count>
  STEREOFIELD_INLINE constexpr Interleaved(T* first_sample, Count count) noexcept
      : samples(first_sample), frames(detail::frame_count(count)) {}

  /// An odd last sample is left out.
  template <detail::RangeOf<T> Range>
  STEREOFIELD_INLINE constexpr explicit Interleaved(Range&& range) noexcept
      : Interleaved(std::span<T>(range).data(), std::span<T>(range).size() / 2) {}

  template <std::floating_point Mutable>
    requires std::same_as<const Mutable, T>
  STEREOFIELD_INLINE constexpr Interleaved(const Interleaved<Mutable>& view) noexcept
      : Interleaved(view.samples, view.frames) {}
};

template <class Range>
Interleaved(Range&&) -> Interleaved<detail::ElementOf<Range>>;

/// A writable view of `T` samples, in either layout.
template <class View, class T>
concept StereoOutput = std::same_as<View, Planar<T>> || std::same_as<View, Interleaved<T>>;

/// Any view of `T` samples.
template <class View, class T>
concept StereoInput = StereoOutput<View, T> || StereoOutput<View, const T>;

} // namespace stereofield
