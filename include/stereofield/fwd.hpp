#pragma once

/// \file
/// Declares every class, for headers that only pass them by reference.

#include <concepts>
#include <cstddef>

#include "detail/config.hpp"

namespace stereofield {

/// A `std::int16_t` or `std::int32_t` sample, const or not. Its value is the integer over 2^15 or
/// 2^31. On a microcontroller the second is often a `long`.
template <class T>
concept PcmSample = std::same_as<const T, const short> || std::same_as<const T, const int> ||
                    (std::same_as<const T, const long> && sizeof(T) == 4);

/// What an `Interleaved` view can hold.
template <class T>
concept InterleavedSample = std::floating_point<T> || PcmSample<T>;

enum class Averaging;
enum class HaasSide;
enum class MidSideScale;
enum class PanLaw;
enum class SegmentKind;
enum class Signal;
enum class StereoMode;
enum class Unity;

struct ChannelOffset;
struct Segment;

// clang-format off
template <std::floating_point T> struct Band;
template <std::floating_point T> struct Falloff;
template <std::floating_point T> struct Frame;
template <InterleavedSample T> struct Interleaved;
template <std::floating_point T> struct Level;
template <std::floating_point T> struct Levels;
template <std::floating_point T> struct MidSideFrame;
template <std::floating_point T> struct MonoReport;
template <std::floating_point T> struct PanAndGain;
template <std::floating_point T> struct Planar;
template <std::floating_point T> struct Position;
template <std::floating_point T> struct Range;
template <std::floating_point T> struct ScopePoint;

inline namespace STEREOFIELD_ABI {

struct Breakpoint;
class Breakpoints;
struct ParsedBreakpoints;

template <std::floating_point T> class BandMeter;
template <std::floating_point T> class Bands;
template <std::floating_point T> class BassMono;
template <std::floating_point T> class CenterExtractor;
template <std::floating_point T, class... Stages> class Chain;
template <std::floating_point T> class ChannelAligner;
template <std::floating_point T> class CorrelationMeter;
template <std::floating_point T> class Crossfeed;
template <std::floating_point T> class DelayFinder;
template <std::floating_point T> class DualPanner;
template <std::floating_point T> class Goniometer;
template <std::floating_point T> class HaasWidener;
template <std::floating_point T> class LevelMeter;
template <std::floating_point T> class MatrixMixer;
template <std::floating_point T> class MidSide;
template <std::floating_point T> class MonoChecker;
template <std::floating_point T> class MonoSafeWidener;
template <std::floating_point T, std::size_t N = 4> requires(N >= 2 && N <= 6) class MultibandWidth;
template <std::floating_point T> class Panner;
template <std::floating_point T> class PhaseLog;
template <std::floating_point T> class PhaseWidener;
template <std::floating_point T> class PositionMap;
template <std::floating_point T> class PositionMeter;
template <std::floating_point T, class Self> class Processor;
template <class Value> class Snapshot;
template <std::floating_point T> struct StereoMatrix;
template <std::floating_point T> class StereoRotator;
template <std::floating_point T> class StereoWidth;
template <std::floating_point T> class VoiceMixer;
// clang-format on

} // namespace STEREOFIELD_ABI
} // namespace stereofield
