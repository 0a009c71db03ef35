# JUCE is optional, for one example, one test and one benchmark. It never reaches the headers.
find_path(STEREOFIELD_JUCE_MODULES juce_dsp/juce_dsp.h PATHS /usr/share/juce/modules
          DOC "JUCE's modules folder")

# Builds the named JUCE modules into the static library `name`.
function(stereofield_add_juce name)
  add_library(${name} STATIC EXCLUDE_FROM_ALL)
  foreach(module IN LISTS ARGN)
    target_sources(${name} PRIVATE "${STEREOFIELD_JUCE_MODULES}/${module}/${module}.cpp")
  endforeach()
  # JUCE 8 has the date of the build in a file of its own.
  file(GLOB compilation_time "${STEREOFIELD_JUCE_MODULES}/juce_core/juce_core_CompilationTime.cpp")
  target_sources(${name} PRIVATE ${compilation_time})
  target_include_directories(${name} SYSTEM PUBLIC "${STEREOFIELD_JUCE_MODULES}")
  target_compile_features(${name} PUBLIC cxx_std_20)
  target_compile_options(${name} PRIVATE -w)
  target_compile_definitions(${name} PUBLIC NDEBUG JUCE_GLOBAL_MODULE_SETTINGS_INCLUDED=1
    JUCE_STANDALONE_APPLICATION=1 JUCE_USE_CURL=0 JUCE_USE_FLAC=0 JUCE_USE_OGGVORBIS=0)
  find_package(Threads REQUIRED)
  target_link_libraries(${name} PUBLIC Threads::Threads ${CMAKE_DL_LIBS})
  # Debian's copy uses the system's zlib.
  find_package(ZLIB QUIET)
  if(ZLIB_FOUND)
    target_link_libraries(${name} PUBLIC ZLIB::ZLIB)
  endif()
endfunction()
