#pragma once

#include <sys/types.h>

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace cli {

/// Fills the place of each closed standard descriptor, so that no file is opened there and gets the
/// messages. Call it before anything is opened.
void occupy_standard_descriptors();

/// Throws if standard output does not take it.
void print_output(std::string_view text);

/// A buffered file that remembers its first failure, since some codecs drop theirs.
class File {
public:
  /// Takes over the descriptor. `name` is for messages.
  File(int descriptor, const char* mode, std::string name);

  /// "-" is standard input.
  static std::unique_ptr<File> open_input(const std::string& path);

  /// The same, but what cannot seek is first copied to a scratch file.
  static std::unique_ptr<File> open_seekable(const std::string& path);

  /// In the temporary folder, without a name, so that nothing can be left behind.
  static std::unique_ptr<File> scratch(const std::string& name);

  /// Shares a descriptor that the tool was started with.
  static std::unique_ptr<File> inherited(int descriptor, bool for_writing, const std::string& name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int descriptor() const { return fileno(stream_.get()); }
  [[nodiscard]] bool came_through_a_pipe() const { return path_.empty(); }
  [[nodiscard]] std::int64_t size();

  /// These two are for a file that `open_seekable` reads in place.
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool has_changed() const { return version() != opened_; }

  /// In sequence, so for pipes too. Reading gives fewer bytes at the end of the file.
  std::string read(std::size_t count);
  void write(std::string_view bytes);
  void copy_to(File& target);

  /// These never throw, so that C libraries can call them: `check` afterwards.
  std::size_t read_at(std::int64_t offset, std::span<char> bytes) noexcept;
  bool write_at(std::int64_t offset, std::string_view bytes) noexcept;
  void truncate(std::int64_t size) noexcept;

  void rewind();

  /// Throws if anything has failed so far.
  void check() const;
  void flush();

private:
  /// The device, the inode, the size and the time of the latest write, of what is at the path now.
  using Version = std::tuple<dev_t, ino_t, off_t, std::filesystem::file_time_type>;
  [[nodiscard]] Version version() const;

  void note(bool succeeded) noexcept;
  bool move_to(std::int64_t offset, bool for_writing) noexcept;
  std::size_t read_some(std::span<char> bytes) noexcept;
  bool write_some(std::string_view bytes) noexcept;

  std::string name_;
  std::string path_;
  Version opened_ = version();
  std::vector<char> buffer_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
  std::int64_t position_ = 0;
  bool writing_ = false;
  int error_ = 0;
};

} // namespace cli
