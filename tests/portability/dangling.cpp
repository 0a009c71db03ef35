// Clang must warn of the four views that outlive their samples, and of no other.

#include <span>
#include <vector>

#include <stereofield/views.hpp>

std::vector<float> load();
void play(stereofield::Planar<const float> audio);

void use(std::vector<float>& kept) {
  [[maybe_unused]] const stereofield::Planar both{load(), load()};
  [[maybe_unused]] const stereofield::Planar left{load(), kept};
  [[maybe_unused]] const stereofield::Planar right{std::span(kept), load()};
  [[maybe_unused]] const stereofield::Interleaved pairs{load()};

  [[maybe_unused]] const stereofield::Planar spans{std::span(kept), std::span(kept).first(1)};
  [[maybe_unused]] const stereofield::Interleaved span{std::span(kept)};
  play({load(), load()});
}
