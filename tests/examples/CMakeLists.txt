find_package(nlohmann_json REQUIRED)

add_executable(stereofield-example-tests main.cpp tool_effects.cpp tool_analyze.cpp tool_verdicts.cpp
  tool_center.cpp tool_repairs.cpp tool_parts.cpp tool_files.cpp tool_reading.cpp tool_metadata.cpp tool_safety.cpp
  tool_edges.cpp tool_in_place.cpp)
target_link_libraries(stereofield-example-tests PRIVATE stereofield::stereofield Catch2::Catch2
  PkgConfig::sndfile nlohmann_json::nlohmann_json)
target_compile_definitions(stereofield-example-tests PRIVATE STEREOFIELD_TOOL_DIR="$<TARGET_FILE_DIR:stereofield-cli>")
# These tests mostly wait for other programs, so a quick build matters more than quick code.
target_compile_options(stereofield-example-tests PRIVATE -O0 -DSTEREOFIELD_NO_AVX2)
target_precompile_headers(stereofield-example-tests PRIVATE ../support/catch.hpp <nlohmann/json.hpp>)
set_source_files_properties(main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
add_dependencies(stereofield-example-tests stereofield-cli stereofield-compare)

add_test(NAME tool COMMAND stereofield-example-tests "~[recordings]~[lv2apply]~[large]")
add_test(NAME tool_large_file COMMAND stereofield-example-tests "[large]")
# These need ffmpeg, sox, acl, attr, alsa-utils and sound-theme-freedesktop. They run in two halves, side by side.
add_test(NAME tool_recorded_sound COMMAND stereofield-example-tests "-#" "[recordings][#tool_verdicts],[recordings][#tool_parts],[recordings][#tool_edges]")
add_test(NAME tool_recorded_files COMMAND stereofield-example-tests "-#" "[recordings]~[#tool_verdicts]~[#tool_parts]~[#tool_edges]")
set(releases "${PROJECT_SOURCE_DIR}/tests/releases")
foreach(release 0.1.0 0.2.0 0.3.0 0.4.0 0.5.0)
  add_test(NAME tool_release_${release} COMMAND sh -c [["$0/run" "$1" | "$2" "$0/tool.txt"]] "${releases}/${release}"
    $<TARGET_FILE:stereofield-cli> $<TARGET_FILE:stereofield-compare>)
endforeach()
add_test(NAME quick_start COMMAND stereofield-quick-start)
set_tests_properties(quick_start PROPERTIES PASS_REGULAR_EXPRESSION "^0.382683 0.92388")
add_test(NAME game_mixer COMMAND stereofield-game-mixer)
add_test(NAME player COMMAND stereofield-player)

if(TARGET stereofield-lv2)
  target_sources(stereofield-example-tests PRIVATE plugin.cpp)
  target_include_directories(stereofield-example-tests SYSTEM PRIVATE "${STEREOFIELD_LV2_INCLUDE}")
  target_link_libraries(stereofield-example-tests PRIVATE ${CMAKE_DL_LIBS})
  target_compile_definitions(stereofield-example-tests PRIVATE
    STEREOFIELD_LV2_BINARY="$<TARGET_FILE:stereofield-lv2>" STEREOFIELD_LV2_DIR="$<TARGET_FILE_DIR:stereofield-lv2>/..")
  add_dependencies(stereofield-example-tests stereofield-lv2)
  # Needs lilv-utils.
  add_test(NAME plugin_in_host COMMAND stereofield-example-tests "[lv2apply]")
  add_test(NAME plugin_release_0.2.0 COMMAND sh -c [["$0/ports" "$1/.." | "$2" "$0/ports.txt"]] "${releases}/0.2.0"
    $<TARGET_FILE_DIR:stereofield-lv2> $<TARGET_FILE:stereofield-compare>)
endif()

if(TARGET stereofield-juce-example)
  add_test(NAME juce_example COMMAND stereofield-juce-example)
endif()
