// libc++ expects these as functions, as Microsoft's header has them. Wine's has macros.
#pragma once

#include_next <math.h>

#undef fpclassify
#undef isfinite
#undef isinf
#undef isnan
#undef isnormal
#undef signbit

#define CLASSIFY(name) \
  template <class T> \
  bool name(T value) { \
    return __builtin_##name(value); \
  }
extern "C++" {
CLASSIFY(isfinite)
CLASSIFY(isinf)
CLASSIFY(isnan)
CLASSIFY(signbit)
}
#undef CLASSIFY
