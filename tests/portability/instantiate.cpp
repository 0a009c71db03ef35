// Compiled, not run: every template for every sample type, after <windows.h> where there is one.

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

#include "every_call.hpp"

template class portability::EveryCall<float>;
template class portability::EveryCall<double>;
template class portability::EveryCall<long double>;
