#pragma once

#include <concepts>
#include <cstddef>

#include "../simd/address.hpp"
#include "../simd/math.hpp"
#include "../simd/sine.hpp"

STEREOFIELD_DETAIL_BEGIN
namespace stereofield::inline STEREOFIELD_ABI::detail {

/// A complex number, of packs or of plain numbers. X11 has a macro named `Complex`.
template <class P>
struct ComplexOf {
  P real;
  P imaginary;

  STEREOFIELD_INLINE friend ComplexOf operator+(const ComplexOf& a, const ComplexOf& b) noexcept {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  STEREOFIELD_INLINE friend ComplexOf operator-(const ComplexOf& a, const ComplexOf& b) noexcept {
    return {a.real - b.real, a.imaginary - b.imaginary};
  }
  STEREOFIELD_INLINE friend ComplexOf operator*(const ComplexOf& a, const ComplexOf& b) noexcept {
    return {a.real * b.real - a.imaginary * b.imaginary,
            a.real * b.imaginary + a.imaginary * b.real};
  }
  STEREOFIELD_INLINE friend ComplexOf operator*(const ComplexOf& a, const P& gain) noexcept {
    return {a.real * gain, a.imaginary * gain};
  }
};

/// a times the conjugate of b.
template <class P>
STEREOFIELD_INLINE ComplexOf<P> times_conjugate(const ComplexOf<P>& a,
                                                const ComplexOf<P>& b) noexcept {
  return {a.real * b.real + a.imaginary * b.imaginary, a.imaginary * b.real - a.real * b.imaginary};
}

/// The real part of that. Of a number and itself, it is the power.
template <class P>
STEREOFIELD_INLINE P dot(const ComplexOf<P>& a, const ComplexOf<P>& b) noexcept {
  return a.real * b.real + a.imaginary * b.imaginary;
}

/// e^(-2 pi i step / steps), with the same bits everywhere. `steps` is a power of two.
inline ComplexOf<double> twiddle_factor(std::size_t step, std::size_t steps) noexcept {
  const double rest = static_cast<double>(4 * step % steps) / static_cast<double>(steps);
  const CosineSine<Scalar<double>> angle = cosine_sine(Scalar<double>(rest));
  ComplexOf<double> factor{angle.cosine.value(), -angle.sine.value()};
  for (std::size_t quarters = 4 * step / steps % 4; quarters > 0; --quarters) {
    factor = {factor.imaginary, -factor.real};
  }
  return factor;
}

/// Complex numbers, with an array for each part.
template <std::floating_point T>
struct ComplexStream {
  using Pointer = T*;
  T* real;
  T* imaginary;

  template <class P>
  [[nodiscard]] STEREOFIELD_INLINE ComplexOf<P> load(std::size_t i) const noexcept {
    return {P::load(real + i), P::load(imaginary + i)};
  }
  template <class P>
  STEREOFIELD_INLINE void store(std::size_t i, const ComplexOf<P>& values) const noexcept {
    values.real.store(real + i);
    values.imaginary.store(imaginary + i);
  }
  [[nodiscard]] STEREOFIELD_INLINE std::size_t frame_address() const noexcept {
    return address_of(real) / sizeof(T);
  }

  [[nodiscard]] STEREOFIELD_INLINE ComplexOf<double> at(std::size_t i) const noexcept {
    return {static_cast<double>(real[i]), static_cast<double>(imaginary[i])};
  }
  STEREOFIELD_INLINE void set(std::size_t i, ComplexOf<double> value) const noexcept {
    real[i] = static_cast<T>(value.real);
    imaginary[i] = static_cast<T>(value.imaginary);
  }
};

} // namespace stereofield::inline STEREOFIELD_ABI::detail
STEREOFIELD_DETAIL_END
