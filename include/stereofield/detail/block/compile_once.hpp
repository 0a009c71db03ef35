#pragma once

// The macros with which a program compiles each planar `Entry` of a class once.

#include "entry.hpp"

// clang-format off
#define STEREOFIELD_DETAIL_STREAM(name, ...) stereofield::detail::PlanarCalls<__VA_ARGS__>::name
#define STEREOFIELD_DETAIL_ENTRY(how, in, out, ...) \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(in, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(out, __VA_ARGS__)>; \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(in, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(out, __VA_ARGS__), STEREOFIELD_DETAIL_STREAM(Values, __VA_ARGS__)>; \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(in, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(out, __VA_ARGS__), STEREOFIELD_DETAIL_STREAM(Several, __VA_ARGS__)>
#define STEREOFIELD_DETAIL_ENTRIES(how, ...) \
  STEREOFIELD_DETAIL_ENTRY(how, In, Out, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, In, Sum, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, OneIn, Out, __VA_ARGS__); \
  STEREOFIELD_DETAIL_ENTRY(how, OneIn, Sum, __VA_ARGS__); \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(In, __VA_ARGS__), \
      STEREOFIELD_DETAIL_STREAM(Out, __VA_ARGS__), STEREOFIELD_DETAIL_STREAM(More, __VA_ARGS__)>; \
  how struct stereofield::detail::Entry<__VA_ARGS__, STEREOFIELD_DETAIL_STREAM(In, __VA_ARGS__)>
// clang-format on

/// Makes this file call a class's planar block code instead of compiling it. Write it after the
/// includes, outside any namespace: `STEREOFIELD_EXTERN(stereofield::MultibandWidth<float, 3>);`.
#define STEREOFIELD_EXTERN(...) STEREOFIELD_DETAIL_ENTRIES(extern template, __VA_ARGS__)

/// Compiles what `STEREOFIELD_EXTERN` leaves out. Write it in one file, built with the same flags.
#define STEREOFIELD_INSTANTIATE(...) STEREOFIELD_DETAIL_ENTRIES(template, __VA_ARGS__)
