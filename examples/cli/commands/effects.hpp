#pragma once

#include <optional>
#include <string>

#include <stereofield/haas.hpp>
#include <stereofield/panner.hpp>

#include "audio/output_format.hpp"

namespace cli {

struct Limits {
  double low;
  double high;
};

inline constexpr Limits pan_limits{-1, 1};
inline constexpr Limits width_limits{0, 2};
inline constexpr Limits degree_limits{-180, 180};

/// The options of every command that writes audio. Each command reads its own.
struct EffectOptions {
  std::string in;
  std::string out;
  FormatRequest format;

  std::optional<double> setting; ///< pan, width, degrees, delay or amount
  std::optional<std::string> breakpoints;

  std::optional<stereofield::PanLaw> law;
  std::optional<stereofield::Unity> unity;
  stereofield::StereoMode mode = stereofield::StereoMode::balance;
  bool compensate = false;
  std::optional<double> bass_mono_hz;
  double wet = 0.5;
  stereofield::HaasSide side = stereofield::HaasSide::right;
};

void run_pan(const EffectOptions& options);
void run_width(const EffectOptions& options);
void run_rotate(const EffectOptions& options);
void run_haas(const EffectOptions& options);
void run_widen(const EffectOptions& options);
void run_encode(const EffectOptions& options);
void run_decode(const EffectOptions& options);
void run_mono(const EffectOptions& options);

} // namespace cli
