find_package(benchmark REQUIRED)

# A short loop that the linker lays across two cache lines can lose a fifth of its speed.
set(aligned -falign-loops=64)
# The rivals get every advantage. stereofield gets plain -O2.
set(native -O3 -march=native ${aligned})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND native -mprefer-vector-width=512)
endif()

add_library(stereofield-rivals OBJECT rivals.cpp)
target_compile_options(stereofield-rivals PRIVATE ${native})
target_compile_features(stereofield-rivals PRIVATE cxx_std_20)
target_link_libraries(stereofield-rivals PRIVATE benchmark::benchmark)

add_executable(stereofield-bench main.cpp panner.cpp processors.cpp filters.cpp meters.cpp
  alignment.cpp frames.cpp game.cpp spectra.cpp race.cpp tracks.cpp calls/native.cpp)
target_compile_options(stereofield-bench PRIVATE -O2)
# This lets a case choose its instruction set.
target_compile_definitions(stereofield-bench PRIVATE STEREOFIELD_DETAIL_TESTING)
target_link_libraries(stereofield-bench PRIVATE stereofield::stereofield stereofield-rivals benchmark::benchmark)

# Adds cases from a source that needs options of its own.
function(add_cases name source)
  add_library(stereofield-bench-${name} OBJECT ${source})
  target_compile_options(stereofield-bench-${name} PRIVATE ${ARGN})
  target_compile_features(stereofield-bench-${name} PRIVATE cxx_std_20)
  target_link_libraries(stereofield-bench-${name} PRIVATE benchmark::benchmark)
  target_link_libraries(stereofield-bench PRIVATE stereofield-bench-${name})
endfunction()

include(CheckCXXSourceRuns)
foreach(level sse2 avx2 avx512)
  string(REPLACE 512 512f feature ${level})
  check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"${feature}\"); }" STEREOFIELD_HAS_${level})
  if(STEREOFIELD_HAS_${level})
    add_cases(${level} level_rivals.cpp -O3 -m${feature} $<$<STREQUAL:${level},avx2>:-mfma> -mprefer-vector-width=512 ${aligned}
              "-DSTEREOFIELD_BENCH_LEVEL=\"${level}\"")
  endif()
endforeach()

add_cases(plain race_loops.cpp -O3 ${aligned} "-DSTEREOFIELD_BENCH_SIDE=\"plain\"")
if(STEREOFIELD_HAS_avx2)
  add_cases(tuned race_loops.cpp -O3 -march=x86-64-v3 -ffp-contract=fast ${aligned} "-DSTEREOFIELD_BENCH_SIDE=\"tuned\"")
endif()

add_cases(calls calls/library.cpp -O2)
target_link_libraries(stereofield-bench-calls PRIVATE stereofield::stereofield)
target_compile_definitions(stereofield-bench-calls PRIVATE STEREOFIELD_DETAIL_TESTING)
add_cases(call-loops calls/loops.cpp -O3 ${aligned})
# call_race.py builds this program for other processors.
add_executable(stereofield-calls EXCLUDE_FROM_ALL calls/standalone.cpp)
target_link_libraries(stereofield-calls PRIVATE stereofield::stereofield stereofield-bench-calls stereofield-bench-call-loops)

add_cases(tracks track_loops.cpp -O3 ${aligned})
add_cases(formulas formulas.cpp -O3 ${aligned})
target_link_libraries(stereofield-bench-formulas PRIVATE stereofield::stereofield)
find_path(STEREOFIELD_XSIMD_INCLUDE xsimd/xsimd.hpp DOC "The folder of xsimd's headers")
if(STEREOFIELD_XSIMD_INCLUDE)
  target_compile_definitions(stereofield-bench-formulas PRIVATE STEREOFIELD_BENCH_XSIMD)
  target_include_directories(stereofield-bench-formulas SYSTEM PRIVATE "${STEREOFIELD_XSIMD_INCLUDE}")
endif()

find_package(PkgConfig)
pkg_check_modules(rivals IMPORTED_TARGET volk libbs2b)
if(rivals_FOUND)
  add_cases(libraries library_rivals.cpp -O2)
  target_link_libraries(stereofield-bench-libraries PRIVATE PkgConfig::rivals)
endif()

pkg_check_modules(fftw IMPORTED_TARGET fftw3f)
if(fftw_FOUND)
  add_cases(fftw fftw_rival.cpp -O2)
  target_link_libraries(stereofield-bench-fftw PRIVATE PkgConfig::fftw)
endif()

pkg_check_modules(openal IMPORTED_TARGET openal)
if(openal_FOUND)
  add_cases(openal openal_rival.cpp -O2)
  target_link_libraries(stereofield-bench-openal PRIVATE PkgConfig::openal)
endif()

find_path(STEREOFIELD_MINIAUDIO_INCLUDE miniaudio.h DOC "The folder of miniaudio.h")
if(STEREOFIELD_MINIAUDIO_INCLUDE)
  add_cases(miniaudio miniaudio_rival.cpp ${native})
  target_include_directories(stereofield-bench-miniaudio SYSTEM PRIVATE "${STEREOFIELD_MINIAUDIO_INCLUDE}")
  target_link_libraries(stereofield-bench-miniaudio PRIVATE ${CMAKE_DL_LIBS})
endif()

if(STEREOFIELD_JUCE_MODULES)
  stereofield_add_juce(stereofield-juce-native juce_core juce_audio_basics juce_audio_formats juce_dsp)
  target_compile_options(stereofield-juce-native PRIVATE ${native})
  target_sources(stereofield-rivals PRIVATE juce_rival.cpp)
  target_link_libraries(stereofield-rivals PRIVATE stereofield-juce-native)
endif()
