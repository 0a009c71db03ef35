# The self-check on the compilers that .ci/run cannot reach.
name: self-check

on: [push, pull_request]

permissions:
  contents: read

jobs:
  self-check:
    name: ${{ matrix.compiler }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { compiler: MSVC, os: windows-latest, config: Release, options: "" }
          - { compiler: MSVC 2022, os: windows-2022, config: Release, options: "-G;Visual Studio 17 2022" }
          - { compiler: MSVC 2022 Debug /W4, os: windows-2022, config: Debug, options: "-DCMAKE_COMPILE_WARNING_AS_ERROR=ON" }
          - { compiler: clang-cl, os: windows-latest, config: Release, options: "-T;ClangCL" }
          - { compiler: Apple Clang, os: macos-latest, config: Release, options: "" }
    steps:
      - uses: actions/checkout@v7
      - run: cmake "-DCONFIG=${{ matrix.config }}" "-DOPTIONS=${{ matrix.options }}" -P tests/portability/self_check.cmake
