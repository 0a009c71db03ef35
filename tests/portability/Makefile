# The portability matrix, for x86-64 Debian 12. Start it with ./run, which installs the tools.
# The target `quick` is the part that .ci/run has.

SHELL := bash
.SHELLFLAGS := -eo pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:

OUT := ../../build/portability
HEADERS := $(shell find ../../include -name '*.hpp')
SOURCES := $(HEADERS) $(wildcard *.hpp *.cpp) Makefile
BASE := -std=c++20 -I../../include
STRICT := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wdouble-promotion -Werror

has = $(shell grep -qw $(1) /proc/cpuinfo && echo $(2))
WIDEST := $(firstword $(call has,avx512f,avx512) $(call has,avx2,avx2) sse2)
UP_TO_AVX2 := $(firstword $(call has,avx2,avx2) sse2)

GCC := g++-12
# The compilers that ./run takes from conda-forge, by their major version.
conda_gcc = ../../build/compilers/gxx_impl_linux-64-$(1)/bin/x86_64-conda-linux-gnu-g++ -static
# Older Clangs cannot read the libstdc++ that conda-forge brings, so all take the system's.
conda_clang = ../../build/compilers/clangxx-$(1)/bin/clang++ --no-default-config --target=x86_64-linux-gnu --sysroot=/ \
  --gcc-install-dir=/usr/lib/gcc/x86_64-linux-gnu/12 -static
# On processors with AVX10, Clang 19 warns of the features that it chose itself.
CLANG19_NATIVE := -O3 -march=native -Wno-invalid-feature-combination
LLVM14 := $(OUT)/libc++-14/usr/lib/llvm-14
LIBCXX14 := clang++-14 -nostdinc++ -nostdlib++ -isystem $(LLVM14)/include/c++/v1
WASM := clang++-19 --target=wasm32-wasi -fno-exceptions -Wno-unused-command-line-argument -Wl,-z,stack-size=1048576
# Each run names one of its two compilers. Left alone, it switches between them by the clock.
NODE := node --no-warnings

AARCH64 := clang++-19 --target=aarch64-linux-gnu
ARM32 := arm-linux-gnueabihf-g++ -static -Wno-psabi
CORTEX_M4 := -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16
ANY_ARM := -Wl,--no-warn-mismatch
MINGW := x86_64-w64-mingw32-g++-posix
FOR_MINGW := --target=x86_64-w64-mingw32 -nostdinc++ $(addprefix -isystem /usr/lib/gcc/x86_64-w64-mingw32/12-posix/include/c++,/ /x86_64-w64-mingw32)
WINE := WINEPREFIX=$(abspath $(OUT))/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml=' wine

# The back end of MSVC. With _MSC_VER, Clang also takes the headers' branches for clang-cl.
AS_MSVC := -DSTEREOFIELD_DETAIL_AS_MSVC
AS_CLANG_CL := -D_MSC_VER=1938 -D__int64=long
# What `zig c++` passes to Clang for a processor without AVX-512.
AS_ZIG := -mno-evex512
# What Emscripten defines under -msse2.
AS_EMSCRIPTEN := -D__SSE__ -D__SSE2__
# GCC 12 warns of its own AVX-512 header.
GCC_INTRINSICS := $(AS_MSVC) $(STRICT) -Wno-uninitialized -Wno-maybe-uninitialized

# What JUCE 7 recommends, beyond STRICT.
JUCE := -Wsign-conversion -Wunreachable-code -Wcast-align -Wswitch-enum -Wfloat-equal -Woverloaded-virtual \
  -Wzero-as-null-pointer-constant
JUCE_GCC := $(JUCE) -Wredundant-decls
JUCE_CLANG := $(JUCE) -Wshadow-all -Wconditional-uninitialized -Wextra-semi -Wshift-sign-overflow -Wmissing-prototypes \
  -Wnullable-to-nonnull-conversion -Wdeprecated -Winconsistent-missing-destructor-override

INTEGER_CHECKS := -fsanitize=integer -fsanitize-trap=integer

