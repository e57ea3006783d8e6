foreach(suite material deck deck_parameters deck_cycles deck_stabilized card released_materials)
  ovoid_suite(${suite} ovoid_io test_command)
endforeach()
ovoid_suite(like test_specimens test_command)
