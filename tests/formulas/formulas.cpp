// The formulas on the types that need no other library, and at compile time.

#include <stereofield/decibels.hpp>
#include <stereofield/formulas.hpp>
#include <stereofield/matrix.hpp>
#include <stereofield/mid_side.hpp>
#include <stereofield/pan_law.hpp>

#include "bounds.hpp"

namespace test {
namespace {

using sf::Frame;
using sf::PanLaw;

static_assert(sf::pan_gains<PanLaw::constant_power>(-3.0F) == Frame{1.0F, 0.0F});
static_assert(sf::pan_gains<PanLaw::balanced>(0.25) == Frame{0.75, 1.0});
static_assert(sf::pan_gains<PanLaw::linear>(not_a_number<float>) == Frame{0.5F, 0.5F});
static_assert(sf::to_mid_side(Frame{3.0, 1.0}) == sf::MidSideFrame{2.0, 1.0});
static_assert(sf::from_mid_side(sf::MidSideFrame{2.0L, 1.0L}) == Frame{3.0L, 1.0L});
static_assert(sf::with_width(Frame{3.0F, 1.0F}, 2) == Frame{4.0F, 0.0F});
static_assert(sf::rotated(Frame{3.0F, 1.0F}, -90) == Frame{1.0F, -3.0F});
static_assert(!sf::Sample<int> && !sf::Sample<float*> && !sf::Sample<std::vector<float>>);

static_assert(sf::pan_gains(PanLaw::sine_6db, 0.0, sf::Unity::center) == Frame{1.0, 1.0});
static_assert(sf::gain_from_db(0) == 1 && sf::gain_from_db(-infinity<float>) == 0);
static_assert(sf::MidSide<float>{}.decode(sf::MidSide<float>{}.encode({3, 1})) ==
              Frame{3.0F, 1.0F});
static_assert(sf::StereoMatrix{1.0, 2.0, 3.0, 4.0}
                  .then(sf::StereoMatrix<double>::swap())
                  .process(Frame{1.0, 1.0}) == Frame{7.0, 3.0});

TEST_CASE("the calls that keep their bits give those at compile time too") {
  constexpr Frame gains = sf::pan_gains(PanLaw::constant_power_4_5db, 0.3F);
  constexpr float narrow_gain = sf::gain_from_db(-7.5F);
  constexpr double wide_gain = sf::gain_from_db(-7.5);
  const volatile float pan = 0.3F;
  const volatile float db = -7.5F;
  CHECK(gains == sf::pan_gains(PanLaw::constant_power_4_5db, float{pan}));
  CHECK(narrow_gain == sf::gain_from_db(float{db}));
  CHECK(wide_gain == sf::gain_from_db(double{db}));
}

TEMPLATE_TEST_CASE("the formulas keep their bounds on plain numbers", "[once]", float, double,
                   long double) {
  FormulaBounds<TestType, TestType>{}.check_all();
}

/// The least that the manual asks of a vector. It has no `value_type`, division or comparison.
struct Pair {
  std::array<float, 2> lanes{};

  Pair() = default;
  explicit Pair(float both) : lanes{both, both} {}
  Pair(float first, float last) : lanes{first, last} {}
  float operator[](std::size_t lane) const { return lanes.at(lane); }

  friend Pair operator+(Pair a, Pair b) { return {a[0] + b[0], a[1] + b[1]}; }
  friend Pair operator-(Pair a, Pair b) { return {a[0] - b[0], a[1] - b[1]}; }
  friend Pair operator*(Pair a, Pair b) { return {a[0] * b[0], a[1] * b[1]}; }
  friend Pair fmin(Pair a, Pair b) { return {std::min(a[0], b[0]), std::min(a[1], b[1])}; }
  friend Pair fmax(Pair a, Pair b) { return {std::max(a[0], b[0]), std::max(a[1], b[1])}; }
};

TEST_CASE("the formulas keep their bounds on the barest vector", "[once]") {
  FormulaBounds<Pair, float, /*HasRoot=*/false>{}.check_all();
}

#ifdef __GNUC__
TEST_CASE("the formulas keep their bounds on the compiler's vectors", "[once]") {
  using Floats = float __attribute__((vector_size(16)));
  using Doubles = double __attribute__((vector_size(16)));
  FormulaBounds<Floats, float>{}.check_all();
  FormulaBounds<Doubles, double>{}.check_all();
}
#endif

} // namespace
} // namespace test
