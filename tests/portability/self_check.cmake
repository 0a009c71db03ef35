# Checks the library's promises with your compiler, on your machine:
#
#   cmake -P tests/portability/self_check.cmake
#
# Options for the build go before -P, such as "-DOPTIONS=-T;ClangCL". CXX and CXXFLAGS count too.
# -DCONFIG=Debug checks an unoptimized build.
cmake_minimum_required(VERSION 3.21)

if(NOT CONFIG)
  set(CONFIG Release)
endif()
set(folder "${CMAKE_CURRENT_LIST_DIR}/../../build/self_check")
file(REMOVE_RECURSE "${folder}")
execute_process(COMMAND "${CMAKE_COMMAND}" -S "${CMAKE_CURRENT_LIST_DIR}" -B "${folder}" -DCMAKE_BUILD_TYPE=${CONFIG} ${OPTIONS}
                COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${CMAKE_COMMAND}" --build "${folder}" --config ${CONFIG} COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${CMAKE_CTEST_COMMAND}" --test-dir "${folder}" -C ${CONFIG} --verbose COMMAND_ERROR_IS_FATAL ANY)
