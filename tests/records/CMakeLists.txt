foreach(suite prepare raw_tests)
  ovoid_suite(${suite} ovoid_io test_command)
endforeach()
