// The two classes that threads may share, on two real threads. Also built under ThreadSanitizer.

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <numbers>
#include <span>
#include <thread>

#include <stereofield/chain.hpp>
#include <stereofield/goniometer.hpp>
#include <stereofield/snapshot.hpp>

namespace {
namespace sf = stereofield;

/// Each value is all one number, and the numbers rise.
bool snapshots_are_whole_and_in_order() {
  constexpr int last = 100'000;
  sf::Snapshot<std::array<int, 64>> snapshot;
  std::thread writer([&] {
    std::array<int, 64> value{};
    for (int number = 1; number <= last; ++number) {
      value.fill(number);
      snapshot.publish(value);
    }
  });
  bool holds = true;
  for (int seen = 0; seen < last;) {
    const std::array<int, 64> value = snapshot.read();
    holds = holds && value[0] >= seen && std::count(value.begin(), value.end(), value[0]) == 64;
    seen = value[0];
  }
  writer.join();
  return holds;
}

/// Frame n is n on the right, so each point tells which it was. A writer that never waits laps
/// the reader in the middle of its reads.
bool points_arrive_in_order_or_are_counted(double rate, bool waits) {
  constexpr std::size_t total = 500'000;
  sf::Goniometer<double> scope;
  scope.prepare(rate);
  std::atomic<bool> done = false;
  std::thread audio([&] {
    const std::array<double, 100> left{};
    std::array<double, 100> right{};
    for (std::size_t frame = 0; frame < total;) {
      std::generate(right.begin(), right.end(), [&] { return static_cast<double>(++frame); });
      scope.process(sf::Planar{left, right});
      if (waits) {
        std::this_thread::yield();
      }
    }
    done = true;
  });
  bool holds = true;
  std::size_t received = 0;
  double latest = 0;
  for (bool more = true; more;) {
    std::array<sf::ScopePoint<double>, 333> points{};
    const bool was_done = done;
    const std::size_t count = scope.read(points);
    for (std::size_t i = 0; i < count; ++i) {
      const double frame = std::round(points[i].x * std::numbers::sqrt2);
      holds = holds && frame > latest && points[i].x == points[i].y;
      latest = frame;
    }
    received += count;
    more = !was_done || count > 0;
  }
  audio.join();
  return holds && received + scope.dropped() == total && latest == total;
}

/// A host resets a plug-in on the audio thread, while its editor reads.
bool points_stay_in_order_through_resets() {
  sf::Chain<double, sf::Goniometer<double>> chain;
  chain.prepare(1000);
  std::atomic<bool> done = false;
  std::atomic<std::size_t> received = 0;
  std::thread audio([&] {
    std::array<double, 50> left{};
    std::array<double, 50> right{};
    for (std::size_t frame = 0; frame < 500'000 || received < 1000;) {
      std::generate(right.begin(), right.end(), [&] { return static_cast<double>(++frame); });
      chain.process(sf::Planar{left, right});
      if (frame % 200 == 0) {
        chain.reset();
      }
    }
    done = true;
  });
  bool holds = true;
  for (double latest = 0; !done;) {
    std::array<sf::ScopePoint<double>, 99> points{};
    for (const auto& point : std::span(points).first(chain.get<0>().read(points))) {
      holds = holds && point.x > latest && point.x == point.y;
      latest = point.x;
      ++received;
    }
  }
  audio.join();
  return holds;
}

} // namespace

int main() {
  const bool holds =
      snapshots_are_whole_and_in_order() && points_arrive_in_order_or_are_counted(8000, true) &&
      points_arrive_in_order_or_are_counted(1000, false) && points_stay_in_order_through_resets();
  std::puts(holds ? "snapshots and points cross threads whole"
                  : "a snapshot or a point went wrong between threads");
  return holds ? EXIT_SUCCESS : EXIT_FAILURE;
}
