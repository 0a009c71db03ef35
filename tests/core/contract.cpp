// What every audio call promises, whatever it computes.

#include <cfenv>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/subject.hpp"

namespace test {
namespace {

template <std::floating_point T>
Audio<T> in_blocks(Subject<T>& subject, const Audio<T>& in, std::size_t block) {
  Audio<T> out(in.size());
  for (std::size_t at = 0; at < in.size(); at += block) {
    subject.block(in.part(at, block), sf::Planar{&out.left[at], &out.right[at], in.size() - at},
                  {});
  }
  return out;
}

TEMPLATE_TEST_CASE("one move gives the same bits in blocks of 1, 7, 64 and 1024", "",
                   TEST_SAMPLE_TYPES) {
  const Audio<TestType> in = noise<TestType>(5000);
  for (const auto& subject : all_subjects<TestType>()) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      subject->set_glide_ms(50);
      subject->frame({0, 0});
      subject->set(Random(seed), false);
      const Audio<TestType> whole = in_blocks(*subject->copy(), in, in.size());
      for (const std::size_t block : {1U, 7U, 64U, 1024U}) {
        CAPTURE(subject->traits().name, seed, block);
        CHECK(same_bits(in_blocks(*subject->copy(), in, block), whole));
      }
    }
  }
}

TEMPLATE_TEST_CASE("the shortest buffer counts, and no frames do nothing", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = noise<T>(40);
  for (const auto& subject : all_subjects<T>()) {
    CAPTURE(subject->traits().name);
    subject->set_glide_ms(10);
    const auto fresh = subject->copy();
    CHECK(subject->block(sf::Planar<const T>{}, sf::Interleaved<T>{}, {}) == 0);
    CHECK(subject->block(in.view(), sf::Planar<T>{}, std::span<const T>{}) == 0);
    subject->set(Random(3), false);
    fresh->set(Random(3), false);
    CHECK(same_bits(in_blocks(*subject, in, 40), in_blocks(*fresh, in, 40)));

    Audio<T> out(40, 5, 5);
    CHECK(subject->block(in.part(0, 21), out.view(), {}) == 21);
    CHECK(subject->block(in.view(), sf::Planar{out.left.data(), out.right.data(), 21}, {}) == 21);
    if (subject->traits().values) {
      CHECK(subject->block(in.view(), out.view(), std::span(in.left).first(21)) == 21);
    }
    CHECK(std::count(out.left.begin() + 21, out.left.end(), 5) == 19);
    CHECK(std::count(out.right.begin() + 21, out.right.end(), 5) == 19);
  }
}

