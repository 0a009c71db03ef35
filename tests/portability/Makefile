# The portability matrix, for x86-64 Debian 12. Start it with ./run, which installs the tools.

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

GCC := g++-12
LLVM14 := $(OUT)/libc++-14/usr/lib/llvm-14
LIBCXX14 := clang++-14 -nostdinc++ -nostdlib++ -isystem $(LLVM14)/include/c++/v1
WASM := clang++-19 --target=wasm32-wasi -fno-exceptions -Wno-unused-command-line-argument -Wl,-z,stack-size=1048576

# build NAME, compiler, flags for the library, expected SIMD, runner, extra link inputs
define build
RESULTS += $(OUT)/$(1).txt
$(OUT)/$(1).o: $(SOURCES)
	$(2) $(BASE) $(3) -c probe.cpp -o $$@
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

NEHALEM := qemu-x86_64 -cpu Nehalem
HASWELL := qemu-x86_64 -cpu Haswell-noTSX,-pcid,-x2apic,-tsc-deadline,-invpcid

$(eval $(call build,gcc-O0,$(GCC),-O0,$(WIDEST)))
$(eval $(call build,gcc-O2,$(GCC),-O2 $(STRICT),$(WIDEST)))
$(eval $(call build,gcc-native,$(GCC),-O3 -march=native $(STRICT),$(WIDEST)))
$(eval $(call build,gcc-native-no-simd,$(GCC),-O3 -march=native -DSTEREOFIELD_NO_SIMD $(STRICT),portable))
$(eval $(call build,clang14-O2,clang++-14,-O2 $(STRICT),$(WIDEST)))
$(eval $(call build,clang14-libcxx-native,$(LIBCXX14),-O3 -march=native,$(WIDEST),,$(LLVM14)/lib/libc++.a -pthread))
$(eval $(call build,clang19-O0,clang++-19,-O0,$(WIDEST)))
$(eval $(call build,clang19-libcxx-O2,clang++-19 -stdlib=libc++,-O2 $(STRICT),$(WIDEST)))
$(eval $(call build,clang19-native,clang++-19,-O3 -march=native -ffp-contract=fast,$(WIDEST)))
$(eval $(call build,clang19-native-no-simd,clang++-19,-O3 -march=native -DSTEREOFIELD_NO_SIMD $(STRICT),portable))
$(eval $(call build,aarch64-gcc,aarch64-linux-gnu-g++ -static,-O2 $(STRICT),neon,qemu-aarch64))
$(eval $(call build,aarch64-clang19,clang++-19 --target=aarch64-linux-gnu,-O2 $(STRICT),neon,qemu-aarch64,-static))
$(eval $(call build,wasm,$(WASM),-O2 -msimd128 $(STRICT),wasm,node --no-warnings wasi.mjs))
$(eval $(call result,nehalem,gcc-O2,sse2,$(NEHALEM)))
$(eval $(call result,haswell,gcc-O2,avx2,$(HASWELL)))
RESULTS += $(OUT)/nehalem.txt $(OUT)/haswell.txt

# A copy built with -mavx2 must not lend its code to a plain one, whichever the linker sees first.
define mixed
RESULTS += $(OUT)/$(1)-avx2-first.txt $(OUT)/$(1)-avx2-last.txt
$(OUT)/$(1)-avx2.o: $(SOURCES)
	$(2) $(BASE) -O0 -mavx2 -DSTEREOFIELD_PROBE=witness -c probe.cpp -o $$@
$(OUT)/$(1)-avx2-first: $(OUT)/$(1)-avx2.o $(OUT)/$(1)-O0.o $(OUT)/verdict.o
	$(2) $$^ -o $$@
$(OUT)/$(1)-avx2-last: $(OUT)/verdict.o $(OUT)/$(1)-O0.o $(OUT)/$(1)-avx2.o
	$(2) $$^ -o $$@
$(call result,$(1)-avx2-first,$(1)-avx2-first,sse2,$(NEHALEM))
$(call result,$(1)-avx2-last,$(1)-avx2-last,sse2,$(NEHALEM))
endef
$(eval $(call mixed,gcc,$(GCC)))
$(eval $(call mixed,clang19,clang++-19))
$(OUT)/verdict.o: $(SOURCES)
	$(GCC) $(BASE) -O2 -c conformance.cpp -o $@

# These print the hash of the exact copy linked after them, which so must be unharmed too.
FAST := -DSTEREOFIELD_FAST_MATH_SUBJECT $(OUT)/witness.o
$(eval $(call build,gcc-fast-math,$(GCC),-O3 -march=native -ffast-math,$(WIDEST),,$(FAST)))
$(eval $(call build,clang19-fast-math,clang++-19,-O3 -march=native -ffast-math $(STRICT),$(WIDEST),,$(FAST)))
$(eval $(call build,clang14-fast-math-no-simd,clang++-14,-O2 -ffast-math -DSTEREOFIELD_NO_SIMD,portable,,$(FAST)))
$(OUT)/gcc-fast-math $(OUT)/clang19-fast-math $(OUT)/clang14-fast-math-no-simd: $(OUT)/witness.o
$(OUT)/witness.o: $(SOURCES)
	$(GCC) $(BASE) -O2 -march=native -DSTEREOFIELD_PROBE=witness -c probe.cpp -o $@

$(OUT)/clang14-libcxx-native.o: | $(LLVM14)
# Debian cannot install two versions of libc++ together, so the older one is only unpacked.
$(LLVM14):
	cd $(OUT) && { [ "$$(id -u)" != 0 ] || apt-get update -qq; } && \
	  apt-get download -qq libc++-14-dev libc++abi-14-dev
	for package in $(OUT)/libc++*-14-dev*.deb; do dpkg -x "$$package" $(OUT)/libc++-14; done

# Built, not run.
$(OUT)/mingw.o: $(SOURCES)
	x86_64-w64-mingw32-g++-posix $(BASE) $(STRICT) -O1 -c instantiate.cpp -o $@
$(OUT)/cortex-m7.o: $(SOURCES)
	arm-none-eabi-g++ $(BASE) $(STRICT) -Wno-psabi -Os -mcpu=cortex-m7 -mfpu=fpv5-d16 -mfloat-abi=hard \
	  -fno-exceptions -fno-rtti -c instantiate.cpp -o $@

# Without address randomization, which newer kernels make too wide for the sanitizer.
$(OUT)/threads: $(SOURCES)
	$(GCC) $(BASE) -O0 -fsanitize=thread real_time.cpp -o $@
	setarch -R $@

# Each header alone, then every template, under the strict warnings.
define strict
$(OUT)/strict-$(1): $(SOURCES)
	for header in $(HEADERS); do echo "#include \"$$$$header\"" | $(1) $(BASE) $(STRICT) -fsyntax-only -x c++ -; done
	$(1) $(BASE) $(STRICT) -fsyntax-only instantiate.cpp
	touch $$@
endef
$(eval $(call strict,$(GCC)))
$(eval $(call strict,clang++-19))

.DEFAULT_GOAL := all
.PHONY: all
all: $(RESULTS) $(addprefix $(OUT)/,mingw.o cortex-m7.o threads strict-$(GCC) strict-clang++-19)
	cd $(OUT) && grep '' $(notdir $(RESULTS)) | sed 's/\.txt:/ /' | xargs printf '%-28s %-9s %s\n'
	[ "$$(cut -d ' ' -f 2 $(RESULTS) | sort -u | wc -l)" = 1 ] || { echo "The builds disagree."; exit 1; }
	echo "All $(words $(RESULTS)) runs gave the same bits."
