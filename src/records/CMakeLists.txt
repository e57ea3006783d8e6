file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(ovoid_records STATIC ${sources})
target_link_libraries(ovoid_records PUBLIC ovoid_driver)
ovoid_warnings(ovoid_records)
