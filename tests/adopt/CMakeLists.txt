add_library(test_adopted STATIC adopted.c)
target_link_libraries(test_adopted PUBLIC test_command ovoid_io)
foreach(suite adopt_materials adopt_like adopt_sections adopt_files adopt_state adopt_heat
              adopt_watchers adopt_thickness)
  ovoid_suite(${suite} test_adopted)
endforeach()
string(COMPARE NOTEQUAL "${OVOID_SANITIZE}" "" sanitized)
target_compile_definitions(test_adopt_files PRIVATE SANITIZED=${sanitized})
