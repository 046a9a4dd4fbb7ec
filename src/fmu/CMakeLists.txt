# The binary that `hxopt fmu` copies into each FMU. It holds the whole core.
add_library(hxopt_fmu MODULE exports.cpp instance.cpp)
hxopt_configure(hxopt_fmu)
target_link_libraries(hxopt_fmu PRIVATE hxopt_api)
hxopt_export_only(hxopt_fmu fmi2)
set_target_properties(hxopt_fmu PROPERTIES PREFIX "" SUFFIX "${CMAKE_SHARED_LIBRARY_SUFFIX}")

# Simulators often load a C++ runtime of their own, which may be older than the one it needs.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" HXOPT_STATIC_RUNTIME)
if(HXOPT_STATIC_RUNTIME AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_link_options(hxopt_fmu PRIVATE -static-libstdc++ -static-libgcc -Wl,--gc-sections)
endif()

install(TARGETS hxopt_fmu LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
