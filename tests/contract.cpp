// What every audio call promises, whatever it computes.

#include <cfenv>

#include "support/audio.hpp"
#include "support/catch.hpp"
#include "support/subject.hpp"

namespace test {
namespace {

enum class Layout { planar, interleaved };
enum class Alias { none, straight, crossed };

/// Audio at an offset in memory, among guard values.
template <std::floating_point T>
class Guarded {
public:
  Guarded(const Audio<T>& audio, Layout layout, std::size_t offset)
      : layout_(layout), frames_(audio.size()), start_(margin + offset),
        memory_(2 * frames_ + 4 * margin, guard) {
    for (std::size_t i = 0; i < frames_; ++i) {
      memory_[index(i, 0)] = audio.left[i];
      memory_[index(i, 1)] = audio.right[i];
    }
  }

  template <class Sample>
  AnyView<Sample> view(bool crossed = false) {
    if (layout_ == Layout::interleaved) {
      return sf::Interleaved<Sample>{&memory_[start_], frames_};
    }
    return sf::Planar<Sample>{&memory_[index(0, crossed ? 1 : 0)],
                              &memory_[index(0, crossed ? 0 : 1)], frames_};
  }

  [[nodiscard]] bool holds(const Audio<T>& audio) const {
    return same_bits(memory_, Guarded(audio, layout_, start_ - margin).memory_);
  }

private:
  static constexpr std::size_t margin = 35;
  static constexpr T guard = 777;

  [[nodiscard]] std::size_t index(std::size_t frame, std::size_t channel) const {
    return start_ +
           (layout_ == Layout::planar ? frame + channel * (frames_ + margin) : 2 * frame + channel);
  }

