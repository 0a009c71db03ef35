#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "frame.hpp"
#include "fwd.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class Samples>
using ElementOf = std::remove_pointer_t<decltype(std::data(std::declval<Samples&>()))>;

/// The element type of two ranges, which is const if either's is.
template <class Left, class Right>
using CommonElement = std::conditional_t<std::is_const_v<Right>, const Left, Left>;

/// A contiguous range whose samples outlive the expression: a variable, or a span.
template <class Samples, class T>
concept LastingRangeOf = std::constructible_from<std::span<T>, Samples&> &&
                         (std::is_lvalue_reference_v<Samples> ||
                          std::ranges::enable_borrowed_range<std::remove_cvref_t<Samples>>);

/// A temporary that owns its samples, such as a vector that a function has just returned.
template <class Samples, class T>
concept TemporaryRangeOf =
    std::constructible_from<std::span<T>, Samples&> && !LastingRangeOf<Samples, T>;

/// The `Frame` whose samples are of type `T`, const if that is.
template <std::floating_point T>
using FrameOf = CommonElement<Frame<std::remove_const_t<T>>, T>;

/// The type of the samples in a range of samples or of frames.
template <class Element>
struct SampleWithin {
  using Type = Element;
};
template <std::floating_point T>
struct SampleWithin<Frame<T>> {
  using Type = T;
};
template <std::floating_point T>
struct SampleWithin<const Frame<T>> {
  using Type = const T;
};

/// These two are the ranges above, but of frames.
template <class Frames, class T>
concept LastingFramesOf = std::floating_point<T> && LastingRangeOf<Frames, FrameOf<T>>;
template <class Frames, class T>
concept TemporaryFramesOf = std::floating_point<T> && TemporaryRangeOf<Frames, FrameOf<T>>;

/// The 32-bit integer that is not `std::int32_t`: `int` on a microcontroller, and `long` on
/// Windows. Where there is none, it is that type itself.
using OtherWord =
    std::conditional_t<std::same_as<std::int32_t, int> && sizeof(long) == 4, long, int>;

template <class Samples, class Stored>
concept SpanOf = std::convertible_to<const Samples&, std::span<const Stored>>;

/// Hosts count frames in `int` as often as in `size_t`. A negative count is zero.
template <std::integral Count>
STEREOFIELD_INLINE constexpr std::size_t frame_count(Count count) noexcept {
  return count > 0 ? static_cast<std::size_t>(count) : 0;
}

template <std::integral Count>
STEREOFIELD_INLINE constexpr std::size_t frame_count(Count count, std::size_t most) noexcept {
  return frame_count(count) < most ? frame_count(count) : most;
}

template <class T>
STEREOFIELD_INLINE void set_to_zero(T* samples, std::size_t count) noexcept {
  if (count > 0) {
    std::memset(samples, 0, count * sizeof(T));
  }
}

} // namespace stereofield::inline STEREOFIELD_ABI::detail

namespace stereofield {

/// A view of two channels in two arrays. It does not own them. `T` is const for read-only samples.
template <std::floating_point T>
struct Planar {
  T* left = nullptr;      ///< The first sample of the left channel.
  T* right = nullptr;     ///< The first sample of the right channel.
  std::size_t frames = 0; ///< The length of each channel.

  /// Makes a view of no frames.
  STEREOFIELD_INLINE constexpr Planar() noexcept = default;

  /// Takes a pointer to each channel. A negative count is zero frames.
  template <std::integral Count>
  STEREOFIELD_INLINE constexpr Planar(T* left_samples, T* right_samples, Count count) noexcept
      : left(left_samples), right(right_samples), frames(detail::frame_count(count)) {}

  /// Takes the first two of a host's array of channels. A null array is zero frames.
  template <std::integral Count>
  STEREOFIELD_INLINE constexpr Planar(T* const* channels, Count count) noexcept {
    if (channels != nullptr) {
      *this = {channels[0], channels[1], count};
    }
  }

  /// Takes two contiguous ranges, and has the length of the shorter.
  template <detail::LastingRangeOf<T> Left, detail::LastingRangeOf<T> Right>
  STEREOFIELD_INLINE constexpr Planar(Left&& left_samples, Right&& right_samples) noexcept {
    const std::span<T> first(left_samples);
    const std::span<T> second(right_samples);
    *this = {first.data(), second.data(), detail::frame_count(first.size(), second.size())};
  }

  /// Takes two temporaries. Such a view is valid only until the end of the statement, as in an
  /// argument. Clang warns of one that is kept.
  template <detail::TemporaryRangeOf<T> Left, detail::TemporaryRangeOf<T> Right>
  STEREOFIELD_INLINE constexpr Planar(Left&& left_samples STEREOFIELD_DETAIL_LIFETIMEBOUND,
                                      Right&& right_samples
                                          STEREOFIELD_DETAIL_LIFETIMEBOUND) noexcept
      : Planar(left_samples, right_samples) {}

  /// Does the same where only the left is a temporary.
  template <detail::TemporaryRangeOf<T> Left, detail::LastingRangeOf<T> Right>
  STEREOFIELD_INLINE constexpr Planar(Left&& left_samples STEREOFIELD_DETAIL_LIFETIMEBOUND,
                                      Right&& right_samples) noexcept
      : Planar(left_samples, right_samples) {}

  /// Does the same where only the right is a temporary.
  template <detail::LastingRangeOf<T> Left, detail::TemporaryRangeOf<T> Right>
  STEREOFIELD_INLINE constexpr Planar(
      Left&& left_samples, Right&& right_samples STEREOFIELD_DETAIL_LIFETIMEBOUND) noexcept
      : Planar(left_samples, right_samples) {}

