# Run by CPack on the staged files of the .deb. Debian allows no objects under /usr/share, so they
# move to /usr/lib. Links keep the names that the manual gives.
set(usr "${CPACK_TEMPORARY_DIRECTORY}/usr")
file(GLOB objects RELATIVE "${usr}/share/ovoid/abaqus" "${usr}/share/ovoid/abaqus/*.o")
file(MAKE_DIRECTORY "${usr}/lib/ovoid")
foreach(object IN LISTS objects)
  file(RENAME "${usr}/share/ovoid/abaqus/${object}" "${usr}/lib/ovoid/${object}")
  file(CREATE_LINK "../../../lib/ovoid/${object}" "${usr}/share/ovoid/abaqus/${object}" SYMBOLIC)
endforeach()
