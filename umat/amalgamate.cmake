# Joins the kernel and one shim into a source that needs no other file.
#
#   cmake -DSOURCES="a.c;b.c" -DINCLUDE_DIRS="..." -DPREAMBLE=file -DOUTPUT=file -P amalgamate.cmake
#
# A "quoted" header takes the place of its first #include, and later ones are dropped. C text is
# full of semicolons, so it is always quoted here, and never treated as a list.
cmake_minimum_required(VERSION 3.18)

function(find_header name beside result)
  foreach(folder IN LISTS beside INCLUDE_DIRS)
    if(EXISTS "${folder}/${name}")
      get_filename_component(path "${folder}/${name}" REALPATH)
      set(${result} "${path}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "\"${name}\" is included in ${beside}, but is in none of ${INCLUDE_DIRS}")
endfunction()

function(append_file path)
  get_property(seen GLOBAL PROPERTY "seen ${path}")
  if(seen)
    return()
  endif()
  set_property(GLOBAL PROPERTY "seen ${path}" TRUE)
  string(REGEX MATCH "[^/]+/[^/]+$" name "${path}")
  get_filename_component(folder "${path}" DIRECTORY)
  file(READ "${path}" text)
  set(text "\n/* ======== ${name} ======== */\n${text}")
  while(text MATCHES "\n#include \"([^\"]+)\"[^\n]*")
    set(directive "${CMAKE_MATCH_0}")
    find_header("${CMAKE_MATCH_1}" "${folder}" header)
    string(FIND "${text}" "${directive}" start)
    string(SUBSTRING "${text}" 0 ${start} before)
    file(APPEND "${OUTPUT}.part" "${before}\n")
    append_file("${header}")
    string(LENGTH "${before}${directive}" end)
    string(SUBSTRING "${text}" ${end} -1 text)
  endwhile()
  file(APPEND "${OUTPUT}.part" "${text}")
endfunction()

file(READ "${PREAMBLE}" preamble)
file(WRITE "${OUTPUT}.part" "${preamble}")
foreach(source IN LISTS SOURCES)
  append_file("${source}")
endforeach()
file(RENAME "${OUTPUT}.part" "${OUTPUT}")
