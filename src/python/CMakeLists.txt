# build/python/ovoid is the whole package: its modules, the batched update, the command, and the
# subroutines that `adopt` names.
set(package ${PROJECT_BINARY_DIR}/python/ovoid)

add_library(ovoid_batch MODULE batch.c)
target_link_libraries(ovoid_batch PRIVATE ovoid_support)
set_target_properties(ovoid_batch PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package}/bin)
ovoid_warnings(ovoid_batch)

file(GLOB modules CONFIGURE_DEPENDS ovoid/*.py ovoid/py.typed)
set(subroutines ovoid_umat.c ovoid_vumat.c ovoid_umat_wrapper.f ovoid_vumat_wrapper.f abaqus_v6.env)
list(TRANSFORM subroutines PREPEND ${PROJECT_BINARY_DIR}/abaqus/)
add_custom_target(ovoid_python ALL
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:ovoid_cli> ${package}/bin
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/bin/abaqus
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${subroutines} ${package}/bin/abaqus
  VERBATIM)
add_dependencies(ovoid_python ovoid_batch ovoid_cli)
