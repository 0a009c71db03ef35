#pragma once

// The race of the classic classes against the loops that a user would write. A call is the setters
// and one block. A row that moves gets a new target in every call, with a glide of 20 ms.

#include <cstddef>
#include <initializer_list>
#include <string>

#include "harness.hpp"
#include "ramped.hpp"

namespace bench {

/// Adds a row at each block size. `make.operator()<Interleaved>(buffers)` returns the call to time.
template <class Make>
void add_race(const std::string& what, const Make& make) {
  for (const std::size_t frames : {32U, 64U, 512U}) {
    add<float>(what, "planar", frames,
               [=](const Buffers<float>& b) { return make.template operator()<false>(b); });
    add<float>(what, "interleaved", frames,
               [=](const Buffers<float>& b) { return make.template operator()<true>(b); });
  }
}

} // namespace bench
