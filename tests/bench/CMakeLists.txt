set(bare SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/bare_loop.cpp)
eccsim_verilate(bare_decoder HOT TOP polar64_crc16_decoder ${bare}
                FILES polar_common_pkg.sv polar64_crc16_decoder.sv)
eccsim_verilate(bare_register TOP one_register ${bare} FILES ../tests/bench/one_register.sv)
eccsim_verilate(bare_stream HOT TOP dvb_rs_decoder SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/bare_stream.cpp
                FILES ../tests/designs/streams/dvb/dvb_rs_decoder.v)
eccsim_verilate(bare_memory HOT TOP tcdm_ecc_ram SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/bare_memory.cpp
                FILES ../tests/designs/memories/banked/design.sv)

add_executable(bench bench.cpp)
target_link_libraries(bench PRIVATE eccsim_app model_bare_decoder model_bare_register model_bare_stream model_bare_memory
                                    benchmark::benchmark)
target_compile_definitions(bench PRIVATE ECCSIM_DESIGNS="${PROJECT_SOURCE_DIR}/tests/designs")
# Beside eccsim, so that it finds the same Yosys and run-time library.
set_target_properties(bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_warnings(bench)
