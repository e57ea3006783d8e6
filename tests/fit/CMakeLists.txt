add_library(test_synthetic STATIC synthetic.c)
target_link_libraries(test_synthetic PUBLIC test_main ovoid_fit)

ovoid_suite(plain_key ovoid_fit)
ovoid_suite(surface ovoid_fit ovoid_io)
ovoid_suite(recovery test_synthetic)
set_tests_properties(recovery PROPERTIES LABELS slow)
