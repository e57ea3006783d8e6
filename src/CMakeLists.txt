# The layers of the command. Each uses only those before it.
add_library(ovoid_support STATIC support/error.c)
target_include_directories(ovoid_support PUBLIC .)
target_compile_definitions(ovoid_support PUBLIC _GNU_SOURCE)
target_link_libraries(ovoid_support PUBLIC ovoid)
ovoid_warnings(ovoid_support)

add_subdirectory(driver)
add_subdirectory(fit)
add_subdirectory(io)
add_subdirectory(cli)
