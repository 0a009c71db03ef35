#pragma once

#include <concepts>
#include <cstddef>

#include "glide.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// The highest of up to `Most` positive glides on each frame of a pass, as a stream.
template <std::floating_point T, std::size_t Most>
class HighestGlide {
public:
  static constexpr bool compute_bound = true;

  /// The glide must outlive this.
  void add(const Glide<T>& glide) noexcept {
    if (glide.moving()) {
      ramps_[count_++] = &glide.ramp();
    } else {
      floor_ = maximum(floor_, glide.target());
    }
  }

  /// The highest of those that are at rest.
  [[nodiscard]] T floor() const noexcept { return floor_; }

  /// Whether any line reaches above the floor. It tests the ends of the whole glide, so that the
  /// block size does not affect the answer.
  [[nodiscard]] bool moving() const noexcept {
    bool found = false;
    for (std::size_t n = 0; n < count_; ++n) {
      found = found || maximum(ramps_[n]->start, ramps_[n]->target) > floor_;
    }
    return found;
  }

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE P load(std::size_t i) const noexcept {
    P highest = floor_;
    for (std::size_t n = 0; n < count_; ++n) {
      highest = maximum(highest, ramps_[n]->from(first_).template load<P>(i));
    }
    return highest;
  }

  [[nodiscard]] HighestGlide from(std::size_t i) const noexcept {
    HighestGlide later = *this;
    later.first_ += i;
    return later;
  }

private:
  Array<const Ramp<T>*, Most> ramps_{};
  std::size_t count_ = 0;
  std::size_t first_ = 0;
  T floor_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
