add_library(test_specimens STATIC specimen.c oracle.c)
target_link_libraries(test_specimens PUBLIC test_support ovoid_io ovoid_umat_static)

add_executable(campaign campaign.c)
target_link_libraries(campaign PRIVATE test_specimens ovoid_driver)
add_test(NAME campaign COMMAND campaign 200000)
