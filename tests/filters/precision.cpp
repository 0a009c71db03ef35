// The filters in `float`, against themselves in `double`.

#include <cfenv>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

template <std::floating_point T>
using Bands = sf::MultibandWidth<T>;

/// Sets a filter's frequency by its place in the range, from 0 to 1.
template <class Filter>
void tune(Filter& filter, float place) {
  if constexpr (requires { filter.set_amount(1); }) {
    filter.set_amount(1 - place / 2);
  } else if constexpr (requires { filter.set_crossover_hz(0, 20); }) {
    filter.set_crossover_hz(0, 20 + 80 * place);
    filter.set_crossover_hz(2, 5000 + 15'000 * place);
    filter.set_width(0, 2 * place);
    filter.set_width(2, 2 - place);
  } else {
    const auto range = Filter::cutoff_hz_range;
    filter.set_cutoff_hz(static_cast<float>(range.low + (range.high - range.low) * place));
  }
  if constexpr (requires { filter.set_feed_db(1); }) {
    filter.set_feed_db(1 + 14 * place);
  }
}

template <class Filter>
void set_up(Filter& filter, double rate, [[maybe_unused]] bool keep_mid, float place) {
  filter.set_glide_ms(100);
  filter.prepare(rate);
  tune(filter, place);
  if constexpr (requires { filter.set_keep_mid(true); }) {
    filter.set_keep_mid(keep_mid);
  }
}

/// The peak error in dBFS on full-scale noise, DC and low tones: at rest, and then in a glide.
template <template <std::floating_point> class Filter>
Exact peak_error_db() {
  WorstError error;
  for (const double rate : {48'000.0, 192'000.0}) {
    const auto frames = static_cast<std::size_t>(rate / 4);
    for (const Audio<float>& in :
         {noise<float>(frames), Audio<float>(frames, 1, -0.7F),
          sine<float>(frames, 20, 1, -1, rate), sine<float>(frames, 52, 1, 0, rate),
          sine<float>(frames, 200, 1, 1, rate)}) {
      Audio<double> wide_in;
      wide_in.left.assign(in.left.begin(), in.left.end());
      wide_in.right.assign(in.right.begin(), in.right.end());
      for (const bool keep_mid : {false, true}) {
        Filter<float> narrow;
        Filter<double> wide;
        set_up(narrow, rate, keep_mid, 0);
        set_up(wide, rate, keep_mid, 0);
        for (const float next : {0.0F, 0.25F, 1.0F, 0.0F}) {
          tune(narrow, next);
          tune(wide, next);
          error.add(worst_difference(processed(narrow, in), processed(wide, wide_in)), 0);
        }
      }
    }
  }
  return 2 * decibels(error.value());
}

TEST_CASE("a float filter stays within its bound of the double one") {
  CHECK(peak_error_db<sf::BassMono>() <= -114);
  CHECK(peak_error_db<sf::Crossfeed>() <= -120);
  CHECK(peak_error_db<sf::MonoSafeWidener>() <= -114);
  CHECK(peak_error_db<Bands>() <= -100);
}

template <class Filter>
void check_silence() {
  for (const double rate : {1000.0, 8000.0, 48'000.0, 192'000.0}) {
    for (const int variant : {0, 1, 2, 3, 4, 5}) {
      CAPTURE(rate, variant);
      Filter filter;
      set_up(filter, rate, variant % 2 == 1, static_cast<float>(variant % 3) / 2);
      processed(filter, noise<float>(1000));
      std::feclearexcept(FE_UNDERFLOW);
      tune(filter, variant < 3 ? static_cast<float>(variant) / 2 : 0.9F);
      const Audio<float> out =
          processed(filter, Audio<float>(static_cast<std::size_t>(rate) + 4000));
      CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
      CHECK(out[out.size() - 1] == sf::Frame<float>{0, 0});
    }
  }
}

TEST_CASE("a float filter decays to zeros without an underflow, at any setting and in a glide") {
  check_silence<sf::BassMono<float>>();
  check_silence<sf::Crossfeed<float>>();
  check_silence<sf::MonoSafeWidener<float>>();
  check_silence<Bands<float>>();
}

} // namespace
} // namespace test
