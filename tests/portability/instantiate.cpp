// Compiled, not run: every template for every sample type, after the macros of hosts' headers.

#ifdef _WIN32
#include <windows.h>
// libstdc++ cannot be read with min and max defined, and removes them. They go back in after it.
#include <bits/stdc++.h>
#ifndef min
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif
#if !defined(near) || !defined(far) || defined(M_PI)
#error "this build is meant to have the near and far macros, and no M_PI"
#endif
#endif

// The standard headers come first, as they must wherever such macros are.
#ifdef STEREOFIELD_TEST_HOST_MACROS
#include <bits/stdc++.h>

// A game's globals may have the names of the library's internals.
enum Blending { opaque, translucent };
struct Array {};

// NOLINTBEGIN(bugprone-macro-parentheses,modernize-macro-to-enum)
// These are the Windows SDK's, which has more than MinGW's.
#define small char
#define hyper __int64
#define interface struct
#define near
#define far
#define IN
#define OUT
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
// These are Arduino's.
#define degrees(x) ((x) * 57.29577951308232)
#define radians(x) ((x) * 0.017453292519943295)
#define word(...) makeWord(__VA_ARGS__)
#define abs(x) ((x) > 0 ? (x) : -(x))
#define round(x) ((long)((x) + 0.5))
#define constrain(x, low, high) ((x) < (low) ? (low) : ((x) > (high) ? (high) : (x)))
#define sq(x) ((x) * (x))
#define bit(n) (1UL << (n))
#define PI 3.141592653589793
#define HIGH 1
#define LOW 0
// NOLINTEND(bugprone-macro-parentheses,modernize-macro-to-enum)
#endif

#include "every_call.hpp"

// This compiles the constructors too, which an explicit instantiation leaves out.
namespace portability {
template <class T>
T construct_and_run(T value) { // NOLINT(misc-use-internal-linkage): it must not be dropped
  return EveryCall<T>{}.run(value);
}
template float construct_and_run(float);
template double construct_and_run(double);
template long double construct_and_run(long double);
} // namespace portability
