foreach(suite table points machines exports)
  ovoid_suite(${suite} ovoid_io test_command)
endforeach()

pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
ovoid_suite(workbook ovoid_io test_command PkgConfig::ZIP)
