find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

# The report's style sheet becomes a string literal.
file(READ analysis/report.css css)
file(CONFIGURE OUTPUT report_css.inc CONTENT "R\"css(\n@css@)css\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS analysis/report.css)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(stereofield-cli ${sources})
set_target_properties(stereofield-cli PROPERTIES OUTPUT_NAME stereofield RUNTIME_OUTPUT_DIRECTORY ..)
target_include_directories(stereofield-cli PRIVATE . "${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(stereofield-cli SYSTEM PRIVATE ${avformat_INCLUDE_DIRS})
target_compile_definitions(stereofield-cli PRIVATE _FILE_OFFSET_BITS=64 STEREOFIELD_FFMPEG_FOLDER="${avformat_LIBDIR}")
target_link_libraries(stereofield-cli PRIVATE stereofield::stereofield PkgConfig::sndfile PkgConfig::taglib
  CLI11::CLI11 nlohmann_json::nlohmann_json Iconv::Iconv Threads::Threads ${CMAKE_DL_LIBS})
