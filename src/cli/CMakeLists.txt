add_executable(ovoid_cli
  main.c
  options.c
  help.c
  replay.c
  panels.c
  run.c
  compare.c
  check.c
  probe.c
  table_options.c
  card.c
  convert.c
  shape.c shape_report.c
  fit.c fit_plot.c fit_report.c fit_screen.c material_output.c
)
set_target_properties(ovoid_cli PROPERTIES OUTPUT_NAME ovoid
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(ovoid_cli PRIVATE ovoid_io ovoid_fit ovoid_driver)
ovoid_warnings(ovoid_cli)
install(TARGETS ovoid_cli)
