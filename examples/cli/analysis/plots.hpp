#pragma once

// The data behind the report's pictures. Each has a fixed size, however long or loud the audio is.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <numbers>
#include <vector>

#include <stereofield/goniometer.hpp>

namespace cli {

/// Counts the library's points by position.
class Goniometer {
public:
  static constexpr std::size_t size = 120;

  void add(stereofield::Interleaved<double> block) {
    std::array<stereofield::ScopePoint<double>, 256> points{};
    scope_->process(block);
    while (const std::size_t taken = scope_->read(points)) {
      std::for_each_n(points.begin(), taken, [&](const auto& point) { add(point); });
    }
  }

  [[nodiscard]] std::uint64_t count(std::size_t row, std::size_t column) const {
    return counts_[row * size + column];
  }
  [[nodiscard]] std::uint64_t highest_count() const { return std::ranges::max(counts_); }

  /// The sample value at the picture's edge.
  [[nodiscard]] double reach() const { return reach_; }

private:
  void add(stereofield::ScopePoint<double> point) {
    const double across = point.x / std::numbers::sqrt2;
    const double down = -point.y / std::numbers::sqrt2;
    const double extent = std::abs(across) + std::abs(down);
    if (extent == 0) {
      return;
    }
    while (extent >= reach_) {
      zoom_out();
    }
    ++counts_[cell(down) * size + cell(across)];
  }

  [[nodiscard]] std::size_t cell(double position) const {
    return std::min(static_cast<std::size_t>((position / reach_ + 1) * size / 2), size - 1);
  }

  void zoom_out() {
    std::vector<std::uint64_t> merged(size * size);
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      merged[(i / size / 2 + size / 4) * size + i % size / 2 + size / 4] += counts_[i];
    }
    counts_ = merged;
    reach_ *= 2;
  }

  std::unique_ptr<stereofield::Goniometer<double>> scope_ =
      std::make_unique<stereofield::Goniometer<double>>();
  std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(size * size);
  double reach_ = 0x1.02p-16; ///< a little above a power of two, so that full scale fits
};

/// The range of the correlation in each slot of time. Slots double in length when they run out.
class Timeline {
public:
  struct Slot {
    double lowest = std::numeric_limits<double>::infinity();
    double highest = -std::numeric_limits<double>::infinity();

    [[nodiscard]] bool empty() const { return lowest > highest; }
    [[nodiscard]] Slot with(Slot other) const {
      return {std::min(lowest, other.lowest), std::max(highest, other.highest)};
    }
  };

  void add(std::int64_t frame, double correlation) {
    while (frame >= slot_frames_ * static_cast<std::int64_t>(slots_.size())) {
      for (std::size_t i = 0; i < slots_.size(); ++i) {
        slots_[i] = i < slots_.size() / 2 ? slots_[2 * i].with(slots_[2 * i + 1]) : Slot{};
      }
      slot_frames_ *= 2;
    }
    Slot& slot = slots_[static_cast<std::size_t>(frame / slot_frames_)];
    slot = slot.with({correlation, correlation});
  }

  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  [[nodiscard]] std::int64_t slot_frames() const { return slot_frames_; }

  /// How often to `add`.
  static constexpr std::int64_t step_frames = 512;

private:
  std::vector<Slot> slots_ = std::vector<Slot>(600);
  std::int64_t slot_frames_ = step_frames;
};

} // namespace cli
