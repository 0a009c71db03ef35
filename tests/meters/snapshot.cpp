#include <stereofield/snapshot.hpp>

#include "../support/audio.hpp"
#include "../support/catch.hpp"

namespace test {
namespace {

TEST_CASE("a snapshot reads an empty value, then always the latest") {
  sf::Snapshot<int> snapshot;
  CHECK(snapshot.read() == 0);
  for (int value = 1; value < 20; ++value) {
    snapshot.publish(value);
    if (value % 3 != 0) {
      CHECK(snapshot.read() == value);
      CHECK(snapshot.read() == value);
    }
  }
}

} // namespace
} // namespace test
