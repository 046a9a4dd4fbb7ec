# The core, free of Python.
cmake_minimum_required(VERSION 3.20)
project(hxopt VERSION 0.1.0 LANGUAGES CXX)

option(HXOPT_WERROR "Treat warnings as errors" OFF)
option(HXOPT_TESTS "Build the core's own tests" OFF)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()

function(hxopt_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE "${hxopt_SOURCE_DIR}")
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(NOT MSVC)
    # No contraction: a compiler that fused a*b+c in one block size only would change a row's bits.
    target_compile_options(${target} PRIVATE
      -ffp-contract=off -Wall -Wextra -Wshadow -Wconversion -Wno-missing-field-initializers -Wno-psabi
      $<$<BOOL:${HXOPT_WERROR}>:-Werror>)
  endif()
endfunction()

find_package(Threads REQUIRED)
include(cmake/xsimd.cmake)

file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp physics/*.cpp proof/*.cpp search/*.cpp)
list(FILTER sources EXCLUDE REGEX "engine/kernel\\.cpp$")
add_library(hxopt_core STATIC ${sources})
# The exchangers use the same private names, so a unity build must keep them apart.
file(GLOB physics CONFIGURE_DEPENDS physics/*.cpp)
set_source_files_properties(${physics} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
hxopt_configure(hxopt_core)
target_compile_definitions(hxopt_core PUBLIC HXOPT_VERSION="${PROJECT_VERSION}")
target_link_libraries(hxopt_core PRIVATE hxopt_xsimd PUBLIC Threads::Threads)
include(cmake/kernels.cmake)
include(cmake/library.cmake)

if(HXOPT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
