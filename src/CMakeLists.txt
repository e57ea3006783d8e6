# In every file, so that none can miss the locale's or the system's differences.
add_compile_options("SHELL:-include support/system.h")

# The layers of the command. Each uses only those before it.
add_subdirectory(support)
add_subdirectory(driver)
add_subdirectory(records)
add_subdirectory(fit)
add_subdirectory(io)
add_subdirectory(cli)
if(OVOID_PYTHON)
  add_subdirectory(python)
endif()
