// The plain loops at -O3 for one x86 level, unfused. Built once for each that the machine has.

#include "loops.hpp"

namespace bench {
namespace {

const Cases cases([] { add_mixing_loops<float>(STEREOFIELD_BENCH_LEVEL); });

} // namespace
} // namespace bench
