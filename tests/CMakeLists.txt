find_package(Catch2 REQUIRED)

# Catch2 v2 may come without its compiled main().
if(TARGET Catch2::Catch2WithMain)
  add_library(catch_main ALIAS Catch2::Catch2WithMain)
else()
  add_library(catch_main STATIC unit/main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  target_compile_options(catch_main PRIVATE -O0)
  eccsim_warnings(catch_main)
endif()

eccsim_verilate(faulty_crc
                FILES crc_division_stage.sv crc_divider.sv crc_parallel_encoder.sv
                      ../tests/designs/faulty_crc.sv)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE eccsim_app model_faulty_crc catch_main)
target_compile_options(unit_tests PRIVATE $<$<CONFIG:Release>:-O0>)
# Programs beside eccsim find the same Yosys.
set_target_properties(unit_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_unity(unit_tests)
foreach(source IN LISTS unit_sources)
  cmake_path(GET source STEM name)
  string(REPLACE _test "" name ${name})
  add_test(NAME unit/${name} COMMAND unit_tests --warn NoAssertions "[${name}]")
  set_tests_properties(unit/${name} PROPERTIES FAIL_REGULAR_EXPRESSION "No test")
endforeach()

add_executable(differential differential/grammar.cpp differential/main.cpp)
target_link_libraries(differential PRIVATE eccsim_import eccsim_prove)
target_compile_options(differential PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(differential PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_unity(differential)
add_test(NAME differential/slang COMMAND differential slang 200)
add_test(NAME differential/verilog COMMAND differential verilog 50)
add_test(NAME differential/system_yosys COMMAND differential verilog 50 2)
set_tests_properties(differential/system_yosys PROPERTIES ENVIRONMENT YOSYS=yosys)

add_test(NAME suites COMMAND eccsim check --out ${PROJECT_BINARY_DIR}/eccsim-out)

set(patience 1200)
if(ECCSIM_SANITIZE)
  set(patience 9000)
endif()
file(GLOB scripts CONFIGURE_DEPENDS cli/*_test.sh)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE _test "" name ${name})
  add_test(NAME cli/${name} COMMAND bash ${script})
  set_tests_properties(cli/${name} PROPERTIES TIMEOUT ${patience} ENVIRONMENT
                       "ECCSIM_BUILD=${PROJECT_BINARY_DIR};VERILATOR=${ECCSIM_VERILATOR};ECCSIM_SANITIZE=${ECCSIM_SANITIZE}")
endforeach()
add_test(NAME cli/slow_decoder COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/cli/essential_test.sh
                                      slow_design_passes slow_faults_are_caught)
set_tests_properties(cli/slow_decoder PROPERTIES TIMEOUT ${patience} LABELS slow ENVIRONMENT
                     "ECCSIM_BUILD=${PROJECT_BINARY_DIR};VERILATOR=${ECCSIM_VERILATOR}")
foreach(name block_forms campaign faulty forms install scale setup styles)
  set_tests_properties(cli/${name} PROPERTIES LABELS slow)
endforeach()

# Start the long ones first.
set(cost 100)
foreach(name contract scan campaign finding vhdl block_forms styles forms faulty prove soundness upset crc_rtl docs block sources tb_basic scale)
  set_tests_properties(cli/${name} PROPERTIES COST ${cost})
  math(EXPR cost "${cost} - 1")
endforeach()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
