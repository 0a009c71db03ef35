#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>

namespace cli {

/// A new file's name, which is removed on destruction or on any catchable signal that ends the
/// program. One may exist at a time.
class TemporaryName {
public:
  TemporaryName() = default;
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName();

  /// Returns a descriptor, or -1 with the cause in `errno`. The umask and the folder's default ACL
  /// apply to `mode`.
  int create_in(const std::filesystem::path& folder, mode_t mode);

  /// False with the cause in `errno`.
  bool rename_to(const std::filesystem::path& target);

private:
  std::string path_;
};

} // namespace cli
