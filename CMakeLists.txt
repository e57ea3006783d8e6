cmake_minimum_required(VERSION 3.18)
project(Ovoid VERSION 0.1.0 LANGUAGES C)

option(OVOID_UMAT_ONLY "Build only the library and the user subroutines: needs no other library" OFF)
option(OVOID_TESTS "Build the tests and the benchmark" ON)
option(OVOID_STRICT "Turn strict compiler warnings into errors" OFF)
set(OVOID_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(GNUInstallDirs)

if(OVOID_SANITIZE)
  add_compile_options(-fsanitize=${OVOID_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${OVOID_SANITIZE})
endif()

# Product code calls this; tests do not.
function(ovoid_warnings target)
  if(OVOID_STRICT)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
                           -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Werror)
  endif()
endfunction()

add_subdirectory(src/kernel)
add_subdirectory(umat)

if(NOT OVOID_UMAT_ONLY)
  find_package(PkgConfig REQUIRED)
  add_subdirectory(src)
  if(OVOID_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Ovoid)
write_basic_package_version_file(OvoidConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/OvoidConfigVersion.cmake DESTINATION ${package_dir})
install(EXPORT Ovoid NAMESPACE Ovoid:: FILE OvoidConfig.cmake DESTINATION ${package_dir})
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY docs/ TYPE DOC)
