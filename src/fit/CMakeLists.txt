pkg_check_modules(CMINPACK REQUIRED IMPORTED_TARGET cminpack)
pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET lapacke)

add_library(ovoid_fit STATIC
  least_squares.c outline.c plain_key.c
  surface.c stages.c
  curve.c passage.c few_cycles.c survey.c landmarks.c first_yield.c sample.c tabulate.c
  like.c form.c constant.c unknowns.c names.c elasticity.c guess.c assembly.c
  objective.c search.c doubts.c calibrate.c coverage.c)
target_link_libraries(ovoid_fit PUBLIC ovoid_records PRIVATE PkgConfig::CMINPACK PkgConfig::LAPACKE)
ovoid_warnings(ovoid_fit)
