# The binary that `hxopt fmu` copies into an FMU when it compiles nothing. It is linked as C, since
# simulators often load a C++ runtime of their own.
add_library(hxopt_fmu MODULE interpreter.c steps.cpp)
target_include_directories(hxopt_fmu PRIVATE
  "${hxopt_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}/../../python/hxopt/_export/c")
target_compile_definitions(hxopt_fmu PRIVATE HXOPT_WITHOUT_FMI_HEADERS)
set_target_properties(hxopt_fmu PROPERTIES
  C_STANDARD 99 CXX_STANDARD 20 C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden
  LINKER_LANGUAGE C PREFIX "" SUFFIX "${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")  # CMake would otherwise add the C++ runtime
if(NOT MSVC)
  target_compile_options(hxopt_fmu PRIVATE
    -Wall -Wextra -Wshadow -Wconversion $<$<BOOL:${HXOPT_WERROR}>:-Werror>
    "$<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions;-fno-rtti>")
  target_link_libraries(hxopt_fmu PRIVATE m)
endif()

install(TARGETS hxopt_fmu LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
