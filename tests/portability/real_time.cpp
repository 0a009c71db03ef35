// No real-time call allocates or frees, first use included, and objects on separate threads share
// nothing. Built with -fno-exceptions -fno-rtti, and again under ThreadSanitizer.

#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <thread>

#include "every_call.hpp"

namespace {

thread_local std::size_t heap_calls = 0;

void* allocate(std::size_t size, std::size_t alignment) {
  ++heap_calls;
  void* const memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
  if (memory == nullptr) {
    std::abort();
  }
  return memory;
}

void release(void* memory) {
  heap_calls += memory == nullptr ? 0 : 1;
  std::free(memory);
}

template <std::floating_point T>
bool stays_off_the_heap() {
  const std::size_t before_construction = heap_calls;
  portability::EveryCall<T> calls;
  const std::size_t before_calls = heap_calls;
  for (const T value : {T{1} / 2, T{1}, T{0}, T{-1} / 4}) {
    const volatile T result = calls.run(value);
    static_cast<void>(result);
  }
  // Construction must count, or the counter is not listening.
  return before_calls > before_construction && heap_calls == before_calls;
}

} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
void* operator new(std::size_t size) {
  return allocate(size, alignof(std::max_align_t));
}
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept {
  release(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  release(memory);
}
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  release(memory);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

int main() {
  std::array<bool, 2> clean{};
  const auto check = [&](std::size_t thread) {
    clean[thread] = stays_off_the_heap<float>() && stays_off_the_heap<double>();
  };
  std::thread other(check, 1);
  check(0);
  other.join();
  std::puts(clean[0] && clean[1] ? "no real-time call touched the heap"
                                 : "a real-time call touched the heap");
  return clean[0] && clean[1] ? EXIT_SUCCESS : EXIT_FAILURE;
}
