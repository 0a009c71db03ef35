// Seeded random sequences of calls, with hostile values, against the per-frame path.

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/subject.hpp"

namespace test {
namespace {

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
                   TEST_SAMPLE_TYPES) {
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

template <std::floating_point T>
struct Meters {
  sf::CorrelationMeter<T> meter;
  sf::MonoChecker<T> checker;
  sf::BandMeter<T> bands;
  sf::PhaseLog<T> log;
  std::vector<sf::Segment> segments;

  void change(Random random) {
    const std::size_t action = random.below(12);
    const auto ms = random_setting<double>(random, 0, 100, true);
    const auto rate = random_setting<double>(random, 0, 50'000, true);
    const auto change_one = [&](auto& each) {
      if (action == 0) {
        each.reset();
      } else if (action == 1) {
        each.prepare(rate);
      } else if (action == 2) {
        each = std::remove_reference_t<decltype(each)>(each);
      }
    };
    change_one(meter);
    change_one(checker);
    change_one(bands);
    change_one(log);
    if (action == 3) {
      meter.set_window_ms(ms);
      checker.set_window_ms(ms);
      checker.set_threshold(static_cast<T>(ms / 50 - 1));
      bands.set_window_ms(ms);
      log.set_min_duration_ms(ms);
    } else if (action == 4) {
      meter.set_averaging(ms < 30 ? sf::Averaging::since_reset : sf::Averaging::window);
      bands.set_averaging(meter.averaging());
    }
  }

  void process(auto in) {
    meter.process(in);
    checker.process(in);
    bands.process(in);
    log.process(in, [&](sf::Segment segment) { segments.push_back(segment); });
  }
};

TEMPLATE_TEST_CASE("so does any sequence of calls to the meters", "", TEST_SAMPLE_TYPES) {
  using T = TestType;
  Random random(3);
  Meters<T> blocks;
  Meters<T> frames;
  WorstError error;
  for (int step = 0; step < 600; ++step) {
    const Random change(random.below(1'000'000));
    blocks.change(change);
    frames.change(change);
    Audio<T> in =
        related_noise<T>(1 + random.below(700), random.between(-2, 2), random.between(0, 0.2));
    if (random.below(3) == 0) {
      in.left[random.below(in.size())] = random_setting<T>(random, -1, 1, true);
    }
    blocks.process(in.view());
    for (std::size_t i = 0; i < in.size(); ++i) {
      frames.process(in[i]);
    }
    error.add(blocks.meter.correlation(), frames.meter.correlation());
    error.add(blocks.checker.process(sf::Planar<T>{}).correlation,
              frames.checker.process(sf::Planar<T>{}).correlation);
    error.add(blocks.bands.bands().back().correlation, frames.bands.bands().back().correlation);
  }
  CHECK(error.value() <= (std::same_as<T, float> ? 1e-5L : 1e-10L));
  CHECK(!blocks.segments.empty());
  CHECK(blocks.segments == frames.segments);
}

} // namespace
} // namespace test
