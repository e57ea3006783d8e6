# An ordinary build only compiles these. run.sh sets OVOID_FUZZ, with clang and its coverage flags.
add_library(fuzz_support OBJECT fuzz.c)
target_link_libraries(fuzz_support PUBLIC test_support ovoid_io)

foreach(target table yaml deck adopt props)
  if(OVOID_FUZZ)
    add_executable(fuzz_${target} fuzz_${target}.c)
    target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer LINKER:--wrap=open,--wrap=stat)
  else()
    add_library(fuzz_${target} OBJECT fuzz_${target}.c)
  endif()
  target_link_libraries(fuzz_${target} PRIVATE fuzz_support)
endforeach()
