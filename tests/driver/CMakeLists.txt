# For every suite that runs the command.
add_library(test_command STATIC ../support/command.c)
target_compile_definitions(test_command PRIVATE OVOID_PROGRAM="$<TARGET_FILE:ovoid_cli>")
target_link_libraries(test_command PUBLIC test_support PkgConfig::CHECK)
add_dependencies(test_command ovoid_cli)
