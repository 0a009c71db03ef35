#include <stereofield/phase_log.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

using Kind = sf::SegmentKind;

template <std::floating_point T>
std::vector<sf::Segment> segments_of(const Audio<T>& in, std::size_t block = 4096,
                                     sf::PhaseLog<T> log = {}) {
  std::vector<sf::Segment> segments;
  const auto keep = [&](sf::Segment segment) { segments.push_back(segment); };
  for (std::size_t at = 0; at < in.size(); at += block) {
    block == 1 ? log.process(in[at], keep)
               : static_cast<void>(log.process(in.part(at, block), keep));
  }
  log.finish(keep);
  log.finish(keep);
  return segments;
}

bool spans(const sf::Segment& segment, Kind kind, double first_second, double last_second) {
  return segment.kind == kind &&
         close(static_cast<Exact>(segment.first_frame) / second, first_second, 0.04) &&
         close(static_cast<Exact>(segment.first_frame + segment.frames) / second, last_second,
               0.04);
}

TEMPLATE_TEST_CASE("each kind is found with edges within 40 ms, whatever the block size and level",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Audio<T> right_only = related_noise<T>(second, 0);
  std::swap(right_only.left, right_only.right);
  const Audio<T> in = related_noise<T>(second + 123, -0.5) +
                      related_noise<T>(second, 0.5, 0, 0.002) + noise<T>(second) +
                      related_noise<T>(second, 0.001) + Audio<T>(second) + right_only +
                      related_noise<T>(second, 1);
  const std::vector<sf::Segment> segments = segments_of(in);
  REQUIRE(segments.size() == 5);
  CHECK(spans(segments[0], Kind::out_of_phase, 0, 1));
  CHECK(spans(segments[1], Kind::mono, 1, 2));
  CHECK(spans(segments[2], Kind::left_only, 3, 4));
  CHECK(spans(segments[3], Kind::right_only, 5, 6));
  CHECK(spans(segments[4], Kind::mono, 6, 7));
  CHECK(segments[0].first_frame == 0);
  CHECK(segments[4].first_frame + segments[4].frames == static_cast<std::int64_t>(in.size()));
  for (const std::size_t block : {1U, 37U, 1'000'000U}) {
    CHECK(segments_of(in, block) == segments);
  }
}

TEMPLATE_TEST_CASE("silence, independent noise, bad samples and short stretches are no segment", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  CHECK(segments_of(Audio<T>(2 * second)).empty());
  CHECK(segments_of(related_noise<T>(2 * second, 1, 0, 1e-4)).empty());
  CHECK(segments_of(noise<T>(10 * second)).empty());
  CHECK(segments_of(Audio<T>(2 * second, not_a_number<T>, 1)).empty());

  const Audio<T> brief =
      noise<T>(second) + related_noise<T>(second * 4 / 10, -1) + noise<T>(second);
  CHECK(segments_of(brief).empty());
  sf::PhaseLog<T> log;
  CHECK(log.min_duration_ms() == 500);
  log.set_min_duration_ms(300);
  CHECK(segments_of(brief, 4096, log).size() == 1);
}

TEMPLATE_TEST_CASE("a segment outlasts a short pause and a wavering correlation", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> inverted = related_noise<T>(second, -1);
  const Audio<T> faint = related_noise<T>(second, -0.3, 0.954);
  CHECK(segments_of(faint).empty());
  const auto held =
      segments_of(inverted + faint + Audio<T>(second / 5) + inverted + Audio<T>(second / 10));
  REQUIRE(held.size() == 1);
  CHECK(spans(held[0], Kind::out_of_phase, 0, 3.2));
  CHECK(segments_of(inverted + Audio<T>(second * 3 / 10) + inverted).size() == 2);
}

TEST_CASE("mono and a dead channel also last through what would not start them") {
  for (const auto& [clear, faint] :
       {std::pair{related_noise<float>(second, 1), related_noise<float>(second, 1, 0.15)},
        std::pair{related_noise<float>(second, 0), related_noise<float>(second, 0, 0.014)}}) {
    CHECK(segments_of(faint).empty());
    const auto held = segments_of(clear + faint);
    REQUIRE(held.size() == 1);
    CHECK(held[0].frames == 2 * second);
  }
}

TEST_CASE("durations follow the sample rate") {
  sf::PhaseLog<float> log;
  CHECK_FALSE(log.prepare(10));
  CHECK(log.prepare(192'000));
  CHECK(segments_of(related_noise<float>(second, 1), 4096, log).empty());
  CHECK(segments_of(related_noise<float>(3 * second, 1), 4096, log).size() == 1);
}

} // namespace
} // namespace test
