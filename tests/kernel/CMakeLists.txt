add_library(test_specimens STATIC ../support/specimen.c ../support/specimen_features.c oracle.c
                                  oracle_laws.c)
target_link_libraries(test_specimens PUBLIC test_support ovoid_io ovoid_umat_static)

add_executable(campaign campaign.c)
target_link_libraries(campaign PRIVATE ovoid_vumat_static test_specimens ovoid_driver)
target_link_options(campaign PRIVATE LINKER:--wrap=ovoid_split_step)
add_test(NAME campaign COMMAND campaign 12000)
add_test(NAME campaign_million COMMAND campaign 1000000 100001)
set_tests_properties(campaign_million PROPERTIES LABELS slow)
add_test(NAME rooms COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_rooms.sh ${PROJECT_SOURCE_DIR}/src/kernel)

find_package(Threads REQUIRED)
foreach(suite shape props features tensile_curve tangent return_map general umat_faults threads)
  ovoid_suite(${suite} test_specimens Threads::Threads)
endforeach()

ovoid_suite(heat ovoid_vumat_static test_specimens)

set_tests_properties(threads tangent shape PROPERTIES LABELS medium)

# Walks that once went wrong.
foreach(seed 262 808 938 950 10818 12064 13160 13440 15360 19662 20798 61930 500482 31440900
             910000792 920010992 940000056 942001508 953002670)
  add_test(NAME campaign_${seed} COMMAND campaign 1 ${seed})
  set_tests_properties(campaign_${seed} PROPERTIES LABELS medium)
endforeach()

if(NOT OVOID_SANITIZE)
  add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_package.sh ${PROJECT_SOURCE_DIR}
                                ${PROJECT_BINARY_DIR})
  set_tests_properties(package PROPERTIES LABELS slow)
endif()
