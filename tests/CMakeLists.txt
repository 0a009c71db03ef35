find_package(Catch2 REQUIRED)
find_package(Threads REQUIRED)

option(STEREOFIELD_TEST_ALL "Test both sample types on every instruction set, and the pinned releases" OFF)

# These tests are as quick at -O1, which builds much sooner. The portability matrix has the other levels.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS AND NOT MSVC)
  add_compile_options(-O1)
  set_source_files_properties(main.cpp releases/compare.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

add_library(stereofield-test-settings INTERFACE)
target_link_libraries(stereofield-test-settings INTERFACE stereofield::stereofield Threads::Threads)
target_compile_definitions(stereofield-test-settings INTERFACE
  STEREOFIELD_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data" STEREOFIELD_TEST_VERSION="${stereofield_version}"
  $<IF:$<BOOL:${STEREOFIELD_TEST_ALL}>,STEREOFIELD_TEST_ALL;STEREOFIELD_DETAIL_TESTING,STEREOFIELD_NO_AVX2>)

# Adds an object library of one source, for one sample type.
function(add_typed_objects name source sample)
  add_library(stereofield-${name}-${sample} OBJECT ${source})
  target_compile_definitions(stereofield-${name}-${sample} PRIVATE STEREOFIELD_TEST_SAMPLE=${sample})
  target_link_libraries(stereofield-${name}-${sample} PRIVATE stereofield-test-settings)
endfunction()

# The library's planar block code is compiled once, for all the programs that are added with this.
add_typed_objects(compiled support/compiled.cpp float)
add_typed_objects(compiled support/compiled.cpp double)
function(add_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE stereofield-test-settings stereofield-compiled-float stereofield-compiled-double)
  target_compile_options(${name} PRIVATE
    "$<IF:$<CXX_COMPILER_ID:MSVC>,/FI,-include>${CMAKE_CURRENT_SOURCE_DIR}/support/compiled.hpp")
endfunction()

set(folders core formulas automation pan image wideners filters alignment spectrum meters chain voices)
list(TRANSFORM folders APPEND /*.cpp)
file(GLOB cases CONFIGURE_DEPENDS ${folders})
add_test_program(stereofield-tests ${cases} main.cpp)
target_link_libraries(stereofield-tests PRIVATE Catch2::Catch2)
# A unity build takes half the time.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(stereofield-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 24)
endif()
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_typed_objects(subjects support/subject.cpp float)
target_link_libraries(stereofield-tests PRIVATE stereofield-subjects-float)
add_test(NAME limits COMMAND stereofield-tests "[once]")

add_test_program(stereofield-conformance portability/conformance.cpp portability/probe.cpp)
add_test(NAME recorded_bits COMMAND stereofield-conformance)

add_test_program(stereofield-threads portability/threads.cpp)
add_test(NAME threads COMMAND stereofield-threads)

# This one is built as a user's program is, with every instruction set.
add_executable(stereofield-detection portability/detection.cpp)
target_link_libraries(stereofield-detection PRIVATE stereofield::stereofield)
add_test(NAME detection COMMAND stereofield-detection)

if(UNIX)
  add_executable(stereofield-compare releases/compare.cpp)
  target_compile_features(stereofield-compare PRIVATE cxx_std_20)
endif()
if(TARGET stereofield-cli)
  add_subdirectory(examples)
endif()
find_path(STEREOFIELD_XSIMD_INCLUDE xsimd/xsimd.hpp DOC "The folder of xsimd's headers")
if(STEREOFIELD_XSIMD_INCLUDE AND STEREOFIELD_JUCE_MODULES)
  add_subdirectory(formulas/libraries)
endif()

if(NOT STEREOFIELD_TEST_ALL)
  add_test(NAME cases COMMAND stereofield-tests "~[once]")
  return()
endif()

add_typed_objects(subjects support/subject.cpp double)
target_link_libraries(stereofield-tests PRIVATE stereofield-subjects-double)

# The test of the stack alone, to be built at other levels of optimization.
add_test_program(stereofield-stack-tests EXCLUDE_FROM_ALL core/stack.cpp main.cpp)
target_link_libraries(stereofield-stack-tests PRIVATE Catch2::Catch2 stereofield-subjects-float stereofield-subjects-double)

set(instruction_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND instruction_sets sse2 avx2 avx512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64|ARM64")
  list(APPEND instruction_sets neon)
endif()
foreach(simd IN LISTS instruction_sets)
  add_test(NAME ${simd} COMMAND stereofield-tests "~[once]")
  set_tests_properties(${simd} PROPERTIES ENVIRONMENT STEREOFIELD_TEST_SIMD=${simd} SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()

# The programs below test nothing that depends on the instruction set.
if(UNIX)
  foreach(release 0.1.0 0.2.0 0.3.0 0.4.0 0.5.0)
    add_executable(stereofield-release-${release} releases/${release}/api.cpp)
    target_link_libraries(stereofield-release-${release} PRIVATE stereofield::stereofield)
    target_compile_definitions(stereofield-release-${release} PRIVATE STEREOFIELD_NO_AVX2)
    add_test(NAME release_${release} COMMAND sh -c [["$0" | "$1" "$2"]] $<TARGET_FILE:stereofield-release-${release}>
      $<TARGET_FILE:stereofield-compare> "${CMAKE_CURRENT_SOURCE_DIR}/releases/${release}/api.txt")
  endforeach()
endif()

# These are programs of their own, since they replace operator new.
if(NOT WIN32)
  add_executable(stereofield-real-time portability/real_time.cpp)
  target_compile_options(stereofield-real-time PRIVATE -DSTEREOFIELD_NO_AVX2 -fno-exceptions -fno-rtti)
  target_link_libraries(stereofield-real-time PRIVATE stereofield::stereofield Threads::Threads)
  add_test(NAME real_time COMMAND stereofield-real-time)

  add_test_program(stereofield-heap portability/heap.cpp)
  add_test(NAME heap COMMAND stereofield-heap)
endif()
