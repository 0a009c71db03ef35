// The little that the conformance program needs of libc++'s compiled part, which Debian has only
// for Linux. The C library is Wine's.

#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>

// The compiler names this in every file that uses floating point.
extern "C" int _fltused;
int _fltused = 0;

void* operator new(std::size_t bytes) {
  void* const memory = std::malloc(bytes);
  if (memory == nullptr) {
    std::abort();
  }
  return memory;
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

// Containers name these two, and call them only for a type with a wide alignment.
void* operator new(std::size_t /*bytes*/, std::align_val_t /*alignment*/) {
  std::abort();
}
void operator delete(void* /*memory*/, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  std::abort();
}

template class std::basic_string<char>;

_LIBCPP_BEGIN_NAMESPACE_STD

void __libcpp_verbose_abort(const char* message, ...) {
  std::puts(message);
  std::abort();
}

string to_string(long long number) {
  char digits[21];
  std::snprintf(digits, sizeof digits, "%lld", number);
  return digits;
}
string to_string(unsigned long long number) {
  return to_string(static_cast<long long>(number));
}
string to_string(int number) {
  return to_string(static_cast<long long>(number));
}

_LIBCPP_END_NAMESPACE_STD
