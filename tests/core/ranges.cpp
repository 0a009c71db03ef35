#include <functional>

#include <stereofield/fwd.hpp>
#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

/// Whether a setting starts at its range's `initial`, and is clamped to its ends.
template <class Object, class Value, class Set, class Get>
bool keeps_to(const sf::Range<Value>& range, Set set, Get get) {
  Object object;
  const bool starts = std::invoke(get, object) == range.initial;
  std::invoke(set, object, -infinity<Value>);
  const bool low = std::invoke(get, object) == range.low;
  std::invoke(set, object, infinity<Value>);
  std::invoke(set, object, not_a_number<Value>);
  return starts && low && std::invoke(get, object) == range.high;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define KEEPS_TO(Class, name) keeps_to<Class>(Class::name##_range, &Class::set_##name, &Class::name)

TEST_CASE("each numeric setting has the range that its class declares") {
  CHECK(KEEPS_TO(sf::Panner<float>, pan));
  CHECK(KEEPS_TO(sf::Panner<float>, gain));
  CHECK(KEEPS_TO(sf::Panner<float>, glide_ms));
  CHECK(KEEPS_TO(sf::Panner<float>, crossfade_ms));
  CHECK(KEEPS_TO(sf::DualPanner<float>, left_pan));
  CHECK(KEEPS_TO(sf::DualPanner<float>, right_pan));
  CHECK(KEEPS_TO(sf::DualPanner<float>, gain));
  CHECK(KEEPS_TO(sf::DualPanner<float>, crossfade_ms));
  CHECK(KEEPS_TO(sf::StereoWidth<float>, width));
  CHECK(KEEPS_TO(sf::StereoWidth<float>, crossfade_ms));
  CHECK(KEEPS_TO(sf::StereoRotator<float>, degrees));
  CHECK(KEEPS_TO(sf::HaasWidener<float>, delay_ms));
  CHECK(KEEPS_TO(sf::HaasWidener<float>, wet_gain));
  CHECK(KEEPS_TO(sf::MonoSafeWidener<float>, amount));
  CHECK(KEEPS_TO(sf::PhaseWidener<float>, amount));
  CHECK(KEEPS_TO(sf::BassMono<float>, cutoff_hz));
  CHECK(KEEPS_TO(sf::Crossfeed<float>, cutoff_hz));
  CHECK(KEEPS_TO(sf::Crossfeed<float>, feed_db));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, pan));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, width));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, strength));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, low_hz));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, center_gain));
  CHECK(KEEPS_TO(sf::CenterExtractor<float>, rest_gain));
  CHECK(KEEPS_TO(sf::Chain<float>, mix));
  CHECK(KEEPS_TO(sf::CorrelationMeter<float>, window_ms));
  CHECK(KEEPS_TO(sf::MonoChecker<float>, window_ms));
  CHECK(KEEPS_TO(sf::MonoChecker<float>, threshold));
  CHECK(KEEPS_TO(sf::BandMeter<float>, window_ms));
  CHECK(KEEPS_TO(sf::PositionMeter<float>, window_ms));
  CHECK(KEEPS_TO(sf::DelayFinder<float>, window_ms));
  CHECK(KEEPS_TO(sf::PhaseLog<float>, min_duration_ms));

  using Bands = sf::MultibandWidth<float, 3>;
  CHECK(keeps_to<Bands>(
      Bands::width_range, [](Bands& b, float x) { b.set_width(2, x); },
      [](Bands& b) { return b.width(2); }));
  CHECK(keeps_to<Bands>(
      Bands::crossover_hz_range, [](Bands& b, float x) { b.set_crossover_hz(0, x); },
      [](Bands& b) { return b.crossover_hz(0); }));
  constexpr sf::Range<float> upper = Bands::crossover_hz_range_of(1);
  CHECK(keeps_to<Bands>(
      upper, [](Bands& b, float x) { b.set_crossover_hz(1, x); },
      [](Bands& b) { return b.crossover_hz(1); }));
  CHECK(Bands::crossover_hz_range_of(SIZE_MAX).initial == 2500);

  sf::ChannelAligner<float> aligner;
  aligner.prepare(1'536'000, 100);
  aligner.set_offset_frames(1e9);
  CHECK(aligner.offset_frames() == sf::ChannelAligner<float>::offset_frames_range.high);
}

TEST_CASE("gain_from_db is exact at 0 and minus infinity, and within its bounds elsewhere") {
  CHECK(sf::gain_from_db(-6) == sf::gain_from_db(-6.0));
  CHECK(sf::gain_from_db(0.0F) == 1);
  CHECK(sf::gain_from_db(-0.0) == 1);
  CHECK(sf::gain_from_db(-infinity<float>) == 0);
  CHECK(sf::gain_from_db(-infinity<double>) == 0);
  CHECK(std::isinf(sf::gain_from_db(infinity<double>)));
  CHECK(std::isnan(sf::gain_from_db(not_a_number<float>)));
  CHECK(sf::gain_from_db(20.0F) == 10);
  WorstError error;
  for (int tenths = -10'000; tenths <= 10'000; ++tenths) {
    const double db = tenths / 10.0;
    error.add(sf::gain_from_db(db) / std::pow(10.0L, Exact{db} / 20), 1);
  }
  CHECK(error.value() <= 1e-13L);

  WorstError narrow_error;
  for (int step = -750'000; step <= 750'000; ++step) {
    const float db = static_cast<float>(step) / 1000;
    narrow_error.add(sf::gain_from_db(db) / std::pow(10.0L, Exact{db} / 20), 1);
  }
  CHECK(narrow_error.value() <= 1e-7L);
  CHECK(sf::gain_from_db(40.0F) == 100);
  CHECK(std::isinf(sf::gain_from_db(infinity<float>)));
}

} // namespace
} // namespace test