TEMPLATE_TEST_CASE(
    "prepare refuses a bad rate and changes nothing; a good one resets and keeps settings", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = noise<T>(2000);
  for (const auto& subject : all_subjects<T>()) {
    CAPTURE(subject->traits().name);
    const auto fresh = subject->copy();
    fresh->set(Random(5), false);
    const Audio<T> from_fresh = in_blocks(*fresh, in, 100);

    subject->set_glide_ms(500);
    in_blocks(*subject, in, 100);
    subject->set(Random(5), false);
    const auto untouched = subject->copy();
    for (const double rate :
         {0.0, -48'000.0, 999.0, 1'536'001.0, not_a_number<double>, infinity<double>}) {
      CHECK_FALSE(subject->prepare(rate));
    }
    CHECK(same_bits(in_blocks(*subject, in, 100), in_blocks(*untouched, in, 100)));

    untouched->reset();
    CHECK(same_bits(in_blocks(*untouched, in, 100), from_fresh));
    CHECK(subject->prepare(1000));
    CHECK(subject->prepare(1'536'000));
    CHECK(subject->prepare(48'000));
    CHECK(same_bits(in_blocks(*subject, in, 100), from_fresh));
  }
}

TEMPLATE_TEST_CASE("bad samples are gone from the audio within half a second", "",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> tail = noise<T>(25'000);
  const Audio<T> bad = awkward<T>() + Audio<T>(3, 0x1p41, -0x1p60);
  Audio<T> silenced;
  for (std::size_t i = 0; i < bad.size(); ++i) {
    const bool is_sound = std::abs(bad.left[i]) <= 0x1p40F && std::abs(bad.right[i]) <= 0x1p40F;
    silenced.push(is_sound ? bad[i] : sf::Frame<T>{0, 0});
  }
  for (const auto& subject : all_subjects<T>()) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      CAPTURE(subject->traits().name, seed);
      subject->set(Random(seed), false);
      const Audio<T> clean = in_blocks(*subject->copy(), silenced + tail, 512);
      const Audio<T> soiled = in_blocks(*subject->copy(), bad + tail, 512);
      CHECK(worst_difference(soiled, clean, bad.size() + 24'000) <= 4 * epsilon<T>);
    }
  }
}

TEMPLATE_TEST_CASE(
    "silence and DC end in zeros, not subnormals, and the rounding mode is left alone", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  for (const auto& subject : all_subjects<T>()) {
    CAPTURE(subject->traits().name);
    in_blocks(*subject, noise<T>(1000), 512);
    std::feclearexcept(FE_UNDERFLOW);
    in_blocks(*subject, Audio<T>(120'000, 1, static_cast<T>(0.25)), 512);
    const Audio<T> out = in_blocks(*subject, Audio<T>(120'000), 512);
    CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
    CHECK(out[out.size() - 1] == sf::Frame<T>{0, 0});

    std::fesetround(FE_UPWARD);
    in_blocks(*subject, awkward<T>(), 512);
    const int mode = std::fegetround();
    std::fesetround(FE_TONEAREST);
    const volatile T smallest = std::numeric_limits<T>::min();
    CHECK(mode == FE_UPWARD);
    CHECK(smallest / 2 > 0); // subnormals are not being flushed
  }
}

TEMPLATE_TEST_CASE("the tail covers all sound above -100 dBFS, and is at most four times too long",
                   "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  const double rate = GENERATE(8000.0, 48'000.0);
  const auto second = static_cast<std::size_t>(rate);
  Audio<T> square = sine<T>(second / 4 + 31, 20, 1, -1, rate);
  for (std::size_t i = 0; i < square.size(); ++i) {
    square.right[i] = -(square.left[i] = std::copysign(T{1}, square.left[i]));
  }
  for (const auto& subject : all_subjects<T>()) {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      subject->set(Random(seed), false);
      subject->prepare(rate);
      const std::size_t tail = subject->tail_frames();
      std::size_t heard = 0;
      for (const Audio<T>& in :
           {noise<T>(second / 4 + 700, seed), square, Audio<T>(second / 4, 1, 1)}) {
        const Audio<T> out = in_blocks(*subject->copy(), in + Audio<T>(2 * tail + 100), 512);
        for (std::size_t i = in.size(); i < out.size(); ++i) {
          if (std::max(std::abs(out.left[i]), std::abs(out.right[i])) >= 1e-5L) {
            heard = std::max(heard, i - in.size() + 1);
          }
        }
      }
      CAPTURE(subject->traits().name, rate, seed, tail, heard);
      CHECK(heard <= tail);
      CHECK(subject->latency_frames() <= tail);
      CHECK(tail <= std::max(4 * heard, subject->latency_frames()));
    }
  }
}

TEMPLATE_TEST_CASE("no setter takes the tail beyond its maximum, and some come near it", "",
                   TEST_SAMPLE_TYPES) {
  const double rate = GENERATE(1000.0, 48'000.0);
  for (const auto& subject : all_subjects<TestType>()) {
    subject->prepare(rate);
    const std::size_t most = subject->max_tail_frames();
    std::size_t longest = 0;
    for (std::uint64_t seed = 0; seed < 3000; ++seed) {
      subject->set(Random(seed), true);
      longest = std::max(longest, subject->tail_frames());
    }
    CAPTURE(subject->traits().name, rate, most, longest);
    CHECK(longest <= most);
    CHECK(longest >= most * 3 / 4);
    CHECK(subject->max_tail_frames() == most);
  }
}

TEMPLATE_TEST_CASE(
    "a move is gliding until it ends or snaps, and after a snap the first change glides", "",
    TEST_SAMPLE_TYPES) {
  using T = TestType;
  const Audio<T> in = noise<T>(3000);
  for (const auto& subject : all_subjects<T>()) {
    CAPTURE(subject->traits().name);
    const auto at_once = subject->copy();
    subject->set_glide_ms(20);
    subject->snap();
    CHECK_FALSE(subject->is_gliding());
    for (Subject<T>* each : {subject.get(), at_once.get()}) {
      each->set(Random(7), false);
      each->set(Random(8), false);
    }
    const Audio<T> expected = in_blocks(*at_once, in, 100);
    const auto moving = subject->copy();
    CHECK(subject->is_gliding() != same_bits(in_blocks(*moving, in, 100), expected));
    CHECK_FALSE(moving->is_gliding());
    subject->snap();
    CHECK_FALSE(subject->is_gliding());
    CHECK(same_bits(in_blocks(*subject, in, 100), expected));
  }
}

} // namespace
} // namespace test
