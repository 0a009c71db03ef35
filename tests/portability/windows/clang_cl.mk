# clang-cl for the MSVC ABI, from Debian's packages alone: libc++ is the C++ library, and Wine is the C library and
# the system. The files in this folder join the two. The matrix's Makefile includes this.

WINE_HEADERS := /usr/include/wine/wine
WINE_LIBRARIES := $(patsubst %,/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/lib%.a,ucrtbase kernel32 ntdll)
CL := clang-19 --driver-mode=cl /nologo /std:c++20 /W4 /WX /X /GS- /GR- /EHs-c- -fms-compatibility-version=19.40 -D_UCRT -D__UCHAR_H \
  /clang:-isystemwindows/libcxx /clang:-isystem/usr/lib/llvm-19/include/c++/v1 \
  -imsvc windows/ucrt -imsvc $(WINE_HEADERS)/msvcrt -imsvc $(WINE_HEADERS)/windows /I ../../include /c
CL_SOURCES := $(SOURCES) $(shell find windows -type f)

# Without target attributes, Clang takes an instruction set only from the command line. So this build needs the
# widest that it is to run.
CL_ARCH := $(firstword $(call has,avx512f,/arch:AVX512) $(call has,avx2,/arch:AVX2@-DSTEREOFIELD_NO_AVX512) -DSTEREOFIELD_NO_AVX2)
AS_MSVC_ITSELF := $(subst @, ,$(CL_ARCH)) /clang:-ffp-contract=off -Wno-builtin-macro-redefined /FI windows/as_msvc.h

# cl_object NAME, source, flags
define cl_object
$(OUT)/$(1).obj: $(CL_SOURCES)
	$(CL) $(3) /Fo$$@ -- $(2)
endef
$(eval $(call cl_object,cl-runtime,windows/runtime.cc,/O1))
$(eval $(call cl_object,cl-verdict,conformance.cpp,/O1))
$(eval $(call cl_object,cl-fast-verdict,conformance.cpp,/O1 -DSTEREOFIELD_FAST_MATH_SUBJECT))
$(eval $(call cl_object,cl-witness,probe.cpp,/O1 -DSTEREOFIELD_NO_AVX2 -DSTEREOFIELD_PROBE=witness))
# This one is compiled, and not run.
$(eval $(call cl_object,clang-cl-arm64,probe.cpp,--target=aarch64-pc-windows-msvc /O2))

# clang_cl NAME, flags for the library, other objects
define clang_cl
RESULTS += $(OUT)/$(1).exe.txt
$(call cl_object,$(1),probe.cpp,$(2))
$(OUT)/$(1).exe: $(patsubst %,$(OUT)/%.obj,$(1) $(3) cl-runtime)
	lld-link-19 /nologo /nodefaultlib /subsystem:console /entry:mainCRTStartup /out:$$@ $$^ $(WINE_LIBRARIES)
$(call result,$(1).exe,$(1).exe,$(WIDEST),$(WINE))
$(OUT)/$(1).exe.txt: | $(OUT)/mingw-gcc.exe.txt
endef
$(eval $(call clang_cl,clang-cl-O2,/O2,cl-verdict))
$(eval $(call clang_cl,clang-cl-Od,/Od,cl-verdict))
$(eval $(call clang_cl,clang-cl-fp-fast,/O2 /fp:fast,cl-fast-verdict cl-witness))
$(eval $(call clang_cl,clang-cl-as-msvc,/O1 $(AS_MSVC_ITSELF),cl-verdict))
$(eval $(call clang_cl,clang-cl-as-msvc-fp-fast,/O1 /fp:fast $(AS_MSVC_ITSELF),cl-fast-verdict cl-witness))
