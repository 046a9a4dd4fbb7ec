# Compiles the kernels once for each ISA of the target, and adds them to hxopt_core.
set(HXOPT_KERNEL_FLAGS -O3 CACHE STRING "How GCC or Clang optimises the kernels; at least -O1")

function(hxopt_add_kernels isa arch gnu_flags msvc_flags)
  hxopt_add_to_core(hxopt_${isa} backend/vector/kernel.cpp)
  target_compile_definitions(hxopt_${isa} PRIVATE
    HXOPT_ISA=${isa} HXOPT_ISA_NAME="${isa}" "HXOPT_ARCH=xsimd::${arch}")
  # Optimised in every build type: helpers left out of line would be shared between the ISAs.
  if(MSVC)
    target_compile_options(hxopt_${isa} PRIVATE ${msvc_flags})
  else()
    target_compile_options(hxopt_${isa} PRIVATE ${HXOPT_KERNEL_FLAGS} ${gnu_flags})
  endif()
  # GCC would otherwise put each vector's chain of operations back together, and lose the overlap.
  # The parameter lets it keep a whole Pack in registers.
  target_compile_options(hxopt_${isa} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter --param=sra-max-scalarization-size-Ospeed=1024>)
  set_target_properties(hxopt_${isa} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
endfunction()

set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()

if(processor MATCHES "^(x86_64|AMD64|amd64)$")
  target_compile_definitions(hxopt_engine PRIVATE HXOPT_X86)
  hxopt_add_kernels(sse2 sse2 "" "")
  hxopt_add_kernels(avx2 "fma3<xsimd::avx2>" "-mavx2;-mfma" /arch:AVX2)
  hxopt_add_kernels(avx512 avx512dq "-mavx512f;-mavx512cd;-mavx512dq;-mfma" /arch:AVX512)
  # GCC 12 warns about its own AVX-512 header.
  target_compile_options(hxopt_avx512 PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
elseif(processor MATCHES "^(aarch64|arm64|ARM64)$")
  hxopt_add_kernels(neon neon64 "" "")
else()
  message(FATAL_ERROR "hxopt builds for x86-64 or 64-bit Arm, one at a time, not '${processor}'.")
endif()
