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
                      ../tests/unit/faulty_crc.sv)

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

find_library(FEC_LIBRARY fec)
add_test(NAME differential/libfec COMMAND against_libfec)
if(FEC_LIBRARY)
  add_executable(against_libfec differential/libfec.cpp)
  target_link_libraries(against_libfec PRIVATE eccsim_support ${FEC_LIBRARY})
  eccsim_warnings(against_libfec)
else()
  set_tests_properties(differential/libfec PROPERTIES DISABLED ON)
endif()

add_executable(constructs constructs/cases.cpp constructs/main.cpp constructs/trial.cpp)
target_link_libraries(constructs PRIVATE eccsim_import)
target_compile_definitions(constructs PRIVATE ECCSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(constructs PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(constructs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_unity(constructs)
add_test(NAME differential/vhdl COMMAND constructs check 24)

# The project's own RTL.
set(out --out ${PROJECT_BINARY_DIR}/eccsim-out)
add_test(NAME polar/smoke COMMAND eccsim check --core polar --suite smoke ${out})
add_test(NAME polar/regression COMMAND eccsim check --core polar ${out})
add_test(NAME polar/proof COMMAND eccsim prove --core polar ${out})
add_test(NAME crc/regression COMMAND eccsim check --core crc ${out})
add_test(NAME golay/regression COMMAND eccsim check --core golay ${out})
set_tests_properties(polar/smoke polar/regression polar/proof PROPERTIES COST 1000)

function(eccsim_script_test name script)
  set(timeout 1200)
  if(ECCSIM_SANITIZE)
    set(timeout 9000)
  endif()
  add_test(NAME ${name} COMMAND bash ${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout} ENVIRONMENT
                       "ECCSIM_BUILD=${PROJECT_BINARY_DIR};VERILATOR=${ECCSIM_VERILATOR};ECCSIM_SANITIZE=${ECCSIM_SANITIZE}")
endfunction()

file(GLOB scripts CONFIGURE_DEPENDS cli/*_test.sh)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE _test "" name ${name})
  eccsim_script_test(cli/${name} ${script})
endforeach()
eccsim_script_test(cli/slow_decoder ${CMAKE_CURRENT_SOURCE_DIR}/cli/essential_test.sh slow_faults_are_caught)

# Each folder of designs/TOPIC is a test, and fails if it has no steps.
file(GLOB designs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} designs/*/*)
foreach(design IN LISTS designs)
  if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${design})
    eccsim_script_test(${design} ${CMAKE_CURRENT_SOURCE_DIR}/cli/case.sh ${CMAKE_CURRENT_SOURCE_DIR}/${design})
    if(NOT design MATCHES "^designs/(polar/(faulty|fsm|plain)|golay/.*|block/hsiao|crc/stream|vhdl/hamming)$")
      set_tests_properties(${design} PROPERTIES LABELS slow)
    endif()
  endif()
endforeach()

foreach(name agreement binding campaign docs finding gate generate hiding install layouts protocols scale scan setup slow_decoder soundness styles tutorial upset vhdl)
  set_tests_properties(cli/${name} PROPERTIES LABELS slow)
endforeach()
set_tests_properties(differential/slang differential/verilog differential/system_yosys differential/vhdl PROPERTIES LABELS slow)

# Start the long ones first.
set(cost 100)
foreach(name differential/vhdl cli/vhdl cli/protocols cli/scan cli/hiding cli/generate cli/gate cli/agreement cli/campaign cli/styles cli/slow_decoder differential/slang cli/upset cli/finding cli/layouts
             designs/polar/faulty cli/grade cli/prove cli/docs cli/readme cli/block cli/sources cli/tutorial cli/setup)
  set_tests_properties(${name} PROPERTIES COST ${cost})
  math(EXPR cost "${cost} - 1")
endforeach()

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
