#pragma once

#include <memory>
#include <string>

#include "file.hpp"

namespace cli {

/// A file that takes the target's place only on `commit`. Until then an error, a full disk or a
/// signal leaves the old target and nothing else. One may exist at a time.
class SafeOutput {
public:
  /// "-" is standard output. That, a pipe or a device gets the bytes on `commit`.
  explicit SafeOutput(const std::string& path);
  SafeOutput(const SafeOutput&) = delete;
  SafeOutput& operator=(const SafeOutput&) = delete;
  ~SafeOutput();

  [[nodiscard]] File& file() { return *file_; }

  /// Whether this goes to a pipe or a device.
  [[nodiscard]] bool is_stream() const { return stream_ != nullptr; }

  /// Whether the target is this open file, under any name.
  [[nodiscard]] bool replaces(const File& other) const;

  /// `durably` waits for the disk first, for when the old target is the only other copy.
  void commit(bool durably);

private:
  std::string target_;
  std::string temporary_;
  std::unique_ptr<File> stream_;
  std::unique_ptr<File> file_;
};

} // namespace cli
