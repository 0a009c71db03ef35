#pragma once

#include <sndfile.h>

#include <memory>

#include "audio/io/slice.hpp"

namespace cli {

struct CloseSound {
  void operator()(SNDFILE* sound) const { sf_close(sound); }
};
using SoundHandle = std::unique_ptr<SNDFILE, CloseSound>;

/// Null on failure. The cursor must outlive the handle.
inline SoundHandle open_sound(Cursor& cursor, int mode, SF_INFO& info) {
  static SF_VIRTUAL_IO calls{
      .get_filelen = [](void* to) -> sf_count_t {
        return static_cast<Cursor*>(to)->slice().size();
      },
      .seek = [](sf_count_t offset, int whence, void* to) -> sf_count_t {
        return static_cast<Cursor*>(to)->seek(offset, whence);
      },
      .read = [](void* bytes, sf_count_t count, void* to) -> sf_count_t {
        return static_cast<Cursor*>(to)->read(bytes, count);
      },
      .write = [](const void* bytes, sf_count_t count, void* to) -> sf_count_t {
        return static_cast<Cursor*>(to)->write(bytes, count);
      },
      .tell = [](void* to) -> sf_count_t { return static_cast<Cursor*>(to)->position(); }};
  return SoundHandle(sf_open_virtual(&calls, mode, &info, &cursor));
}

} // namespace cli