# -Werror lets a compiler's notes pass.
SILENTLY := 2>&1 | { ! grep ''; }

# build NAME, compiler, flags for the library, expected SIMD, runner, extra link inputs
define build
RESULTS += $(OUT)/$(1).txt
$(OUT)/$(1).o: $(SOURCES)
	$(2) $(BASE) $(3) -c probe.cpp -o $$@ $(SILENTLY)
$(OUT)/$(1): $(OUT)/$(1).o
	$(2) $(BASE) -O1 conformance.cpp $$< $(6) -o $$@
$(call result,$(1),$(1),$(4),$(5))
endef

# result NAME, program, expected SIMD, runner
define result
$(OUT)/$(1).txt: $(OUT)/$(2)
	$(4) $$< >$$@ || { echo "$(1):"; cat $$@; exit 1; }
	grep -q '^$(3) ' $$@ || { echo "$(1) did not run on $(3)"; exit 1; }
endef

# Emulated x87 is slow, so QEMU is only for a kernel that runs no 32-bit program.
I386 := $(shell /usr/i686-linux-gnu/lib/ld-linux.so.2 --version >/dev/null 2>&1 || echo qemu-i386)
NEHALEM := qemu-x86_64 -cpu Nehalem
HASWELL := qemu-x86_64 -cpu Haswell-noTSX,-pcid,-x2apic,-tsc-deadline,-invpcid

