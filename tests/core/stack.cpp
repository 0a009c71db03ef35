// How deep a setter and a block call go, found by painting a thread's stack.

#include <functional>

#include <stereofield/stereofield.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/subject.hpp"

#if defined(__linux__) && !defined(STEREOFIELD_TEST_SANITIZED)
#include <pthread.h>

namespace test {
namespace {

#ifdef __OPTIMIZE__
constexpr std::ptrdiff_t most_bytes = 8192;
#else
constexpr std::ptrdiff_t most_bytes = 40'960;
#endif

std::ptrdiff_t depth_of(std::function<void()> work) {
  constexpr unsigned char paint = 0xA5;
  std::vector<unsigned char> stack(std::size_t{1} << 20U, paint);
  pthread_attr_t options;
  pthread_t thread{};
  const auto call = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  REQUIRE(pthread_attr_init(&options) == 0);
  REQUIRE(pthread_attr_setstack(&options, stack.data(), stack.size()) == 0);
  REQUIRE(pthread_create(&thread, &options, call, &work) == 0);
  REQUIRE(pthread_join(thread, nullptr) == 0);
  pthread_attr_destroy(&options);
  return stack.end() -
         std::ranges::find_if(stack, [](unsigned char byte) { return byte != paint; });
}

/// The work runs once before, since the first call into a shared library takes a stack of its own.
std::ptrdiff_t bytes_for(const std::function<void()>& work) {
  work();
  return depth_of(work) - depth_of([] {});
}

TEMPLATE_TEST_CASE("no setter and block call takes more stack than the manual says", "[stack]",
                   TEST_SAMPLE_TYPES) {
  using T = TestType;
  Audio<T> audio = noise<T>(2 * 1100, 1, 0.1);
  std::vector<std::int16_t> pcm(audio.size());
  for (const auto& subject : all_subjects<T>()) {
    subject->set_glide_ms(20);
    const std::ptrdiff_t bytes = bytes_for([&] {
      for (std::uint64_t seed = 0; seed < 60; ++seed) {
        subject->set(Random(seed), false);
        if (seed % 3 == 0) {
          subject->pcm_block(sf::Interleaved{pcm}, sf::Interleaved{pcm});
        } else {
          const bool has_values = subject->traits().values && seed % 2 == 0;
          subject->block(audio.part(0, 1100),
                         seed % 3 == 1 ? AnyView<T>(audio.view().subview(1100))
                                       : sf::Interleaved{audio.right},
                         has_values ? std::optional(std::span<const T>(audio.left)) : std::nullopt);
        }
      }
    });
    CAPTURE(subject->traits().name);
    CHECK(bytes <= most_bytes);
  }

  audio = related_noise<T>(20'000, 1);
  sf::MonoChecker<T> checker;
  sf::BandMeter<T> bands;
  sf::PositionMeter<T> positions;
  sf::DelayFinder<T> finder;
  sf::LevelMeter<T> levels;
  checker.set_remove_dc(true);
  bool found = false;
  CHECK(bytes_for([&] {
          checker.process(sf::Interleaved{audio.left});
          bands.process(audio.view());
          positions.process(audio.view());
          levels.process(audio.view());
          finder.process(audio.view());
          found = finder.offset().has_value();
        }) <= most_bytes);
  CHECK(found);

  sf::VoiceMixer<T> mixer(20);
  CHECK(bytes_for([&] {
          // NOLINTNEXTLINE(bugprone-inc-dec-in-conditions): the loop is in a lambda
          for (std::size_t voice = 0; voice < mixer.size(); ++voice) {
            mixer.set_headphones(static_cast<T>(voice % 2));
            mixer.start(voice);
            mixer.mix(sf::Interleaved{pcm}, audio.right, [&](std::size_t n, std::span<T> /*room*/) {
              return std::span(audio.left).first(505 + n);
            });
          }
        }) <= most_bytes);
}

} // namespace
} // namespace test

#endif
