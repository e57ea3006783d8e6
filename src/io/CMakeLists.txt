pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
find_package(Iconv REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)

add_library(ovoid_io STATIC
  buffer.c files.c number.c output.c source.c text.c words.c
  column_units.c columns.c layout.c path.c points.c records.c table.c titles.c
  material.c material_write.c material_yaml.c yaml_document.c
  card.c deck.c deck_builtin.c deck_keywords.c deck_lines.c deck_material.c deck_option.c
  plot.c plot_script.c plot_series.c
)
target_include_directories(ovoid_io PRIVATE ${CSV_INCLUDE_DIR})
target_link_libraries(ovoid_io PUBLIC ovoid_fit PRIVATE PkgConfig::YAML Iconv::Iconv ${CSV_LIBRARY})
ovoid_warnings(ovoid_io)
