file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(OVOID_KERNEL_SOURCES ${sources} PARENT_SCOPE)

add_library(ovoid STATIC ${sources})
add_library(Ovoid::ovoid ALIAS ovoid)
target_include_directories(ovoid PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(ovoid PRIVATE ${PROJECT_SOURCE_DIR}/src)
set_target_properties(ovoid PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                       C_VISIBILITY_PRESET hidden)
# Square roots need no branch for errno. And vectors that the compiler packs from single values would
# wait for the stores that wrote those. Aligned functions keep a call's cost from moving by 10 %
# with unrelated changes.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(ovoid PRIVATE -fno-math-errno -fno-tree-slp-vectorize -falign-functions=64)
endif()
if(UNIX)
  target_link_libraries(ovoid PUBLIC m)
endif()
ovoid_warnings(ovoid)
install(TARGETS ovoid EXPORT Ovoid)