$(eval $(call build,gcc-O0,$(GCC),-O0,$(WIDEST)))
$(eval $(call build,gcc-O2,$(GCC),-O2 $(STRICT),$(WIDEST)))
$(eval $(call build,gcc-native,$(GCC),-O3 -march=native $(STRICT),$(WIDEST)))
$(eval $(call build,gcc-native-no-simd,$(GCC),-O3 -march=native -DSTEREOFIELD_NO_SIMD $(STRICT),portable))
$(eval $(call build,gcc-long-double-64,$(GCC),-O1 -mlong-double-64 -DSTEREOFIELD_NO_AVX2,sse2))
$(eval $(call build,clang14-no-avx512,clang++-14,-O2 -DSTEREOFIELD_NO_AVX512 $(STRICT),$(UP_TO_AVX2)))
$(eval $(call build,clang19-no-avx2,clang++-19,-O1 -DSTEREOFIELD_NO_AVX2 $(STRICT),sse2))
# With the builds of GCC 12 and Clang 14 and 19, these are every major version that the manual claims.
$(eval $(call build,gcc11,g++-11,-O2 $(STRICT),$(WIDEST)))
$(foreach n,10 13 14 15,$(eval $(call build,gcc$(n),$(call conda_gcc,$(n)),-O1 $(STRICT),$(WIDEST))))
$(eval $(call build,gcc16,$(call conda_gcc,16),-O2 $(STRICT),$(WIDEST)))
$(foreach n,13 15 16,$(eval $(call build,clang$(n),clang++-$(n),-O1 $(STRICT),$(WIDEST))))
$(foreach n,17 18 20 21,$(eval $(call build,clang$(n),$(call conda_clang,$(n)),-O1 $(STRICT),$(WIDEST))))
$(eval $(call build,clang22,clang++-22,-O2 $(STRICT),$(WIDEST)))
$(eval $(call build,gcc10-microcontroller,$(call conda_gcc,10),-Os -DSTEREOFIELD_MICROCONTROLLER -DSTEREOFIELD_NO_SIMD $(STRICT),portable))
$(if $(shell command -v nvcc),$(eval $(call build,nvcc,nvcc,-O1 -x cu,$(WIDEST))))
$(eval $(call build,intrinsics-gcc,$(GCC),-O1 $(GCC_INTRINSICS),$(WIDEST)))
$(eval $(call build,intrinsics-fused,clang++-19,$(CLANG19_NATIVE) -ffp-contract=fast $(AS_MSVC),$(WIDEST)))
$(eval $(call build,intrinsics-clang-cl,clang++-14,-O2 -ffp-contract=fast $(AS_CLANG_CL),$(WIDEST)))
$(eval $(call build,intrinsics-aarch64,$(AARCH64),-O2 -ffp-contract=fast $(AS_MSVC) $(STRICT),neon,qemu-aarch64,-static))
$(eval $(call build,x87,i686-linux-gnu-g++ -static,-O2 $(STRICT),portable,$(I386)))
$(eval $(call build,gcc-single-precision,$(GCC),-O1 -fsingle-precision-constant -DSTEREOFIELD_NO_AVX2 $(STRICT),sse2))
$(eval $(call build,arm32,$(ARM32),-O2 -mfpu=neon-vfpv4 $(STRICT),portable,qemu-arm))
# The library is built as a vendor's makefile would, and runs in a Linux process.
$(eval $(call build,cortex-m4,$(ARM32),-O2 $(CORTEX_M4) -fsingle-precision-constant $(STRICT),portable,qemu-arm,$(ANY_ARM)))
$(eval $(call build,cortex-m4-Os,$(ARM32),-Os $(CORTEX_M4) $(STRICT),portable,qemu-arm,$(ANY_ARM)))
# Under ASan, a pass that outgrew the smaller buffers would show.
$(eval $(call build,as-microcontroller,clang++-19 -fsanitize=address,-O1 -DSTEREOFIELD_MICROCONTROLLER -DSTEREOFIELD_NO_SIMD,portable,setarch -R))
$(eval $(call build,integer-sanitizer,clang++-19,-O1 -DSTEREOFIELD_NO_AVX2 $(INTEGER_CHECKS),sse2))
$(eval $(call build,mingw-gcc.exe,$(MINGW) -static,-O2 $(STRICT),sse2,$(WINE)))
$(eval $(call build,clang14-libcxx-native,$(LIBCXX14),-O3 -march=native,$(WIDEST),,$(LLVM14)/lib/libc++.a -pthread))
$(eval $(call build,clang19-O0,clang++-19,-O0,$(WIDEST)))
$(eval $(call build,clang19-libcxx-O2,clang++-19 -stdlib=libc++,-O2 $(AS_ZIG) $(STRICT),$(WIDEST)))
$(eval $(call build,clang19-native,clang++-19,$(CLANG19_NATIVE) -ffp-contract=fast,$(WIDEST)))
$(eval $(call build,clang19-native-no-simd,clang++-19,$(CLANG19_NATIVE) -ffp-contract=fast -DSTEREOFIELD_NO_SIMD $(STRICT),portable))
# Clang has no macro for these flags, so the headers turn them off.
$(eval $(call build,clang14-unsafe-math,clang++-14,-O2 -funsafe-math-optimizations,$(WIDEST)))
$(eval $(call build,clang19-unsafe-math,clang++-19,$(CLANG19_NATIVE) -ffast-math -fno-finite-math-only,$(WIDEST)))
$(eval $(call build,clang22-fp-model-fast,clang++-22,-O2 -ffp-model=fast,$(WIDEST)))
$(eval $(call build,aarch64-unsafe-math,$(AARCH64),-O2 -funsafe-math-optimizations,neon,qemu-aarch64,-static))
$(eval $(call build,aarch64-gcc,aarch64-linux-gnu-g++ -static,-O2 $(STRICT),neon,qemu-aarch64))
$(eval $(call build,aarch64-clang19,$(AARCH64),-O2 $(STRICT),neon,qemu-aarch64,-static))
$(eval $(call build,wasm,$(WASM),-O2 -msimd128 $(AS_EMSCRIPTEN) $(STRICT),wasm,$(NODE) --no-liftoff wasi.mjs))
$(eval $(call result,wasm-baseline,wasm,wasm,$(NODE) --liftoff-only wasi.mjs))
$(eval $(call result,nehalem,gcc-O2,sse2,$(NEHALEM)))
$(eval $(call result,haswell,gcc-O2,avx2,$(HASWELL)))
$(eval $(call result,intrinsics-nehalem,intrinsics-gcc,sse2,$(NEHALEM)))
$(eval $(call result,intrinsics-haswell,intrinsics-gcc,avx2,$(HASWELL)))
RESULTS += $(addprefix $(OUT)/,wasm-baseline.txt nehalem.txt haswell.txt intrinsics-nehalem.txt intrinsics-haswell.txt)

