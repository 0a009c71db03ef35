// This is forced in ahead of a source file. It reads the standard headers, which need to know the
// compiler, and then hides Clang, so that the library takes its branches for MSVC itself.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <new>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <immintrin.h>
#include <intrin.h>

#undef __clang__