  Layout layout_;
  std::size_t frames_;
  std::size_t start_;
  std::vector<T> memory_;
};

template <std::floating_point T>
Audio<T> swapped(Audio<T> audio) {
  std::swap(audio.left, audio.right);
  return audio;
}

struct Arrangement {
  Layout in;
  Layout out;
  Alias alias;
};

constexpr std::array<Arrangement, 7> arrangements{
    {{Layout::planar, Layout::planar, Alias::none},
     {Layout::planar, Layout::interleaved, Alias::none},
     {Layout::interleaved, Layout::planar, Alias::none},
     {Layout::interleaved, Layout::interleaved, Alias::none},
     {Layout::planar, Layout::planar, Alias::straight},
     {Layout::planar, Layout::planar, Alias::crossed},
     {Layout::interleaved, Layout::interleaved, Alias::straight}}};

/// Runs one block on `subject`, and the same frames one by one on `twin`.
template <std::floating_point T>
bool block_matches_frames(Subject<T>& subject, Subject<T>& twin, Arrangement arrangement,
                          std::size_t frames, std::size_t offset, Random& random) {
  const Audio<T> in = noise<T>(frames, random.below(1000));
  const Audio<T> other = noise<T>(frames, random.below(1000), random.below(2) == 0 ? 1.2 : 200);
  std::optional<std::span<const T>> values;
  if (subject.traits().values && random.below(3) == 0) {
    values = other.left;
  }
  Guarded<T> source(in, arrangement.in, offset);
  if (arrangement.alias == Alias::none) {
    Guarded<T> target(other, arrangement.out, random.below(16));
    return subject.block(source.template view<const T>(), target.template view<T>(), values) ==
               frames &&
           source.holds(in) && target.holds(frame_by_frame(twin, in, other, values));
  }
  const bool crossed = arrangement.alias == Alias::crossed;
  const Audio<T> expected = frame_by_frame(twin, in, crossed ? swapped(in) : in, values);
  return subject.block(source.template view<const T>(), source.template view<T>(crossed), values) ==
             frames &&
         source.holds(crossed ? swapped(expected) : expected);
}

TEMPLATE_TEST_CASE(
    "a block gives the bits of its frames, at any length, offset, layout and aliasing", "", float,
    double) {
  Random random(1);
  for (const auto& subject : all_subjects<TestType>()) {
    const auto twin = subject->copy();
    for (std::size_t length = 0; length <= 71; ++length) {
      const std::size_t frames = length == 71 ? 981 : length;
      for (std::size_t offset = 0; offset < 16; ++offset) {
        const Random settings(random.below(1'000'000));
        const double glide_ms = random.below(2) == 0 ? 0 : random.between(0, 8);
        for (Subject<TestType>* each : {subject.get(), twin.get()}) {
          each->set_glide_ms(glide_ms);
          each->set(settings, false);
        }
        for (const Arrangement& arrangement : arrangements) {
          if ((arrangement.in == Layout::planar || !subject->traits().mono) &&
              !block_matches_frames(*subject, *twin, arrangement, frames, offset, random)) {
            FAIL(subject->traits().name << ": " << frames << " frames at offset " << offset
                                        << ", arrangement " << &arrangement - arrangements.data());
          }
        }
      }
    }
    SUCCEED();
  }
}

template <std::floating_point T>
Audio<T> in_blocks(Subject<T>& subject, const Audio<T>& in, std::size_t block) {
  Audio<T> out(in.size());
  for (std::size_t at = 0; at < in.size(); at += block) {
    subject.block(in.part(at, block), sf::Planar{&out.left[at], &out.right[at], in.size() - at},
                  {});
  }
  return out;
}

TEMPLATE_TEST_CASE("one move gives the same bits in blocks of 1, 7, 64 and 1024", "", float,
                   double) {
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

TEMPLATE_TEST_CASE("the shortest buffer counts, and no frames do nothing", "", float, double) {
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
    float, double) {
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
    CHECK((subject->prepare(1000) && subject->prepare(1'536'000) && subject->prepare(48'000)));
    CHECK(same_bits(in_blocks(*subject, in, 100), from_fresh));
  }
}

TEMPLATE_TEST_CASE("bad samples are gone from the audio within half a second", "", float, double) {
  using T = TestType;
  const Audio<T> tail = noise<T>(25'000);
  const Audio<T> bad = awkward<T>() + Audio<T>(3, 0x1p41, -0x1p60);
  for (const auto& subject : all_subjects<T>()) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      CAPTURE(subject->traits().name, seed);
      subject->set(Random(seed), false);
      const Audio<T> clean = in_blocks(*subject->copy(), Audio<T>(bad.size()) + tail, 512);
      const Audio<T> soiled = in_blocks(*subject->copy(), bad + tail, 512);
      CHECK(worst_difference(soiled, clean, bad.size() + 24'000) <= 4 * epsilon<T>);
    }
  }
}

TEMPLATE_TEST_CASE(
    "silence and DC end in zeros, not subnormals, and the rounding mode is left alone", "", float,
    double) {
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

/// Any two NaNs count as the same: their payloads depend on the order of operands.
template <std::floating_point T>
Audio<T> with_plain_nans(Audio<T> audio) {
  for (std::vector<T>* channel : {&audio.left, &audio.right}) {
    std::replace_if(
        channel->begin(), channel->end(), [](T sample) { return std::isnan(sample); },
        not_a_number<T>);
  }
  return audio;
}

template <std::floating_point T>
bool hostile_block_matches_frames(Subject<T>& subject, Subject<T>& twin, Random& random) {
  const bool finite = random.below(4) > 0;
  Audio<T> in;
  std::vector<T> settings;
  for (std::size_t left = random.below(random.below(8) == 0 ? 2500 : 100); left > 0; --left) {
    in.push({random_setting<T>(random, -1, 1, !finite), random_setting<T>(random, -1, 1, !finite)});
    settings.push_back(random_setting<T>(random, -2, 2, true));
  }
  std::optional<std::span<const T>> values;
  if (subject.traits().values && random.below(4) == 0) {
    values = settings;
  }
  Audio<T> out(in.size(), 1, 1);
  const Audio<T> expected = frame_by_frame(twin, in, out, values);
  subject.block(in.part(0, in.size()), out.view(), values);
  return same_bits(with_plain_nans(out), with_plain_nans(expected));
}

TEMPLATE_TEST_CASE("any sequence of calls, hostile values included, matches the per-frame path", "",
                   float, double) {
  Random random(2);
  for (auto& subject : all_subjects<TestType>()) {
    auto twin = subject->copy();
    for (int step = 0; step < 4000; ++step) {
      const std::size_t action = random.below(20);
      const Random settings(random.below(1'000'000));
      const auto glide_ms = random_setting<double>(random, 0, 20, true);
      const auto rate =
          random_setting<double>(random, 0, random.below(10) == 0 ? 2'000'000 : 100'000, true);
      for (Subject<TestType>* each : {subject.get(), twin.get()}) {
        if (action < 7) {
          each->set(settings, true);
        } else if (action < 9) {
          each->set_glide_ms(glide_ms);
        } else if (action == 9) {
          step % 2 == 0 ? each->reset() : static_cast<void>(each->prepare(rate));
        }
      }
      if (action == 10) {
        subject = step % 2 == 0 ? subject->copy() : subject->move();
      } else if (action > 10 && !hostile_block_matches_frames(*subject, *twin, random)) {
        FAIL(subject->traits().name << " at step " << step);
      }
    }
    SUCCEED();
  }
}

} // namespace
} // namespace test
