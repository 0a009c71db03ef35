// What `prepare` asks of the heap, for every class that owns memory.

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <vector>

#include <stereofield/stereofield.hpp>

namespace {
namespace sf = stereofield;

struct Heap {
  std::size_t bytes = 0;
  std::size_t peak = 0;
  std::size_t allocations = 0;
  std::size_t failing = 0; ///< the allocation that throws, counted from 1
};
Heap heap;

/// Each block starts with its size.
constexpr std::size_t header = alignof(std::max_align_t);

int failures = 0;

void check(bool holds, const char* promise, const char* name) {
  if (!holds) {
    ++failures;
    std::printf("FAILED in %s: %s\n", name, promise);
  }
}

/// Some output, from which a wrong table or length would show.
template <class Class>
std::vector<float> output_of(Class& object) {
  std::vector<float> pairs(40'000);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i] = static_cast<float>(i / 2 * (i / 2) % 101) / 101;
  }
  if constexpr (requires { object.start(0); }) {
    const std::vector<float> sound = pairs;
    object.set_headphones(1);
    object.set_pan(0, 1);
    object.start(0);
    object.mix(sf::Interleaved{pairs},
               [&](std::size_t, std::span<float>) { return std::span(sound); });
  } else {
    object.process(sf::Interleaved{pairs});
  }
  if constexpr (requires { object.map(); }) {
    pairs[0] = object.map().power(20, 36);
  } else if constexpr (requires { object.offset(); }) {
    pairs[0] = static_cast<float>(object.offset().value_or(sf::ChannelOffset{}).confidence);
  } else if constexpr (requires { object.dropped(); }) {
    pairs[0] = static_cast<float>(object.dropped());
  }
  return pairs;
}

template <class Class>
void check_class(const char* name, auto... arguments) {
  Class object(arguments...);
  heap.allocations = 0;
  object.prepare(48'000);
  check(heap.allocations == 0, "prepare keeps memory of the right size", name);

  for (const double rate : {96'000.0, 8000.0, 44'100.0}) {
    const std::size_t before = heap.peak = heap.bytes;
    object.prepare(rate);
    check(heap.peak == std::max(before, heap.bytes), "prepare frees before it allocates", name);
  }

  Class fresh(arguments...);
  fresh.prepare(96'000);
  const std::vector<float> expected = output_of(fresh);
  std::size_t throws = 0;
  for (bool threw = true; threw; throws += threw ? 1 : 0) {
    object.prepare(8000);
    output_of(object);
    heap.allocations = 0;
    heap.failing = throws + 1;
    try {
      threw = !object.prepare(96'000);
    } catch (const std::bad_alloc&) {
      threw = true;
    }
    heap.failing = 0;
    object.prepare(96'000);
    check(output_of(object) == expected, "another prepare revives it after a throw", name);
  }
  check(throws > 0, "an allocation was made to throw", name);
}

} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
void* operator new(std::size_t size) {
  void* const block = ++heap.allocations == heap.failing ? nullptr : std::malloc(header + size);
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  std::memcpy(block, &size, sizeof size);
  heap.bytes += size;
  heap.peak = std::max(heap.peak, heap.bytes);
  return static_cast<char*>(block) + header;
}

void operator delete(void* memory) noexcept {
  if (memory != nullptr) {
    void* const block = static_cast<char*>(memory) - header;
    std::size_t size = 0;
    std::memcpy(&size, block, sizeof size);
    heap.bytes -= size;
    std::free(block);
  }
}

void operator delete(void* memory, std::size_t /*size*/) noexcept {
  operator delete(memory);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

int main() {
  check_class<sf::HaasWidener<float>>("HaasWidener");
  check_class<sf::MonoSafeWidener<float>>("MonoSafeWidener");
  check_class<sf::Chain<float, sf::PhaseWidener<float>, sf::BassMono<float>>>("Chain");
  check_class<sf::ChannelAligner<float>>("ChannelAligner");
  check_class<sf::CenterExtractor<float>>("CenterExtractor");
  check_class<sf::PositionMeter<float>>("PositionMeter");
  check_class<sf::DelayFinder<float>>("DelayFinder");
  check_class<sf::Goniometer<float>>("Goniometer");
  check_class<sf::VoiceMixer<float>>("VoiceMixer", std::size_t{20});
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
