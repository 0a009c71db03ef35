#pragma once

#include <optional>
#include <string>
#include <vector>

#include <stereofield/haas.hpp>
#include <stereofield/matrix.hpp>
#include <stereofield/panner.hpp>
#include <stereofield/rotator.hpp>
#include <stereofield/width.hpp>

#include "audio/output_format.hpp"
#include "audio/source.hpp"

namespace cli {

struct Limits {
  double low;
  double high;
};

/// An option takes what the library's setting does.
constexpr Limits limits_of(stereofield::Range<double> range) {
  return {range.low, range.high};
}

inline constexpr Limits pan_limits = limits_of(stereofield::Panner<double>::pan_range);
inline constexpr Limits depth_limits = limits_of(stereofield::Panner<double>::center_db_range);
inline constexpr Limits width_limits = limits_of(stereofield::StereoWidth<double>::width_range);
inline constexpr Limits degree_limits =
    limits_of(stereofield::StereoRotator<double>::degrees_range);

/// The options of every command that writes audio. Each command reads its own.
struct EffectOptions {
  Source in;
  std::string out;
  FormatRequest format;
  bool force = false;

  std::optional<double> setting; ///< pan, width, degrees, delay, amount or feed
  std::optional<std::string> breakpoints;

  std::optional<stereofield::PanLaw> law;
  std::optional<double> depth_db;
  std::optional<stereofield::Unity> unity;
  stereofield::StereoMode mode = stereofield::StereoMode::balance;
  std::optional<double> left_pan;
  std::optional<double> right_pan;

  bool compensate = false;
  std::optional<double> bass_mono_hz;
  bool keep_mid = false;
  std::vector<double> band_widths;
  std::vector<double> crossovers_hz;
  std::optional<double> cutoff_hz;
  bool phase = false;

  std::optional<double> center_width;
  std::optional<double> strength;
  double low_hz = 0;
  bool remove = false;
  std::optional<double> boost_db;

  double wet = 0.5;
  stereofield::HaasSide side = stereofield::HaasSide::right;

  double offset_frames = 0;
  stereofield::StereoMatrix<double> taken;
  bool swap = false;
  stereofield::StereoMatrix<double> invert;
  std::vector<double> gains_db; ///< none, or the left's and the right's
  TimeRange range;
};

void run_pan(const EffectOptions& options);
void run_width(const EffectOptions& options);
void run_rotate(const EffectOptions& options);
void run_haas(const EffectOptions& options);
void run_widen(const EffectOptions& options);
void run_crossfeed(const EffectOptions& options);
void run_center(const EffectOptions& options);
void run_route(const EffectOptions& options);
void run_fix(const EffectOptions& options);
void run_encode(const EffectOptions& options);
void run_decode(const EffectOptions& options);
void run_mono(const EffectOptions& options);

} // namespace cli
