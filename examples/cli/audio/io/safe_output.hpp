#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "file.hpp"
#include "temporary_name.hpp"

namespace cli {

/// A file that takes the target's place only on `commit`. Until then an error, a full disk or a
/// signal leaves the old target and nothing else. One may exist at a time.
class SafeOutput {
public:
  /// "-" is standard output. That, a name for an open descriptor such as /dev/stdout, a pipe or a
  /// device gets the bytes on `commit`.
  explicit SafeOutput(const std::string& path);

  [[nodiscard]] File& file() { return *file_; }

  /// Whether the bytes go to something that is not renamed over.
  [[nodiscard]] bool is_stream() const { return stream_ != nullptr; }

  /// Whether the target is `input` under any name, or seems to be what was piped into `input`.
  [[nodiscard]] bool replaces(File& input) const;

  /// Call it before `commit` when the old target is the only other copy.
  void wait_for_disk();

  void commit();

private:
  std::filesystem::path target_;
  TemporaryName temporary_;
  std::unique_ptr<File> stream_;
  std::unique_ptr<File> file_;
};

} // namespace cli
