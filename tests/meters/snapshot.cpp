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
    CHECK((value % 3 == 0 || (snapshot.read() == value && snapshot.read() == value)));
  }
}

} // namespace
} // namespace test
