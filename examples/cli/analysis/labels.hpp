#pragma once

// Wording that the reports share.

#include <array>
#include <cmath>
#include <cstddef>
#include <string>

#include <stereofield/phase_log.hpp>

#include "messages.hpp"
#include "powers.hpp"

namespace cli {

/// "1:02.50"
inline std::string clock_time(double seconds) {
  const long long hundredths = std::llround(seconds * 100);
  const long long rest = hundredths % 6000;
  return std::to_string(hundredths / 6000) + (rest < 1000 ? ":0" : ":") +
         fixed(static_cast<double>(rest) / 100, 2);
}

inline std::string band_label(double hz) {
  return hz < 1000 ? std::to_string(std::lround(hz)) + " Hz" : fixed(hz / 1000, 0) + " kHz";
}

inline std::string side_name(Side side) {
  return side == left_side ? "left" : "right";
}

/// "240.00 frames (5.000 ms)"
inline std::string offset_label(double frames, int sample_rate) {
  return fixed(std::abs(frames), 2) + " frames (" +
         fixed(1000 * std::abs(frames) / sample_rate, 3) + " ms)";
}

struct KindNames {
  const char* key;
  const char* words;
};

inline KindNames names_of(stereofield::SegmentKind kind) {
  constexpr std::array<KindNames, 4> names{{{"out_of_phase", "out of phase"},
                                            {"mono", "mono"},
                                            {"left_only", "left only"},
                                            {"right_only", "right only"}}};
  return names.at(static_cast<std::size_t>(kind));
}

inline std::string balance_label(double db) {
  const std::string size = fixed(std::abs(db), 1);
  return size == "0.0" ? "centered" : size + (db > 0 ? " dB right" : " dB left");
}

} // namespace cli
