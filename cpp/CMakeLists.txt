# The core, free of Python.
cmake_minimum_required(VERSION 3.20)
project(hxopt VERSION 0.2.0 LANGUAGES CXX)

option(HXOPT_WERROR "Treat warnings as errors" OFF)
option(HXOPT_TESTS "Build the core's own tests" OFF)
# Parsing the standard library and pybind11 again for each file would double the build time.
option(HXOPT_UNITY "Compile each target as one translation unit" ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

function(hxopt_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE "${hxopt_SOURCE_DIR}")
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
    UNITY_BUILD ${HXOPT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(NOT MSVC)
    # No contraction: a compiler that fused a*b+c in one block size only would change a row's bits.
    target_compile_options(${target} PRIVATE
      -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion -Wno-missing-field-initializers -Wno-psabi
      $<$<BOOL:${HXOPT_WERROR}>:-Werror>)
  endif()
endfunction()

find_package(Threads REQUIRED)
include(cmake/xsimd.cmake)

# The core is a set of object files and not an archive. The build tool then sees that all of them
# and the Python bindings, which take longest, can be compiled at once.
add_library(hxopt_core INTERFACE)
target_compile_features(hxopt_core INTERFACE cxx_std_20)
target_compile_definitions(hxopt_core INTERFACE HXOPT_VERSION="${PROJECT_VERSION}")
target_link_libraries(hxopt_core INTERFACE Threads::Threads)

function(hxopt_add_to_core target)
  add_library(${target} OBJECT ${ARGN})
  hxopt_configure(${target})
  target_link_libraries(${target} PRIVATE hxopt_xsimd Threads::Threads)
  target_sources(hxopt_core INTERFACE $<TARGET_OBJECTS:${target}>)
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS global/*.cpp search/*.cpp)
hxopt_add_to_core(hxopt_global ${sources})
# In one large unit GCC stops inlining too soon, which would slow proofs by a sixth.
target_compile_options(hxopt_global PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=200 --param=large-function-growth=1000>)

# It is compiled for each small size, and -O3 then unrolls its loops.
hxopt_add_to_core(hxopt_quadratic nlp/quadratic.cpp)

file(GLOB sources CONFIGURE_DEPENDS nlp/*.cpp solver/*.cpp)
list(FILTER sources EXCLUDE REGEX "nlp/quadratic\\.cpp$")
hxopt_add_to_core(hxopt_solver ${sources})
# Its vectors are too short for the loops that -O3 makes.
target_compile_options(hxopt_solver PRIVATE
  $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O2>)

file(GLOB sources CONFIGURE_DEPENDS
  util/*.cpp ir/*.cpp backend/vector/*.cpp model/*.cpp model/formula/*.cpp)
list(FILTER sources EXCLUDE REGEX "backend/vector/kernel\\.cpp$")
hxopt_add_to_core(hxopt_engine ${sources})

# The physics, and the reading and writing of text, run once per case and not once per design. So
# they are optimised only lightly.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS backend/c/*.cpp model/format/*.cpp physics/*.cpp)
hxopt_add_to_core(hxopt_physics ${sources})
target_compile_options(hxopt_physics PRIVATE
  $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O1>)

# So that an exchanger in a shared library of its own can call the core in the Python module. The
# C library and the FMU list their exports, and are not affected.
foreach(part hxopt_engine hxopt_physics)
  set_target_properties(${part} PROPERTIES CXX_VISIBILITY_PRESET default)
  target_compile_options(${part} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endforeach()

include(cmake/kernels.cmake)
include(cmake/library.cmake)

if(HXOPT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