  /// Makes a read-only view of a writable one.
  template <std::floating_point Mutable>
    requires std::same_as<const Mutable, T>
  STEREOFIELD_INLINE constexpr Planar(const Planar<Mutable>& view) noexcept
      : Planar(view.left, view.right, view.frames) {}

  /// The frames from `first` on, at most `count` of them. Both are clamped to the view.
  template <std::integral First, std::integral Count = std::size_t>
  [[nodiscard]] STEREOFIELD_INLINE constexpr Planar subview(First first,
                                                            Count count = SIZE_MAX) const noexcept {
    const std::size_t skipped = detail::frame_count(first, frames);
    return {left + skipped, right + skipped, detail::frame_count(count, frames - skipped)};
  }

  /// Sets every sample to zero.
  STEREOFIELD_INLINE void clear() const noexcept
    requires(!std::is_const_v<T>)
  {
    detail::set_to_zero(left, frames);
    detail::set_to_zero(right, frames);
  }
};

/// \cond
template <std::floating_point Left, std::floating_point Right, std::integral Count>
Planar(Left*, Right*, Count) -> Planar<detail::CommonElement<Left, Right>>;

template <class Left, class Right>
Planar(Left&&, Right&&)
    -> Planar<detail::CommonElement<detail::ElementOf<Left>, detail::ElementOf<Right>>>;
/// \endcond

/// A view of two channels in one array: left, right, left, right. It does not own the array. `T` is
/// the processor's sample type, `std::int16_t` or any signed 32-bit integer, and const for
/// read-only samples.
template <InterleavedSample T>
struct Interleaved {
  T* samples = nullptr;   ///< The left sample of the first frame.
  std::size_t frames = 0; ///< Half the number of samples.

  /// Makes a view of no frames.
  STEREOFIELD_INLINE constexpr Interleaved() noexcept = default;

  /// Counts frames, not samples. A negative count is zero frames.
  template <std::integral Count>
  STEREOFIELD_INLINE constexpr Interleaved(T* first_sample, Count count) noexcept
      : samples(first_sample), frames(detail::frame_count(count)) {}

  /// Takes a contiguous range. An odd last sample is left out.
  template <detail::LastingRangeOf<T> Samples>
  STEREOFIELD_INLINE constexpr explicit Interleaved(Samples&& range) noexcept
      : Interleaved(std::span<T>(range).data(), std::span<T>(range).size() / 2) {}

  /// A view of a temporary is valid only until the end of the statement.
  template <detail::TemporaryRangeOf<T> Samples>
  STEREOFIELD_INLINE constexpr explicit Interleaved(
      Samples&& range STEREOFIELD_DETAIL_LIFETIMEBOUND) noexcept
      : Interleaved(range) {}

  /// Takes a contiguous range of `Frame`, whose samples lie in the same order.
  template <detail::LastingFramesOf<T> Frames>
  STEREOFIELD_INLINE explicit Interleaved(Frames&& range) noexcept
      : Interleaved(reinterpret_cast<T*>(std::data(range)), std::size(range)) {
    static_assert(sizeof(detail::FrameOf<T>) == 2 * sizeof(T));
  }

  /// Does the same for a temporary.
  template <detail::TemporaryFramesOf<T> Frames>
  STEREOFIELD_INLINE explicit Interleaved(Frames&& range STEREOFIELD_DETAIL_LIFETIMEBOUND) noexcept
      : Interleaved(range) {}

  /// Makes a read-only view of a writable one.
  template <InterleavedSample Mutable>
    requires std::same_as<const Mutable, T>
  STEREOFIELD_INLINE constexpr Interleaved(const Interleaved<Mutable>& view) noexcept
      : Interleaved(view.samples, view.frames) {}

  /// The frames from `first` on, at most `count` of them. Both are clamped to the view.
  template <std::integral First, std::integral Count = std::size_t>
  [[nodiscard]] STEREOFIELD_INLINE constexpr Interleaved
  subview(First first, Count count = SIZE_MAX) const noexcept {
    const std::size_t skipped = detail::frame_count(first, frames);
    return {samples + 2 * skipped, detail::frame_count(count, frames - skipped)};
  }

  /// Sets every sample to zero.
  STEREOFIELD_INLINE void clear() const noexcept
    requires(!std::is_const_v<T>)
  {
    detail::set_to_zero(samples, 2 * frames);
  }
};

/// \cond
template <class Samples>
Interleaved(Samples&&)
    -> Interleaved<typename detail::SampleWithin<detail::ElementOf<Samples>>::Type>;
/// \endcond

/// A writable view for a processor of `T`: planar, interleaved, or interleaved integers.
template <class View, class T>
concept StereoOutput = std::same_as<View, Planar<T>> || std::same_as<View, Interleaved<T>> ||
                       std::same_as<View, Interleaved<std::int16_t>> ||
                       std::same_as<View, Interleaved<std::int32_t>> ||
                       std::same_as<View, Interleaved<detail::OtherWord>>;

/// Any view that a processor or meter of `T` can read.
template <class View, class T>
concept StereoInput = StereoOutput<View, T> || StereoOutput<View, const T> ||
                      std::same_as<View, Interleaved<const std::int16_t>> ||
                      std::same_as<View, Interleaved<const std::int32_t>> ||
                      std::same_as<View, Interleaved<const detail::OtherWord>>;

/// A span of mono 16-bit or 32-bit samples, or a container that converts to one.
template <class Samples>
concept MonoPcm = detail::SpanOf<Samples, std::int16_t> || detail::SpanOf<Samples, std::int32_t> ||
                  detail::SpanOf<Samples, detail::OtherWord>;

} // namespace stereofield
STEREOFIELD_DETAIL_END
