find_package(Catch2 REQUIRED)
find_package(Threads REQUIRED)

add_library(stereofield-test-settings INTERFACE)
target_link_libraries(stereofield-test-settings INTERFACE stereofield::stereofield Catch2::Catch2)
target_compile_definitions(stereofield-test-settings INTERFACE STEREOFIELD_DETAIL_TESTING
  STEREOFIELD_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data" STEREOFIELD_TEST_VERSION="${stereofield_version}")

# The library's block code is built once for each sample type.
foreach(sample float double)
  add_library(stereofield-subjects-${sample} OBJECT support/compiled.cpp support/subject.cpp)
  target_compile_definitions(stereofield-subjects-${sample} PRIVATE STEREOFIELD_TEST_SAMPLE=${sample})
  target_link_libraries(stereofield-subjects-${sample} PRIVATE stereofield-test-settings)
endforeach()

add_library(stereofield-test-cases OBJECT
  headline.cpp contract.cpp layouts.cpp sequences.cpp parity.cpp views.cpp glide.cpp pcm.cpp stack.cpp
  panner.cpp voices.cpp mid_side.cpp width.cpp rotator.cpp matrix.cpp haas.cpp bass_mono.cpp mono_safe_widener.cpp
  dual_panner.cpp matrix_mixer.cpp multiband_width.cpp crossfeed.cpp phase_widener.cpp chain.cpp ranges.cpp
  channel_aligner.cpp delay_finder.cpp remove_dc.cpp goniometer.cpp snapshot.cpp
  fft.cpp center_extractor.cpp position_meter.cpp
  correlation_meter.cpp mono_checker.cpp band_meter.cpp phase_log.cpp breakpoints.cpp breakpoint_file.cpp)
target_link_libraries(stereofield-test-cases PRIVATE stereofield-test-settings)
target_precompile_headers(stereofield-test-cases PRIVATE support/catch.hpp support/compiled.hpp)

# The optimized objects come first, so that the linker keeps their copy of each inline function.
add_executable(stereofield-tests $<TARGET_OBJECTS:stereofield-subjects-float> $<TARGET_OBJECTS:stereofield-subjects-double>
  $<TARGET_OBJECTS:stereofield-test-cases> main.cpp)
target_link_libraries(stereofield-tests PRIVATE stereofield-test-settings Threads::Threads)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS AND NOT MSVC)
  # Only the planar code keeps -O2, which is slow to compile. The portability matrix has the rest at -O2.
  set_source_files_properties(support/subject.cpp PROPERTIES COMPILE_OPTIONS -O1)
  target_compile_options(stereofield-test-cases PRIVATE -O1)
  target_compile_options(stereofield-tests PRIVATE -O0)
endif()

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
add_test(NAME limits COMMAND stereofield-tests "[once]")

# These programs test nothing that depends on the instruction set or the optimizer.
set(quick_build -O0 -DSTEREOFIELD_NO_AVX2)

if(UNIX)
  add_executable(stereofield-compare releases/compare.cpp)
  target_compile_features(stereofield-compare PRIVATE cxx_std_20)
  foreach(release 0.1.0 0.2.0 0.3.0)
    add_executable(stereofield-release-${release} releases/${release}/api.cpp)
    target_link_libraries(stereofield-release-${release} PRIVATE stereofield::stereofield)
    target_compile_options(stereofield-release-${release} PRIVATE ${quick_build})
    add_test(NAME release_${release} COMMAND sh -c [["$0" | "$1" "$2"]] $<TARGET_FILE:stereofield-release-${release}>
      $<TARGET_FILE:stereofield-compare> "${CMAKE_CURRENT_SOURCE_DIR}/releases/${release}/api.txt")
  endforeach()
endif()

# A program of its own, since it replaces operator new.
if(NOT WIN32)
  add_executable(stereofield-real-time portability/real_time.cpp)
  target_compile_options(stereofield-real-time PRIVATE ${quick_build} -fno-exceptions -fno-rtti)
  target_link_libraries(stereofield-real-time PRIVATE stereofield::stereofield Threads::Threads)
  add_test(NAME real_time COMMAND stereofield-real-time)
endif()

add_executable(stereofield-threads portability/threads.cpp)
target_link_libraries(stereofield-threads PRIVATE stereofield::stereofield Threads::Threads)
add_test(NAME threads COMMAND stereofield-threads)

if(TARGET stereofield-cli)
  add_subdirectory(examples)
endif()
