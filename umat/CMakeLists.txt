set(abaqus_dir ${PROJECT_BINARY_DIR}/abaqus)
set(abaqus_install_dir ${CMAKE_INSTALL_DATADIR}/ovoid/abaqus)
file(MAKE_DIRECTORY ${abaqus_dir})
include_directories(${PROJECT_SOURCE_DIR}/src)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS *.h ../include/*.h ../src/kernel/*.h)

# libovoid_ROUTINE.so, for hosts that load it, and a static twin for the command and the tests.
function(add_routine_libraries routine)
  add_library(ovoid_${routine} SHARED ${routine}.c)
  target_link_libraries(ovoid_${routine} PRIVATE ovoid)
  target_include_directories(ovoid_${routine} INTERFACE
                             $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(ovoid_${routine} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  ovoid_warnings(ovoid_${routine})
  install(TARGETS ovoid_${routine} EXPORT Ovoid)

  add_library(ovoid_${routine}_static STATIC EXCLUDE_FROM_ALL ${routine}.c)
  target_link_libraries(ovoid_${routine}_static PUBLIC ovoid)
  # The command retries a failed increment, and explains what it cannot cure.
  target_compile_definitions(ovoid_${routine}_static PRIVATE OVOID_SILENT_CUTBACKS)
  ovoid_warnings(ovoid_${routine}_static)
endfunction()

# abaqus/ovoid_ROUTINE.c, and the Fortran wrapper beside it.
function(add_one_file_source routine job_options)
  set(source ${abaqus_dir}/ovoid_${routine}.c)
  set(preamble ${CMAKE_CURRENT_BINARY_DIR}/${routine}_preamble.h)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/amalgamate.cmake)
  set(parts ${OVOID_KERNEL_SOURCES} ${CMAKE_CURRENT_SOURCE_DIR}/${routine}.c)
  configure_file(preamble.h.in ${preamble} @ONLY)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} "-DSOURCES=${parts}"
            "-DINCLUDE_DIRS=${PROJECT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/src"
            "-DPREAMBLE=${preamble}" "-DOUTPUT=${source}" -P ${script}
    DEPENDS ${parts} ${headers} ${preamble} ${script}
    VERBATIM)
  add_custom_target(ovoid_${routine}_source ALL DEPENDS ${source})
  configure_file(ovoid_${routine}_wrapper.f ${abaqus_dir} COPYONLY)
  install(FILES ${source} ovoid_${routine}_wrapper.f DESTINATION ${abaqus_install_dir})
endfunction()

# abaqus/NAME.o from the one-file source, with any further arguments as definitions.
function(add_relocatable_object name routine)
  set(object ${abaqus_dir}/${name}${CMAKE_C_OUTPUT_EXTENSION})
  add_library(${name}_object OBJECT ${abaqus_dir}/ovoid_${routine}.c)
  add_dependencies(${name}_object ovoid_${routine}_source)
  target_compile_definitions(${name}_object PRIVATE ${ARGN})
  # Linters see its parts instead.
  set_target_properties(${name}_object PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_OBJECTS:${name}_object> ${object}
    DEPENDS ${name}_object $<TARGET_OBJECTS:${name}_object>
    VERBATIM)
  add_custom_target(${name}_relocatable ALL DEPENDS ${object})
  install(FILES ${object} DESTINATION ${abaqus_install_dir})
endfunction()

add_one_file_source(umat "")
add_one_file_source(vumat " double=both")
foreach(routine umat vumat)
  add_routine_libraries(${routine})
  if(NOT MINGW) # Microsoft's linker cannot use its objects
    add_relocatable_object(ovoid_${routine} ${routine})
    add_relocatable_object(ovoid_${routine}_wrapped ${routine} OVOID_WRAPPED)
  endif()
endforeach()

configure_file(abaqus_v6.env ${abaqus_dir} COPYONLY)
install(FILES abaqus_v6.env DESTINATION ${abaqus_install_dir})
install(DIRECTORY ../abaqus_inputs DESTINATION ${CMAKE_INSTALL_DATADIR}/ovoid
        PATTERN __pycache__ EXCLUDE)
