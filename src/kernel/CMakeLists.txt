add_library(ovoid INTERFACE)
target_include_directories(ovoid INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(ovoid INTERFACE m)
