add_executable(stereofield-quick-start quick_start.cpp)
target_link_libraries(stereofield-quick-start PRIVATE stereofield::stereofield)

add_executable(stereofield-game-mixer game/main.cpp)
target_link_libraries(stereofield-game-mixer PRIVATE stereofield::stereofield)

find_package(PkgConfig REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET GLOBAL sndfile)

add_subdirectory(cli)

add_executable(stereofield-demo-signal demo_signal.cpp)
target_link_libraries(stereofield-demo-signal PRIVATE stereofield::stereofield PkgConfig::sndfile)

find_path(STEREOFIELD_LV2_INCLUDE lv2/core/lv2.h DOC "The folder of the LV2 headers")
if(STEREOFIELD_LV2_INCLUDE)
  # Left alone, a multi-config generator would put the binary in a folder inside the bundle.
  get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  set(bundle "${CMAKE_CURRENT_BINARY_DIR}/lv2/$<$<BOOL:${multi_config}>:$<CONFIG>/>stereofield.lv2")
  add_library(stereofield-lv2 MODULE lv2/plugin.cpp)
  set_target_properties(stereofield-lv2 PROPERTIES PREFIX "" OUTPUT_NAME stereofield
    LIBRARY_OUTPUT_DIRECTORY "${bundle}" CXX_VISIBILITY_PRESET hidden)
  target_include_directories(stereofield-lv2 SYSTEM PRIVATE "${STEREOFIELD_LV2_INCLUDE}")
  target_link_libraries(stereofield-lv2 PRIVATE stereofield::stereofield)
  configure_file(lv2/manifest.ttl.in manifest.ttl @ONLY)
  file(GENERATE OUTPUT "${bundle}/manifest.ttl" INPUT "${CMAKE_CURRENT_BINARY_DIR}/manifest.ttl")
  file(GENERATE OUTPUT "${bundle}/stereofield.ttl" INPUT lv2/stereofield.ttl)
endif()

if(STEREOFIELD_JUCE_MODULES)
  stereofield_add_juce(stereofield-juce-basics juce_core juce_audio_basics)
  target_compile_options(stereofield-juce-basics PRIVATE -O0) # it only lends the example its buffers
  add_executable(stereofield-juce-example juce/main.cpp)
  target_link_libraries(stereofield-juce-example PRIVATE stereofield::stereofield stereofield-juce-basics)
endif()
