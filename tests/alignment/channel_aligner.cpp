#include <complex>

#include <stereofield/channel_aligner.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/clicks.hpp"

namespace test {
namespace {

TEMPLATE_TEST_CASE("a whole offset is an exact copy, behind a fixed latency", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = awkward<T>();
  sf::ChannelAligner<T> aligner;
  const std::size_t latency = aligner.latency_frames();
  CHECK(latency <= 32);
  for (const int offset : {0, 3, -1440}) {
    aligner.reset();
    aligner.set_offset_frames(offset);
    const auto delayed = [&](int frames) {
      const std::size_t lead = latency + static_cast<std::size_t>(std::max(frames, 0));
      return Audio<T>(lead) + in + Audio<T>(2000 - lead);
    };
    const Audio<T> out = processed(aligner, in + Audio<T>(2000));
    CHECK(same_bits(out.left, delayed(offset).left));
    CHECK(same_bits(out.right, delayed(-offset).right));
  }
  aligner.set_offset_frames(1e9);
  aligner.set_offset_frames(not_a_number<double>);
  CHECK(aligner.offset_frames() == 1440);
  CHECK(aligner.prepare(48'000, 1));
  CHECK(aligner.offset_frames() == 48);
}

TEMPLATE_TEST_CASE("a fractional offset nulls below -70 dB up to 20 kHz", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(44'100.0, 48'000.0, 96'000.0);
  WorstError error;
  for (const double offset : {0.5, 0.001, 7.25, -0.999, -100.6}) {
    sf::ChannelAligner<T> aligner;
    aligner.prepare(rate);
    aligner.set_offset_frames(offset);
    aligner.set_inverted(true);
    const Audio<T> out = processed(aligner, Audio<T>(1, 1, -1) + Audio<T>(200));
    for (int hz = 0; hz <= 20'000; hz += 50) {
      const std::complex late = std::polar(1.0, -2 * std::numbers::pi * hz / rate * offset);
      error.add(std::abs(response(out.left, hz, rate) - response(out.right, hz, rate) * late), 0);
    }
  }
  CHECK(2 * decibels(error.value()) < -70);
}

TEMPLATE_TEST_CASE("a change of offset or polarity makes no click", "", TEST_SAMPLE_TYPES) {
  using Aligner = sf::ChannelAligner<TestType>;
  CHECK(worst_switch_click<TestType>(gliding(Aligner{}), [](Aligner& a, bool on) {
          a.set_offset_frames(on ? 200.5 : -90);
        }) <= 2);
  CHECK(worst_switch_click<TestType>(gliding(Aligner{}),
                                     [](Aligner& a, bool on) { a.set_inverted(on); }) <= 2);
}

TEST_CASE("an offset that is set before prepare is kept") {
  sf::ChannelAligner<float> aligner;
  aligner.set_offset_frames(2000);
  CHECK(aligner.offset_frames() == 1440);
  CHECK(aligner.prepare(96'000));
  CHECK(aligner.offset_frames() == 2000);
  CHECK(processed(aligner, Audio<float>(2033, 1, 1)).left.back() == 1);
}

} // namespace
} // namespace test
