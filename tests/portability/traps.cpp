// Every real-time call in a host that traps floating-point exceptions, on sound and on silence. The
// matrix also builds it with Clang's integer sanitizer. It needs glibc and x86.

#include <array>
#include <cfenv>

#include "every_call.hpp"

namespace {

template <std::floating_point T>
void call_all() {
  portability::EveryCall<T> calls;
  for (const volatile T value : {T{0}, T{1} / 2, T{1}, T{0}, T{-1} / 4}) {
    const volatile T result = calls.run(value);
    static_cast<void>(result);
  }
}

// A number often arrives in a register whose other lanes still hold earlier results. No call may
// compute with those.
template <std::floating_point T>
void call_beside_huge_lanes() {
  using Register [[gnu::vector_size(16)]] = T;
  const auto beside_huge = [](T value) {
    // NOLINTNEXTLINE(misc-const-correctness): the asm may change it
    Register lanes{value, static_cast<T>(1e30)};
    __asm__ volatile("" : "+x"(lanes));
    return lanes[0];
  };
  const std::array<T, 4> samples{};
  const volatile T gain = stereofield::gain_from_db(beside_huge(-3));
  const volatile T fraction =
      stereofield::detail::DelayedRead<T>::of(&samples.back(), beside_huge(T{3} / 2)).fraction;
  static_cast<void>(gain + fraction);
}

} // namespace

int main() {
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  call_all<float>();
  call_all<double>();
  call_beside_huge_lanes<float>();
  call_beside_huge_lanes<double>();
}
