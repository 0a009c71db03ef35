# Sourced by the run scripts: where things are, and how to get and build what they need.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(getconf _NPROCESSORS_ONLN)

# Huge pages for malloc save the compilers nearly a tenth of their time.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1

step() {
  echo "== $* (at $((SECONDS / 60)) min $((SECONDS % 60)) s)"
  "$@"
}

# Each need is PACKAGE=PROOF: a Debian package, and a command, a /path, a pkg-config module.pc or
# any of some <headers> that shows it is there. A need without a proof is looked up in Debian's list.
is_present() {
  local proof=${1#*=}
  case $1 in
    *=\<*) echo "#if !(__has_include(${proof// /) || __has_include(}))"$'\n#error\n#endif' |
      "${CXX:-c++}" -I/usr/local/include -I/opt/homebrew/include -E -x c++ - >/dev/null 2>&1 ;;
    *=*.pc) pkg-config --exists "${proof%.pc}" 2>/dev/null ;;
    *=/*) [ -e "$proof" ] ;;
    *=*) command -v "$proof" >/dev/null ;;
    *) dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q ' installed$' ;;
  esac
}

# Installs what is missing on Debian and Ubuntu. Elsewhere it names it, and fails.
need() {
  local missing=() item as_root=()
  for item in "$@"; do
    is_present "$item" || missing+=("${item%%=*}")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Please install these (by their Debian names), then run this again: ${missing[*]}" >&2
    return 1
  fi
  echo "Installing: ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# shellcheck disable=SC2034 # for the scripts that source this file
{
  build_needs=("g++=${CXX:-c++}" cmake=cmake make=make)
  test_needs=("catch2=<catch2/catch.hpp> <catch2/catch_all.hpp>")
  tool_needs=("libsndfile1-dev=<sndfile.h>" "libcli11-dev=<CLI/CLI.hpp>"
    "nlohmann-json3-dev=<nlohmann/json.hpp>" "libtag1-dev=<taglib/tag.h>"
    pkg-config=pkg-config libavformat-dev=libavformat.pc)
  xsimd_needs=("libxsimd-dev=<xsimd/xsimd.hpp>")
  wasm_needs=(clang-19=clang++-19 lld-19=wasm-ld-19 wasi-libc libc++-19-dev-wasm32 libc++abi-19-dev-wasm32
    libclang-rt-19-dev-wasm32)
  juce_needs=(juce-modules-source-data=/usr/share/juce/modules "zlib1g-dev=<zlib.h>")
}

# build FOLDER TARGET [CMAKE_OPTION...] builds in build/FOLDER, and shows the log only on failure.
build() {
  local folder=$root/build/$1 target=$2
  shift 2
  mkdir -p "$folder"
  [ -e "$folder/CMakeCache.txt" ] || echo "Building in $folder ..." >&2
  if ! { cmake -S "$root" -B "$folder" "$@" &&
    cmake --build "$folder" --parallel "$jobs" --target "$target"; } >"$folder/log" 2>&1 </dev/null; then
    cat "$folder/log" >&2
    return 1
  fi
}