# Clang for MinGW, with each back end. Clang 19 cannot read this MinGW's <intrin.h>. Wine sets itself up once, alone.
define mingw_clang
RESULTS += $(OUT)/$(1).txt
$(OUT)/$(1): $(SOURCES)
	$(2) $(FOR_MINGW) $(BASE) $(STRICT) -c probe.cpp -o $$@.o $(SILENTLY)
	$(MINGW) -static $(BASE) -O1 conformance.cpp $$@.o -o $$@
$(call result,$(1),$(1),$(WIDEST),$(WINE))
$(OUT)/$(1).txt: | $(OUT)/mingw-gcc.exe.txt
endef
$(eval $(call mingw_clang,mingw-clang.exe,clang++-19 -O1))
$(eval $(call mingw_clang,mingw-intrinsics.exe,clang++-14 -O2 $(AS_MSVC)))

include windows/clang_cl.mk

# A copy built with -mavx2 must not lend its code to a plain one. The linker keeps what it sees first.
define mixed
RESULTS += $(OUT)/$(1)-avx2-first.txt
$(OUT)/$(1)-avx2.o: $(SOURCES)
	$(2) $(BASE) -O0 -mavx2 -DSTEREOFIELD_PROBE=witness -c probe.cpp -o $$@
$(OUT)/$(1)-avx2-first: $(OUT)/$(1)-avx2.o $(OUT)/$(1)-O0.o $(OUT)/verdict.o
	$(2) $$^ -o $$@
$(call result,$(1)-avx2-first,$(1)-avx2-first,sse2,$(NEHALEM))
endef
$(eval $(call mixed,gcc,$(GCC)))
$(eval $(call mixed,clang19,clang++-19))
$(OUT)/verdict.o: $(SOURCES)
	$(GCC) $(BASE) -O2 -c conformance.cpp -o $@

# These are compared within rounding to an exact copy linked after them, which must be unharmed too.
FAST := -DSTEREOFIELD_FAST_MATH_SUBJECT $(OUT)/witness.o
$(eval $(call build,gcc-fast-math,$(GCC),-O3 -march=native -ffast-math,$(WIDEST),,$(FAST)))
$(eval $(call build,clang19-fast-math,clang++-19,$(CLANG19_NATIVE) -ffast-math $(STRICT),$(WIDEST),,$(FAST)))
$(eval $(call build,clang14-fast-math-no-simd,clang++-14,-O2 -ffast-math -DSTEREOFIELD_NO_SIMD,portable,,$(FAST)))
$(eval $(call build,gcc-unsafe-math,$(GCC),-O2 -funsafe-math-optimizations,$(WIDEST),,$(FAST)))
$(eval $(call build,gcc11-unsafe-math,g++-11,-O2 -ffast-math -fno-finite-math-only -DSTEREOFIELD_NO_AVX2,sse2,,$(FAST)))
$(eval $(call build,intrinsics-fast-math,clang++-19,-O2 -ffast-math -DSTEREOFIELD_NO_AVX512 $(AS_MSVC),$(UP_TO_AVX2),,$(FAST)))
$(addprefix $(OUT)/,gcc-fast-math clang19-fast-math intrinsics-fast-math clang14-fast-math-no-simd gcc-unsafe-math gcc11-unsafe-math): $(OUT)/witness.o
$(OUT)/witness.o: $(OUT)/gcc-O2.o
	objcopy --redefine-sym _ZN11portability7subjectE=_ZN11portability7witnessE $< $@

$(OUT)/clang14-libcxx-native.o: | $(LLVM14)
# Debian cannot install two versions of libc++ together, so the older one is only unpacked.
$(LLVM14):
	cd $(OUT) && { [ "$$(id -u)" != 0 ] || apt-get update -qq; } && \
	  apt-get download -qq libc++-14-dev libc++abi-14-dev
	for package in $(OUT)/libc++*-14-dev*.deb; do dpkg -x "$$package" $(OUT)/libc++-14; done

