#pragma once

#include <cstddef>

#include "../block/buffer.hpp"
#include "group.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// What the voices of a group are doing, with a bit for each.
struct GroupState {
  unsigned playing;
  unsigned fresh; ///< A voice has been started, and has had no frame yet.
  unsigned stopping;
  unsigned draining; ///< A voice has ended, and its last samples are on the way to the far ear.
};

/// The states of all voices.
class VoiceStates {
public:
  using Flag = unsigned GroupState::*;

  void resize(std::size_t voices) { groups_.resize((voices + group_voices - 1) / group_voices); }

  [[nodiscard]] STEREOFIELD_INLINE std::size_t groups() const noexcept { return groups_.size(); }
  [[nodiscard]] STEREOFIELD_INLINE GroupState& of_group(std::size_t index) noexcept {
    return groups_.data()[index];
  }

  void clear() noexcept { groups_.clear(); }

  [[nodiscard]] STEREOFIELD_INLINE bool is(Flag flag, std::size_t voice) const noexcept {
    return (groups_.data()[voice / group_voices].*flag & bit_of(voice)) != 0;
  }

  STEREOFIELD_INLINE void set(Flag flag, std::size_t voice, bool on) noexcept {
    unsigned& bits = of_group(voice / group_voices).*flag;
    bits = on ? bits | bit_of(voice) : bits & ~bit_of(voice);
  }

  void each_playing(const auto& visit) const noexcept {
    for (std::size_t voice = 0; voice < groups() * group_voices; ++voice) {
      if (is(&GroupState::playing, voice)) {
        visit(voice);
      }
    }
  }

private:
  STEREOFIELD_INLINE static unsigned bit_of(std::size_t voice) noexcept {
    return 1U << voice % group_voices;
  }

  Buffer<GroupState> groups_;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
