// Gives both sides to Google Benchmark.

#include <string>

#include "../harness.hpp"
#include "rows.hpp"

namespace bench::calls {
namespace {

void add_side(const std::string& side, const Rows& rows) {
  constexpr int batch = 32;
  for (const auto& [name, row] : rows) {
    for (const int frames : {16, 64, 512}) {
      const auto make = [start = row, frames](const Buffers<float>& /*unused*/) {
        const Runner run = start;
        run(2, 1024); // by then, a setting that stays has come to rest
        return [run, frames] { run(batch, frames); };
      };
      add<float>(side + name, "planar", static_cast<std::size_t>(frames), make, batch);
    }
  }
}

const Cases cases([] {
  add_side("call_", library_rows());
  add_side("call_loop_", loop_rows());
});

} // namespace
} // namespace bench::calls
