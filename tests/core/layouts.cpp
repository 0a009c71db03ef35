// Blocks against frames, in every arrangement of memory.

#include <array>

#include "../support/audio.hpp"
#include "../support/catch.hpp"
#include "../support/subject.hpp"

namespace test {
namespace {

enum class Layout { planar, interleaved };
enum class Alias { none, straight, crossed };

/// Audio at an offset in memory, among guard values.
template <std::floating_point T>
class Guarded {
public:
  Guarded(const Audio<T>& audio, Layout layout, std::size_t offset)
      : layout_(layout), frames_(audio.size()), start_(margin + offset),
        memory_(2 * frames_ + 4 * margin, guard) {
    for (std::size_t i = 0; i < frames_; ++i) {
      memory_[index(i, 0)] = audio.left[i];
      memory_[index(i, 1)] = audio.right[i];
    }
  }

  template <class Sample>
  AnyView<Sample> view(bool crossed = false) {
    if (layout_ == Layout::interleaved) {
      return sf::Interleaved<Sample>{&memory_[start_], frames_};
    }
    return sf::Planar<Sample>{&memory_[index(0, crossed ? 1 : 0)],
                              &memory_[index(0, crossed ? 0 : 1)], frames_};
  }

  [[nodiscard]] bool holds(const Audio<T>& audio) const {
    return same_bits(memory_, Guarded(audio, layout_, start_ - margin).memory_);
  }

private:
  static constexpr std::size_t margin = 35;
  static constexpr T guard = 777;

  [[nodiscard]] std::size_t index(std::size_t frame, std::size_t channel) const {
    return start_ +
           (layout_ == Layout::planar ? frame + channel * (frames_ + margin) : 2 * frame + channel);
  }

  Layout layout_;
  std::size_t frames_;
  std::size_t start_;
  std::vector<T> memory_;
};

template <std::floating_point T>
Audio<T> swapped(Audio<T> audio) {
  std::swap(audio.left, audio.right);
  return audio;
}

struct Arrangement {
  Layout in;
  Layout out;
  Alias alias;
};

constexpr std::array<Arrangement, 7> arrangements{
    {{Layout::planar, Layout::planar, Alias::none},
     {Layout::planar, Layout::interleaved, Alias::none},
     {Layout::interleaved, Layout::planar, Alias::none},
     {Layout::interleaved, Layout::interleaved, Alias::none},
     {Layout::planar, Layout::planar, Alias::straight},
     {Layout::planar, Layout::planar, Alias::crossed},
     {Layout::interleaved, Layout::interleaved, Alias::straight}}};

/// Runs one block on `subject`, and the same frames one by one on `twin`.
template <std::floating_point T>
bool block_matches_frames(Subject<T>& subject, Subject<T>& twin, Arrangement arrangement,
                          std::size_t frames, std::size_t offset, Random& random) {
  const Audio<T> in = noise<T>(frames, random.below(1000));
  const Audio<T> other = noise<T>(frames, random.below(1000), random.below(2) == 0 ? 1.2 : 200);
  std::optional<std::span<const T>> values;
  if (subject.traits().values && random.below(3) == 0) {
    values = other.left;
  }
  Guarded<T> source(in, arrangement.in, offset);
  if (arrangement.alias == Alias::none) {
    Guarded<T> target(other, arrangement.out, random.below(16));
    return subject.block(source.template view<const T>(), target.template view<T>(), values) ==
               frames &&
           source.holds(in) && target.holds(frame_by_frame(twin, in, other, values));
  }
  const bool crossed = arrangement.alias == Alias::crossed;
  const Audio<T> expected = frame_by_frame(twin, in, crossed ? swapped(in) : in, values);
  return subject.block(source.template view<const T>(), source.template view<T>(crossed), values) ==
             frames &&
         source.holds(crossed ? swapped(expected) : expected);
}

TEMPLATE_TEST_CASE(
    "a block gives the bits of its frames, at any length, offset, layout and aliasing", "",
    TEST_SAMPLE_TYPES) {
  Random random(1);
  for (const auto& subject : all_subjects<TestType>()) {
    const auto twin = subject->copy();
    for (std::size_t length = 0; length <= 71; ++length) {
      const std::size_t frames = length == 71 ? 981 : length;
      for (std::size_t offset = 0; offset < 16; ++offset) {
        const Random settings(random.below(1'000'000));
        const double glide_ms = random.below(2) == 0 ? 0 : random.between(0, 8);
        for (Subject<TestType>* each : {subject.get(), twin.get()}) {
          each->set_glide_ms(glide_ms);
          each->set(settings, false);
        }
        for (const Arrangement& arrangement : arrangements) {
          if ((arrangement.in == Layout::planar || !subject->traits().mono) &&
              !block_matches_frames(*subject, *twin, arrangement, frames, offset, random)) {
            FAIL(subject->traits().name << ": " << frames << " frames at offset " << offset
                                        << ", arrangement " << &arrangement - arrangements.data());
          }
        }
      }
    }
    SUCCEED();
  }
}

} // namespace
} // namespace test
