// Every real-time call in a host that traps floating-point exceptions, on sound and on silence. The
// matrix also builds it with Clang's integer sanitizer. It needs glibc.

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

} // namespace

int main() {
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  call_all<float>();
  call_all<double>();
}
