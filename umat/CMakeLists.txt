add_library(ovoid_umat SHARED umat.c)
target_link_libraries(ovoid_umat PRIVATE ovoid)
target_include_directories(ovoid_umat INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(ovoid_umat PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ovoid_warnings(ovoid_umat)
install(TARGETS ovoid_umat EXPORT Ovoid)

# For the command, which then needs no library of ours at run time.
add_library(ovoid_umat_static STATIC umat.c)
target_link_libraries(ovoid_umat_static PUBLIC ovoid)
ovoid_warnings(ovoid_umat_static)