# Built, not run.
$(OUT)/after-windows-h: $(SOURCES)
	$(MINGW) $(BASE) $(STRICT) -fsyntax-only instantiate.cpp && touch $@
# Here std::span<double> draws an ABI note. No type of ours may.
$(OUT)/cortex-m7.o: $(SOURCES)
	arm-none-eabi-g++ $(BASE) $(STRICT) -Os -mcpu=cortex-m7 -mfpu=fpv5-d16 -mfloat-abi=hard \
	  -fno-exceptions -fno-rtti -c instantiate.cpp -o $@ 2>$@.log || { cat $@.log; exit 1; }
	! grep -m 5 'note: .*stereofield::' $@.log

# The shared runtime lets a program replace operator new.
TSAN = -fsanitize=thread -shared-libsan -Wl,-rpath,$(dir $(shell clang++-19 -print-file-name=libclang_rt.tsan-x86_64.so))
# Without address randomization, which newer kernels make too wide for the sanitizer.
$(OUT)/sanitized-%: %.cpp $(SOURCES)
	clang++-19 $(BASE) -O0 -DSTEREOFIELD_NO_AVX512 $(TSAN) $< -o $@
	setarch -R $@

# traps NAME, compiler and flags
define traps
TRAP_RUNS += $(OUT)/traps-$(1)
$(OUT)/traps-$(1): $(SOURCES)
	$(2) $(BASE) traps.cpp -o $$@
	$$@
endef
$(eval $(call traps,integers,clang++-19 -O0 -DSTEREOFIELD_NO_AVX2 $(INTEGER_CHECKS)))
$(eval $(call traps,gcc,$(GCC) -O3))
$(eval $(call traps,clang19,clang++-19 $(CLANG19_NATIVE)))
$(eval $(call traps,clang22-no-simd,clang++-22 -O2 -DSTEREOFIELD_NO_SIMD))

