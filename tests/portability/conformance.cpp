// Checks the promises on one build, and prints its instruction set and a hash of its output. It
// uses no test framework, so it runs anywhere.

#include <algorithm>
#include <array>
#include <cfenv>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <vector>

#include "probe.hpp"

namespace portability {
namespace {

// Under fast-math the output is compared with an exact build's, within rounding.
#ifdef STEREOFIELD_FAST_MATH_SUBJECT
constexpr bool exact = false;
constexpr const Probe& yardstick = witness;
#else
constexpr bool exact = true;
constexpr const Probe& yardstick = subject;
#endif

struct Record {
  const char* name;
  std::uint64_t hash;
};

/// Each class's output in both types. A hash changes only when a formula's rounding does.
constexpr std::array<Record, class_count> records{{
    {"MonoSafeWidener", 0x65aa'1d1d'8ca1'b500},
    {"HaasWidener", 0x9ad2'54a1'ac5e'e770},
    {"StereoWidth", 0xb018'5e65'24e5'0718},
    {"BassMono", 0x1e00'6691'38b9'c3a9},
    {"StereoRotator", 0x30a8'ba8e'e2e2'5e63},
    {"Panner", 0x779c'd6d4'ee54'3f3c},
    {"Panner as a voice", 0x58d9'dc87'0843'3e32},
    {"ChannelAligner", 0x0b59'bdcc'7e3d'dadc},
    {"PhaseWidener", 0x2759'3e74'ed07'2518},
    {"MultibandWidth", 0xbc05'5af7'228f'2848},
    {"Crossfeed", 0x5db1'7798'6e1f'93a5},
    {"DualPanner", 0x9050'b77e'0553'23bb},
    {"MatrixMixer", 0x00d2'a14d'ce71'bd4e},
    {"CenterExtractor", 0xc5b4'15f9'0ea1'fb44},
    {"Chain", 0xd720'bfb1'9d1f'4b2c},
    {"MidSide and StereoMatrix", 0xd104'2b6d'f2e1'7c24},
    {"integer samples", 0x1a78'126f'ac98'9cb5},
    {"VoiceMixer", 0xef89'c58d'6ec4'0cb2},
    {"a channel strip", 0x4bfd'1c53'f0c0'958f},
}};

/// x87 rounds `double` twice, so its bits are its own.
constexpr bool x87 = FLT_EVAL_METHOD == 2;

int failures = 0;

void check(bool holds, const char* promise, const char* name = "the library") {
  if (!holds) {
    ++failures;
    std::printf("FAILED in %s: %s\n", name, promise);
  }
}

/// Correlated noise in whole 2^-23 steps, times a power of two.
template <class T>
std::vector<T> noise(T scale) {
  std::vector<T> audio(2 * frames);
  std::uint32_t state = 1;
  const auto next = [&] {
    state = state * 1'664'525U + 1'013'904'223U;
    return static_cast<std::int32_t>(state >> 9U) - 0x40'0000;
  };
  for (std::size_t i = 0; i < frames; ++i) {
    const std::int32_t common = next();
    audio[i] = static_cast<T>(common + next()) * scale / 0x80'0000;
    audio[frames + i] = static_cast<T>(common + next()) * scale / 0x80'0000;
  }
  return audio;
}

constexpr std::size_t soiled_frames = 600;

template <class T>
std::vector<T> soiled(std::vector<T> audio) {
  using Limits = std::numeric_limits<T>;
  const std::array<T, 7> values{Limits::quiet_NaN(), -T{0},         Limits::infinity(),
                                -Limits::infinity(), Limits::max(), Limits::denorm_min(),
                                T{0x1p41F}};
  for (std::size_t i = 0; i < soiled_frames; i += 5) {
    audio[i] = values.at(i % 7);
    audio[frames + i + 1] = values.at((i + 3) % 7);
  }
  return audio;
}

template <class T>
bool is_sound(const std::vector<T>& audio, std::size_t i) {
  return std::abs(audio[i]) <= T{0x1p40F} && std::abs(audio[frames + i]) <= T{0x1p40F};
}

template <class T>
bool same_bits(const std::vector<T>& a, const std::vector<T>& b) {
  return std::memcmp(a.data(), b.data(), a.size() * sizeof(T)) == 0;
}

template <class T>
bool agree(const std::vector<T>& a, const std::vector<T>& b, std::size_t first) {
  const T tolerance = 200 * std::numeric_limits<T>::epsilon();
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (i % frames >= first && !(std::abs(a[i] - b[i]) <= tolerance)) {
      return false;
    }
  }
  return true;
}

template <class T>
void check_exact_settings(const Calls<T>& calls, std::size_t block) {
  const std::vector<T> in = soiled(noise<T>(1));
  std::vector<T> audio = in;
  calls.neutral(audio.data(), block, in[0]);
  check(same_bits(audio, in),
        "neutral settings return the input bit for bit, and setters ignore NaN");

  std::vector<T> mono(2 * frames);
  for (std::size_t i = 0; i < frames; ++i) {
    mono[i] = in[i % soiled_frames];
  }
  for (const int side : {-1, 1}) {
    audio = mono;
    calls.pan(audio.data(), block, static_cast<T>(side));
    std::rotate(audio.begin(), audio.begin() + (side > 0 ? std::ptrdiff_t{frames} : 0),
                audio.end());
    check(same_bits(audio, mono), "a hard pan is the input beside exact silence");
  }
}

template <class T>
void check_equal_power(const Calls<T>& calls) {
  std::vector<T> audio = soiled(noise<T>(2));
  std::fill_n(audio.begin(), frames, T{1});
  const std::vector<T> pans = audio;
  calls.pan_by_values(audio.data());
  bool level = true;
  for (std::size_t i = 0; i < frames; ++i) {
    const auto left = static_cast<long double>(audio[i]);
    const auto right = static_cast<long double>(audio[frames + i]);
    level =
        level && std::abs(left * left + right * right - 1) <=
                     (exact ? 2 : 4) * static_cast<long double>(std::numeric_limits<T>::epsilon());
    level = level && (!std::isnan(pans[frames + i]) || std::abs(left - right) < 1e-6L);
  }
  check(level, "per-frame pans keep equal power, and NaN is the center");
}

template <class T>
void check_meters(const Calls<T>& calls, std::size_t block) {
  const double tolerance = sizeof(T) == 4 ? 1e-5 : 1e-10;
  const double decay = std::exp(-1 / 2400.0);
  for (const float scale : {0x1p-19F, 1.0F, 0x1p31F}) {
    const std::vector<T> clean = noise(static_cast<T>(scale));
    const bool bad = scale == 1;
    const std::vector<T> in = bad ? soiled(clean) : clean;
    std::array<double, 3> sums{};
    for (std::size_t i = 0; i < frames; ++i) {
      const bool counts = is_sound(in, i);
      const double left = counts ? static_cast<double>(in[i]) : 0;
      const double right = counts ? static_cast<double>(in[frames + i]) : 0;
      sums = {left * left + decay * sums[0], right * right + decay * sums[1],
              left * right + decay * sums[2]};
    }
    std::array<T, 4> readings{};
    calls.measure(in.data(), block, readings.data());
    check(std::abs(static_cast<double>(readings[0]) - sums[2] / std::sqrt(sums[0] * sums[1])) <=
              tolerance,
          "the meter follows the recurrence, after bad samples too");
    check(std::abs(static_cast<double>(readings[1] - readings[0])) < 0.01 &&
              std::abs(static_cast<double>(readings[2]) - 0.5) < 0.15,
          "the checker and the bands agree with it");
    const double side_power = (sums[0] + sums[1] - 2 * sums[2]) / 4 * (1 - decay);
    check(std::abs(static_cast<double>(readings[3]) - 10 * std::log10(side_power)) < 0.001,
          "the level follows the recurrence too", "LevelMeter");
  }
}

template <class T>
void check_positions(const Calls<T>& calls, std::size_t block) {
  struct Source {
    T right_gain;
    std::size_t column;
    T inverted_share;
  };
  for (const Source source : {Source{-1, 0, 1}, Source{0, 18, 0}, Source{1, 36, 0}}) {
    std::vector<T> in = noise<T>(1);
    double power = 0;
    for (std::size_t i = 0; i < frames; ++i) {
      in[frames + i] = in[i] * source.right_gain;
      power += static_cast<double>(in[i] * in[i] + in[frames + i] * in[frames + i]) / (2 * frames);
    }
    in[100] = std::numeric_limits<T>::quiet_NaN();
    in[frames + 5000] = std::numeric_limits<T>::infinity();
    std::array<T, 3> readings{};
    calls.locate(in.data(), block, source.column, readings.data());
    // The first of the 29 windows is half empty.
    check(std::abs(static_cast<double>(readings[0]) / power - 28.5 / 29) < 0.01,
          "the map adds up to the signal's power, after bad samples too", "PositionMeter");
    check(std::abs(static_cast<double>(readings[1] / readings[0]) - 1) < 1e-5 &&
              std::abs(static_cast<double>(readings[2] - source.inverted_share)) < 1e-5,
          "a lone source is in its column, and inverted only if it is", "PositionMeter");
  }
}

std::uint64_t hashed(std::uint64_t hash, std::uint64_t bits) {
  return (hash ^ bits ^ hash >> 29U) * 0x100'0000'01b3;
}

template <class T>
void check_class(const Calls<T>& calls, const Calls<T>& reference, std::size_t index,
                 std::uint64_t& hash) {
  const char* const name = records.at(index).name;
  std::vector<T> expected = noise<T>(1);
  reference.in_motion[index](expected.data(), 1000);
  for (const std::size_t block : {0U, 25U, 1000U}) {
    std::vector<T> audio = noise<T>(1);
    calls.in_motion[index](audio.data(), block);
    check(exact ? same_bits(audio, expected) : agree(audio, expected, 0),
          "the output does not depend on the block size", name);
  }
  for (const T sample : expected) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &sample, sizeof sample);
    hash = hashed(hash, bits);
  }

  std::vector<T> audio = soiled(noise<T>(1));
  std::vector<T> silenced = audio;
  for (std::size_t i = 0; i < frames; ++i) {
    if (!is_sound(audio, i)) {
      silenced[i] = silenced[frames + i] = 0;
    }
  }
  calls.in_motion[index](audio.data(), 1000);
  reference.in_motion[index](silenced.data(), 1000);
  check(agree(audio, silenced, soiled_frames + 22'050), "bad samples are gone within half a second",
        name);
}

/// The filters carry over what rounding loses, unless the compiler has simplified that away.
/// This error is then over -116 dBFS.
void check_precision(const Probe& probe) {
  std::vector<float> narrow(frames, 1);
  narrow.resize(2 * frames, -0.7F);
  std::vector<double> wide(narrow.begin(), narrow.end());
  probe.floats.filter_low(narrow.data());
  probe.doubles.filter_low(wide.data());
  double worst = 0;
  for (std::size_t i = 0; i < wide.size(); ++i) {
    worst = std::max(worst, std::abs(static_cast<double>(narrow[i]) - wide[i]));
  }
  check(worst <= 5e-7, "on DC, float is within -126 dBFS of double", "BassMono");
}

/// A host may trap these three. WebAssembly has none, and fast-math lets the compiler raise them.
void check_no_exceptions(const auto& work, const char* name) {
#ifdef FE_INVALID
  std::feclearexcept(FE_ALL_EXCEPT);
  work();
  check(!exact || std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0,
        "ordinary input raises no invalid operation, division by zero or overflow", name);
#else
  static_cast<void>(name);
  work();
#endif
}

template <class T>
void check_exceptions(const Calls<T>& calls) {
  for (const T scale : {T{0}, T{4}}) {
    for (const std::size_t block : {0U, 25U, 1000U}) {
      std::vector<T> audio;
      for (std::size_t index = 0; index < class_count; ++index) {
        audio = noise(scale);
        check_no_exceptions([&] { calls.in_motion[index](audio.data(), block); },
                            records.at(index).name);
      }
      audio = noise(scale);
      std::array<T, 4> readings{};
      check_no_exceptions([&] { calls.measure(audio.data(), block, readings.data()); }, "a meter");
      check_no_exceptions([&] { calls.locate(audio.data(), block, 0, readings.data()); },
                          "PositionMeter");
      audio[0] = 0;
      check_no_exceptions([&] { calls.try_edges(audio.data()); }, "a call at an edge");
    }
  }
}

template <class T>
void check_all(const Calls<T>& calls) {
  for (const std::size_t block : {0U, 25U, 1000U}) {
    check_exact_settings(calls, block);
    check_meters(calls, block);
    check_positions(calls, block);
  }
  check_equal_power(calls);
  check_exceptions(calls);
}

} // namespace
} // namespace portability

int main() {
  using namespace portability;
  std::uint64_t hash = 0;
  for (std::size_t index = 0; index < class_count; ++index) {
    std::uint64_t found = 0;
    check_class(subject.floats, yardstick.floats, index, found);
    check_class(subject.doubles, yardstick.doubles, index, found);
    if (found != records.at(index).hash && !x87) {
      check(false, "the output is the recorded bits", records.at(index).name);
      std::printf("  its hash is %016llx\n", static_cast<unsigned long long>(found));
    }
    hash = hashed(hash, found);
  }
  check_all(subject.floats);
  check_all(subject.doubles);
  check_precision(subject);
  std::printf("%s %016llx %s\n", subject.simd(), static_cast<unsigned long long>(hash),
              x87     ? "own-bits"
              : exact ? "same-bits"
                      : "within-rounding");
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
