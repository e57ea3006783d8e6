# A user's project, built against an installed Ovoid by check_package.sh.
cmake_minimum_required(VERSION 3.18)
project(Consumer C)
find_package(Ovoid 0.1 REQUIRED)
add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE Ovoid::ovoid)
if(NOT TARGET Ovoid::ovoid_umat)
  message(FATAL_ERROR "The package lacks the UMAT")
endif()
