# The shared library with the C API, and what `cmake --install` puts beside it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Hidden visibility alone would still export the std:: templates that a library instantiates.
function(hxopt_export_only target prefix)
  if(APPLE)
    target_link_options(${target} PRIVATE "LINKER:-exported_symbol,_${prefix}*")
  elseif(NOT WIN32)
    set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
    file(CONFIGURE OUTPUT "${script}" CONTENT "{ global: ${prefix}*; local: *; };\n")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${script}")
  endif()
endfunction()

file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp)
add_library(hxopt_api OBJECT ${api_sources})
hxopt_configure(hxopt_api)
target_compile_definitions(hxopt_api PRIVATE HXOPT_BUILDING)
target_link_libraries(hxopt_api PUBLIC hxopt_core)

# It has no SOVERSION, since no release breaks a program that was built against an earlier one.
add_library(hxopt SHARED)
add_library(hxopt::hxopt ALIAS hxopt)
target_link_libraries(hxopt PRIVATE hxopt_api)
target_include_directories(hxopt INTERFACE "$<BUILD_INTERFACE:${hxopt_SOURCE_DIR}/include>")
hxopt_export_only(hxopt hxopt_)
if(NOT APPLE AND NOT WIN32)
  # The pool's threads run its code until the process ends, so it must stay loaded.
  target_link_options(hxopt PRIVATE "LINKER:-z,nodelete")
endif()

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/hxopt")
install(TARGETS hxopt EXPORT hxopt INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT hxopt FILE hxoptConfig.cmake NAMESPACE hxopt:: DESTINATION "${config_dir}")
write_basic_package_version_file(hxoptConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/hxoptConfigVersion.cmake" DESTINATION "${config_dir}")
