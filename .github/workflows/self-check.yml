# The self-check on the compilers that .ci/run cannot reach. This workflow has not yet been run.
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
          - { compiler: MSVC, os: windows-latest, options: "" }
          - { compiler: clang-cl, os: windows-latest, options: "-T;ClangCL" }
          - { compiler: Apple Clang, os: macos-latest, options: "" }
    steps:
      - uses: actions/checkout@v4
      - run: cmake "-DOPTIONS=${{ matrix.options }}" -P tests/portability/self_check.cmake
