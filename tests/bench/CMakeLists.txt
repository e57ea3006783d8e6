add_library(j2_umat SHARED j2_umat.c)
target_compile_options(j2_umat PRIVATE -O2)
target_link_libraries(j2_umat PRIVATE m)

# As Abaqus would build it: with no optimisation flag.
set(one_file ${PROJECT_BINARY_DIR}/abaqus/ovoid_umat.c)
add_custom_command(
  OUTPUT one_file_umat.so
  COMMAND ${CMAKE_C_COMPILER} -shared -fPIC ${one_file} -o one_file_umat.so -lm
  DEPENDS ovoid_umat_source ${one_file}
  VERBATIM)
add_custom_target(bench_one_file DEPENDS one_file_umat.so)

find_package(Threads REQUIRED)
add_executable(bench bench.c block.c cards.c walk.c workload.c)
target_link_libraries(bench PRIVATE test_support ovoid_io Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(bench j2_umat bench_one_file ovoid_umat ovoid_vumat)
