# The target ovoid_product builds all that is installed, and none of the tests.
add_custom_target(ovoid_product)
get_directory_property(targets DIRECTORY ${PROJECT_SOURCE_DIR}/umat BUILDSYSTEM_TARGETS)
foreach(target IN LISTS targets)
  get_target_property(excluded ${target} EXCLUDE_FROM_ALL)
  if(NOT excluded)
    add_dependencies(ovoid_product ${target})
  endif()
endforeach()
if(TARGET ovoid_cli)
  add_dependencies(ovoid_product ovoid_cli)
endif()

# What the tarball takes from its static build. Without ALWAYS, a file that was linked in the same
# second as the ordinary one would be thought up to date.
if(OVOID_STATIC AND NOT WIN32)
  install(CODE "set(ENV{CMAKE_INSTALL_ALWAYS} 1)" COMPONENT portable EXCLUDE_FROM_ALL)
  install(TARGETS ovoid_cli ovoid_umat ovoid_vumat RUNTIME COMPONENT portable EXCLUDE_FROM_ALL
                                                   LIBRARY COMPONENT portable EXCLUDE_FROM_ALL)
endif()

install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC PATTERN *.md EXCLUDE PATTERN __pycache__ EXCLUDE)
configure_file(install_manual.cmake.in install_manual.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_manual.cmake)

# make_packages.sh chooses the kind of package, and adds the licences, the manual pages and
# what only Debian needs.
set(CPACK_PACKAGE_NAME ovoid)
set(CPACK_PACKAGE_VENDOR "The Ovoid project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Abaqus UMAT and VUMAT for metals whose yield surface distorts")
set(CPACK_PACKAGE_DESCRIPTION "The subroutines, and a command that calibrates and checks a material\n"
                              "and puts it into a deck.")
string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
string(TOLOWER "ovoid-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
       CPACK_PACKAGE_FILE_NAME)
# Any generator but make, with which CPack would first build the tests too.
set(CPACK_CMAKE_GENERATOR Ninja)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
include(CPack)
