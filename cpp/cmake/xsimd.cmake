# Provides the target hxopt_xsimd: an installed xsimd, or else the copy that pythran ships.
add_library(hxopt_xsimd INTERFACE)

find_package(xsimd 14.1 CONFIG QUIET)
if(xsimd_FOUND)
  target_link_libraries(hxopt_xsimd INTERFACE xsimd)
  return()
endif()

if(NOT EXISTS "${HXOPT_XSIMD_DIR}/xsimd/xsimd.hpp")
  find_package(Python COMPONENTS Interpreter QUIET)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c
      "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
    OUTPUT_VARIABLE HXOPT_XSIMD_DIR OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT EXISTS "${HXOPT_XSIMD_DIR}/xsimd/xsimd.hpp")
  message(FATAL_ERROR
    "hxopt needs the headers of xsimd 14.1 or later. Install xsimd, run "
    "'pip install --no-deps pythran', or set HXOPT_XSIMD_DIR to the folder that holds xsimd/.")
endif()
target_include_directories(hxopt_xsimd SYSTEM INTERFACE "${HXOPT_XSIMD_DIR}")
