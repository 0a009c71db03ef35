# Sets `result` to the version in version.hpp, its one source.
function(stereofield_read_version result)
  set(header "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../include/stereofield/version.hpp")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
  file(STRINGS "${header}" lines REGEX "^#define STEREOFIELD_VERSION_(MAJOR|MINOR|PATCH) ")
  string(REGEX MATCHALL "[0-9]+" numbers "${lines}")
  list(JOIN numbers "." version)
  set(${result} "${version}" PARENT_SCOPE)
endfunction()
