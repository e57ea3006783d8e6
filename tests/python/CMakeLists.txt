if(NOT TARGET ovoid_python OR OVOID_SANITIZE)
  return()
endif()

add_library(bench_loop MODULE EXCLUDE_FROM_ALL bench_loop.c)
target_link_libraries(bench_loop PRIVATE ovoid)

# Debian's own Python comes first, since that is the one that has its NumPy.
find_program(OVOID_PYTHON_PROGRAM python3 HINTS /usr/bin)
execute_process(COMMAND ${OVOID_PYTHON_PROGRAM} -c "import numpy" RESULT_VARIABLE lacks_numpy
                ERROR_QUIET)
if(lacks_numpy)
  message(STATUS "Without NumPy, the Python package is not tested")
  return()
endif()
add_test(NAME python COMMAND ${OVOID_PYTHON_PROGRAM} -B -m unittest discover
                             -s ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
add_custom_target(bench_python
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python ${OVOID_PYTHON_PROGRAM} -B
          ${CMAKE_CURRENT_SOURCE_DIR}/bench.py $<TARGET_FILE:bench_loop>
  DEPENDS ovoid_python bench_loop
  VERBATIM USES_TERMINAL)
