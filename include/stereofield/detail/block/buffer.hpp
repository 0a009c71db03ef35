#pragma once

#include <cstddef>
#include <cstring>
#include <new>
#include <type_traits>

#include "../simd/address.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// Zeroed samples, or other plain values, on a cache-line boundary. Not a `std::vector`, whose code
/// the linker shares between files built for different instruction sets. It aligns the memory
/// itself, since macOS before 10.13 has no aligned `new`.
template <class T>
  requires std::is_trivially_copyable_v<T>
class Buffer {
public:
  Buffer() noexcept = default;
  explicit Buffer(std::size_t size) { resize(size); }

  Buffer(const Buffer& other) : Buffer(other.size_) {
    if (size_ > 0) {
      std::memcpy(samples_, other.samples_, size_ * sizeof(T));
    }
  }

  Buffer(Buffer&& other) noexcept { swap(other); }

  Buffer& operator=(const Buffer& other) {
    if (this != &other) {
      *this = Buffer(other);
    }
    return *this;
  }

  /// Swaps, so that a real-time thread frees nothing here.
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }

  ~Buffer() { ::operator delete(memory_); }

  [[nodiscard]] STEREOFIELD_INLINE T* data() noexcept { return samples_; }
  [[nodiscard]] STEREOFIELD_INLINE const T* data() const noexcept { return samples_; }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t size() const noexcept { return size_; }

  /// Makes it `size` zeros. Memory of another size is freed before the new is allocated, so that
  /// the two are never held at once. If that throws, the buffer is empty.
  STEREOFIELD_NOINLINE void resize(std::size_t size) {
    if (size != size_ || memory_ == nullptr) {
      *this = Buffer();
      memory_ = ::operator new(size * sizeof(T) + alignment);
      void* const aligned =
          static_cast<char*>(memory_) + (alignment - address_of(memory_) % alignment);
      samples_ = static_cast<T*>(aligned);
      size_ = size;
    }
    clear();
  }

  void clear() noexcept {
    if (size_ > 0) {
      std::memset(samples_, 0, size_ * sizeof(T));
    }
  }

private:
  static constexpr std::size_t alignment = 64;

  void swap(Buffer& other) noexcept {
    void* const memory = memory_;
    T* const samples = samples_;
    const std::size_t size = size_;
    memory_ = other.memory_;
    samples_ = other.samples_;
    size_ = other.size_;
    other.memory_ = memory;
    other.samples_ = samples;
    other.size_ = size;
  }

  void* memory_ = nullptr;
  T* samples_ = nullptr;
  std::size_t size_ = 0;
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
