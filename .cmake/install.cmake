# The headers, a CMake package and a pkg-config file. All three can be moved after installing.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/stereofield")
install(DIRECTORY include/stereofield TYPE INCLUDE)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/stereofield")
install(TARGETS stereofield EXPORT stereofield INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT stereofield NAMESPACE stereofield:: FILE stereofieldConfig.cmake DESTINATION "${package_dir}")

# Every release keeps the API of the ones before it.
write_basic_package_version_file(stereofieldConfigVersion.cmake VERSION ${stereofield_version}
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES "${PROJECT_BINARY_DIR}/stereofieldConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH include_from_pc "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(CONFIGURE OUTPUT stereofield.pc @ONLY CONTENT [[
includedir=${pcfiledir}/@include_from_pc@

Name: stereofield
Description: Header-only C++20 library for the stereo field
Version: @stereofield_version@
Cflags: -I${includedir}
]])
install(FILES "${PROJECT_BINARY_DIR}/stereofield.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")

if(stereofield_top_level)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "stereofield-${stereofield_version}")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  include(CPack)
endif()
