# The conformance program alone, for self_check.cmake.
cmake_minimum_required(VERSION 3.21)
project(stereofield_self_check LANGUAGES CXX)

add_subdirectory(../.. stereofield)
add_executable(conformance conformance.cpp probe.cpp)
target_link_libraries(conformance PRIVATE stereofield::stereofield)
if(MSVC)
  target_compile_options(conformance PRIVATE /bigobj /W4)
endif()

enable_testing()
add_test(NAME conformance COMMAND conformance)
