#pragma once

#include <sndfile.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct CloseSound {
  void operator()(SNDFILE* sound) const { sf_close(sound); }
};
using SoundHandle = std::unique_ptr<SNDFILE, CloseSound>;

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

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int descriptor() const { return fileno(stream_.get()); }
  [[nodiscard]] std::int64_t size();

  /// Both give fewer bytes at the end of the file.
  std::string read(std::size_t count);
  std::string read_at(std::int64_t offset, std::size_t count);
  void write(std::string_view bytes);
  void rewind();
  void copy_to(File& target);

  /// Null on failure. The file must outlive the handle.
  SoundHandle open_sound(int mode, SF_INFO& info);

  /// Throws if anything has failed so far.
  void check() const;
  void flush();

private:
  void note(bool succeeded);
  std::int64_t seek(std::int64_t offset, int whence);
  std::size_t read_some(void* bytes, std::size_t count);
  std::size_t write_some(const void* bytes, std::size_t count);

  std::string name_;
  std::vector<char> buffer_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
  int error_ = 0;
};

} // namespace cli
