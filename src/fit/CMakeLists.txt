pkg_check_modules(CMINPACK REQUIRED IMPORTED_TARGET cminpack)

add_library(ovoid_fit STATIC outline.c plain_key.c)
target_link_libraries(ovoid_fit PUBLIC ovoid_support PRIVATE PkgConfig::CMINPACK)
ovoid_warnings(ovoid_fit)
