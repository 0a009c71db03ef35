# The conformance program alone, for self_check.cmake.
cmake_minimum_required(VERSION 3.21)
project(stereofield_self_check LANGUAGES CXX)

add_subdirectory(../.. stereofield)
add_executable(conformance conformance.cpp probe.cpp)
target_link_libraries(conformance PRIVATE stereofield::stereofield)

# Under fast-math, the verdict and a second copy of the library are built without it, to compare with.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES "${CMAKE_CURRENT_SOURCE_DIR}/../../include")
set(CMAKE_CXX_STANDARD 20)
check_cxx_source_compiles([[
  #include <stereofield/detail/config.hpp>
  #ifdef STEREOFIELD_DETAIL_FAST_MATH
  int main() {}
  #endif
]] fast_math)
if(fast_math)
  set(exact "$<IF:$<BOOL:${MSVC}>,/fp:precise,-fno-fast-math>")
  add_library(witness OBJECT probe.cpp)
  target_compile_options(witness PRIVATE ${exact} -DSTEREOFIELD_PROBE=witness $<$<BOOL:${MSVC}>:/bigobj>)
  target_link_libraries(witness PRIVATE stereofield::stereofield)
  target_link_libraries(conformance PRIVATE witness)
  set_source_files_properties(conformance.cpp PROPERTIES COMPILE_OPTIONS "${exact};-DSTEREOFIELD_FAST_MATH_SUBJECT")
endif()
if(MSVC)
  target_compile_options(conformance PRIVATE /bigobj /W4)
endif()

enable_testing()
add_test(NAME conformance COMMAND conformance)