# Each header alone. Before C++20, each public one that has code must say so first.
$(OUT)/headers: $(SOURCES)
	[ "$$(grep -h '^#include <' ../../include/stereofield/{fwd,detail/config}.hpp | xargs)" = "#include <concepts> #include <cstddef>" ]
	[ -z "$$(LC_ALL=C grep -lP '[^\x00-\x7F]' $(HEADERS))" ] || { echo "A header is not ASCII."; exit 1; }
	for header in $(HEADERS); do echo "#include \"$$header\"" | $(GCC) $(BASE) $(STRICT) -fsyntax-only -x c++ -; done
	for header in $(filter-out %/version.hpp %/averaging.hpp %/pan_options.hpp,$(wildcard ../../include/stereofield/*.hpp)); do \
	  errors=$$($(GCC) -std=c++17 -fmax-errors=1 -fsyntax-only -x c++ $$header 2>&1 || true); \
	  [[ $$(grep -m 1 'error:' <<<"$$errors") == *'needs C++20'* ]]; done
	touch $@

# Every template, under the strict warnings and JUCE's.
define strict
STRICT_RUNS += $(OUT)/strict-$(1)
$(OUT)/strict-$(1): $(SOURCES)
	$(2) $(BASE) $(STRICT) $(3) -fsyntax-only instantiate.cpp
	touch $$@
endef
$(eval $(call strict,gcc,$(GCC),$(JUCE_GCC)))
$(eval $(call strict,clang19,clang++-19,$(JUCE_CLANG)))
$(eval $(call strict,clang22-intrinsics,clang++-22,$(JUCE_CLANG) $(AS_MSVC)))

$(eval $(call strict,host-macros,$(GCC),-DSTEREOFIELD_TEST_HOST_MACROS))
# macOS before 10.13 has no aligned new.
$(eval $(call strict,no-aligned-new,clang++-19,-Xclang -faligned-alloc-unavailable))

# nvcc poses as GCC, and warns of its pragmas for loops.
$(OUT)/as-nvcc: $(SOURCES)
	$(GCC) $(BASE) -D__NVCC__ -E instantiate.cpp >$@.ii
	! grep -m 1 'pragma GCC unroll' $@.ii
	touch $@

# Which processors count as microcontrollers. Clang 19 has no Xtensa, so its macro stands in.
chip = $$(echo STEREOFIELD_DETAIL_CHIP | clang++-19 $(BASE) -include stereofield/detail/config.hpp $(1) -E -P -x c++ - | tail -n 1)
$(OUT)/chips: $(SOURCES)
	for flags in --target={riscv32-unknown-elf,thumbv6m-none-eabi} -D__XTENSA__ -DSTEREOFIELD_MICROCONTROLLER; do [ $(call chip,$$flags) = mcu ]; done
	for flags in --target={riscv32,riscv64,x86_64}-linux-gnu --target=armv7a-linux-gnueabihf; do [ $(call chip,$$flags) = cpu ]; done
	touch $@

$(OUT)/dangling: $(SOURCES)
	clang++-19 $(BASE) -fsyntax-only dangling.cpp 2>$@.log
	[ "$$(grep -o '^dangling.cpp:[0-9]*:.*Wdangling' $@.log | cut -d : -f 2 | uniq | xargs)" = "12 13 14 15" ]
	touch $@

# A file with STEREOFIELD_EXTERN has at most a quarter of the code, and gives the same output.
$(OUT)/compile-once: $(SOURCES)
	$(GCC) $(BASE) -O2 -c compile_once.cpp -o $@-alone.o
	$(GCC) $(BASE) -O2 -c compile_once.cpp -o $@-caller.o -DSTEREOFIELD_TEST_DECLARE=STEREOFIELD_EXTERN
	$(GCC) $(BASE) -O1 -c compile_once.cpp -o $@-code.o -DSTEREOFIELD_TEST_DECLARE=STEREOFIELD_INSTANTIATE -DSTEREOFIELD_TEST_NO_MAIN
	size $@-alone.o $@-caller.o | awk 'NR == 2 { alone = $$1 } NR == 3 { print "compile once:", $$1, "of", alone, "bytes"; exit 4 * $$1 > alone }'
	$(GCC) $@-alone.o -o $@-alone && $(GCC) $@-caller.o $@-code.o -o $@-split
	[ "$$($@-alone)" = "$$($@-split)" ] && touch $@

# What a user runs, without and with fast-math. It is also the matrix's build with Clang at -O3.
$(OUT)/self-check: $(SOURCES)
	CXX=clang++-19 cmake -P self_check.cmake >$@.log 2>&1 || { cat $@.log; exit 1; }
	grep -q same-bits $@.log
	CXX=clang++-19 CXXFLAGS='-ffast-math -DSTEREOFIELD_NO_AVX2' cmake -P self_check.cmake >$@.log 2>&1 || { cat $@.log; exit 1; }
	grep -q within-rounding $@.log && touch $@

# report RESULTS
count = $$(grep -l $(1) $(2) | wc -l)
define report
	cd $(OUT) && grep '' $(notdir $(1)) | tr -d '\r' | sed 's/\.txt:/ /' | xargs printf '%-28s %-9s %s %s\n'
	echo "$(call count,same-bits,$(1)) runs gave the recorded bits, $(call count,within-rounding,$(1)) with fast-math were within rounding," \
	  "and $(call count,own-bits,$(1)) on x87 kept the other promises."
endef

QUICK_RESULTS := $(patsubst %,$(OUT)/%.txt,gcc-O2 intrinsics-gcc)
QUICK_CHECKS := $(addprefix $(OUT)/,strict-gcc strict-clang19 strict-host-macros strict-no-aligned-new as-nvcc chips dangling compile-once traps-integers sanitized-threads)

.DEFAULT_GOAL := all
.PHONY: all quick
quick: $(QUICK_RESULTS) $(QUICK_CHECKS)
	$(call report,$(QUICK_RESULTS))
all: $(RESULTS) $(STRICT_RUNS) $(TRAP_RUNS) $(QUICK_CHECKS) $(addprefix $(OUT)/,after-windows-h clang-cl-arm64.obj cortex-m7.o sanitized-real_time headers self-check)
	$(call report,$(RESULTS))
