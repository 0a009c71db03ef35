#pragma once

/// \file
/// Declares every class, for headers that only pass them by reference.

#include <concepts>
#include <cstddef>

#include "detail/config.hpp"

namespace stereofield::inline STEREOFIELD_ABI::detail {

template <class V>
concept NamesItsLane = requires { typename V::value_type; };

// These are only declared, to find the type of one lane.
template <std::floating_point T>
T lane_of(const T&);
template <NamesItsLane V>
typename V::value_type lane_of(const V&);
template <class V>
  requires(!NamesItsLane<V>)
auto lane_of(const V& vector) -> decltype(+vector[0]);

/// The type of the numbers in a vector, or that of a plain number.
template <class V>
using LaneOf = decltype(detail::lane_of(*static_cast<const V*>(nullptr)));

/// A vector of GCC or Clang, which has no constructor and no functions.
template <class V>
concept BuiltInVector = !__is_class(V) && requires(const V& v) { v[0] + v; };

template <class V>
concept MadeFromOneNumber = BuiltInVector<V> || std::constructible_from<V, LaneOf<V>>;

} // namespace stereofield::inline STEREOFIELD_ABI::detail

namespace stereofield {

/// A floating-point type, or a SIMD vector of one. A vector needs `+`, `-`, `*`, construction from
/// one number, and a lane type: its `value_type`, or the type of `v[0]`.
template <class V>
concept Sample = std::floating_point<detail::LaneOf<V>> && detail::MadeFromOneNumber<V> &&
                 requires(const V& v) { (v + v) - (v * v); };

/// A `std::int16_t` or `std::int32_t` sample, const or not. Its value is the integer over 2^15 or
/// 2^31. A 32-bit sample may be an `int` or a `long`.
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
struct PanDepth;
struct Segment;

// clang-format off
template <std::floating_point T> struct Band;
template <InterleavedSample T> struct Borrowed;
template <std::floating_point T> struct DualPanValues;
template <std::floating_point T> struct Falloff;
template <Sample T> struct Frame;
template <InterleavedSample T> struct Interleaved;
template <std::floating_point T> struct Level;
template <std::floating_point T> struct Levels;
template <Sample T> struct MidSideFrame;
template <std::floating_point T> struct MonoReport;
template <std::floating_point T> struct PanAndGain;
template <std::floating_point T> struct PanValues;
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
