pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET lapacke)

add_library(ovoid_driver STATIC direction.c driver.c increment.c jump.c model.c modulus.c point.c
            probe.c stability.c turns.c)
target_link_libraries(ovoid_driver PUBLIC ovoid_support PRIVATE ovoid_umat_static PkgConfig::LAPACKE)
ovoid_warnings(ovoid_driver)
