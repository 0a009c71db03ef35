find_package(benchmark REQUIRED)

# The rivals get every advantage. stereofield gets plain -O2.
set(native -O3 -march=native)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND native -mprefer-vector-width=512)
endif()

add_library(stereofield-rivals OBJECT rivals.cpp)
target_compile_options(stereofield-rivals PRIVATE ${native})
target_compile_features(stereofield-rivals PRIVATE cxx_std_20)
target_link_libraries(stereofield-rivals PRIVATE benchmark::benchmark)

add_executable(stereofield-bench main.cpp panner.cpp processors.cpp meters.cpp frames.cpp)
target_compile_options(stereofield-bench PRIVATE -O2)
target_link_libraries(stereofield-bench PRIVATE stereofield::stereofield stereofield-rivals benchmark::benchmark)

if(STEREOFIELD_JUCE_MODULES)
  stereofield_add_juce(stereofield-juce-native juce_core juce_audio_basics juce_audio_formats juce_dsp)
  target_compile_options(stereofield-juce-native PRIVATE ${native})
  target_sources(stereofield-rivals PRIVATE juce_rival.cpp)
  target_link_libraries(stereofield-rivals PRIVATE stereofield-juce-native)
endif()
