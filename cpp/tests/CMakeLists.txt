# The core's own tests, which need no Python: for the sanitizers, and for other CPUs under emulation.
foreach(name api engine)
  add_executable(test_${name} test_${name}.cpp)
  hxopt_configure(test_${name})
  add_test(NAME ${name} COMMAND test_${name})
endforeach()
target_link_libraries(test_api PRIVATE hxopt Threads::Threads)
target_compile_definitions(test_api PRIVATE STORED="${CMAKE_CURRENT_SOURCE_DIR}/stored/")
target_link_libraries(test_engine PRIVATE hxopt_core)
