# Builds each RTL instance, with the adapter, as one translation unit. That is several times quicker
# than CMake's verilate(), and lets the compiler inline the model into the adapter.

# Users' RTL is built with these too: sim/CMakeLists.txt hands them to the program.
set(ECCSIM_VERILATOR_FLAGS --cc --trace --no-timing --assert --x-assign unique --x-initial unique -O3)
set(ECCSIM_RUNTIME_DEFINES VL_USER_FINISH VL_USER_STOP VL_USER_FATAL VM_TRACE=1 VM_TRACE_VCD=1)

set(verilator_include ${ECCSIM_VERILATOR_ROOT}/include)
set(verilator_sources ${verilator_include}/verilated.cpp ${verilator_include}/verilated_vcd_c.cpp
                      ${verilator_include}/verilated_threads.cpp)
if(ECCSIM_COVERAGE)
  # Splitting blocks parts the counters in a function from the values that they test.
  set(coverage_flags --coverage-line --coverage-toggle -fno-split)
  list(APPEND verilator_sources ${verilator_include}/verilated_cov.cpp)
  add_compile_definitions(VM_COVERAGE=1)
endif()
add_library(eccsim_verilated STATIC ${verilator_sources})
target_compile_options(eccsim_verilated PRIVATE -w)
target_compile_options(eccsim_verilated INTERFACE -fno-finite-loops)  # or a hang may be optimized away
target_compile_options(eccsim_verilated INTERFACE ${ECCSIM_PIN_FLAGS})
if(ECCSIM_SANITIZE MATCHES undefined)
  # Verilator's tracer stores 64-bit values at 32-bit boundaries, on purpose.
  target_compile_options(eccsim_verilated PUBLIC -fno-sanitize=alignment)
endif()
target_compile_definitions(eccsim_verilated PUBLIC ${ECCSIM_RUNTIME_DEFINES})
target_include_directories(eccsim_verilated SYSTEM PUBLIC ${verilator_include} ${verilator_include}/vltstd)

# Users' designs link the same library, so that a first check need not compile it again. The
# program takes it only for a Verilator with the very headers in headers.txt.
if(NOT ECCSIM_COVERAGE AND NOT ECCSIM_SANITIZE)
  set(ECCSIM_PREBUILT ${PROJECT_BINARY_DIR}/lib/eccsim)
  add_library(eccsim_loadable STATIC ${PROJECT_SOURCE_DIR}/sim/dut/runtime.cpp
              ${PROJECT_SOURCE_DIR}/sim/dut/finder.cpp ${verilator_include}/verilated_dpi.cpp)
  target_link_libraries(eccsim_loadable PRIVATE eccsim_verilated)
  target_compile_options(eccsim_loadable PRIVATE -w -O1)
  set_target_properties(eccsim_loadable PROPERTIES UNITY_BUILD ON)
  set_target_properties(eccsim_verilated eccsim_loadable PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden ARCHIVE_OUTPUT_DIRECTORY ${ECCSIM_PREBUILT})
  file(GLOB headers ${verilator_include}/verilated*.h)
  file(MAKE_DIRECTORY ${ECCSIM_PREBUILT})
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${headers} OUTPUT_FILE ${ECCSIM_PREBUILT}/headers.txt)
endif()

add_library(eccsim_runtime STATIC ${PROJECT_SOURCE_DIR}/sim/dut/runtime.cpp)
target_link_libraries(eccsim_runtime PUBLIC eccsim_verilated Threads::Threads)
target_precompile_headers(eccsim_runtime PRIVATE ${PROJECT_SOURCE_DIR}/sim/dut/runtime.hpp)
eccsim_warnings(eccsim_runtime)
set(model_level $<$<BOOL:${ECCSIM_SLOW_MODELS}>:-O0>)
target_compile_options(eccsim_runtime PRIVATE ${model_level})

# eccsim_verilate(<instance> FILES <file>...
#                 [HOT] [TOP <module>] [PARAMETERS <name=value>...]
#                 [SOURCE <file in place of the adapter>])
# Makes the library model_<instance>, which defines eccsim_model_<instance>. Files are under rtl/.
# HOT spends compile time on a model that runs most of the frames.
function(eccsim_verilate instance)
  cmake_parse_arguments(PARSE_ARGV 1 arg "HOT" "TOP;SOURCE" "FILES;PARAMETERS")
  if(NOT arg_TOP)
    set(arg_TOP ${instance})
  endif()
  if(NOT arg_SOURCE)
    set(arg_SOURCE ${PROJECT_SOURCE_DIR}/sim/dut/adapter.cpp)
  endif()
  set(folder ${PROJECT_BINARY_DIR}/models/${instance})
  list(TRANSFORM arg_PARAMETERS PREPEND -G)
  string(REPLACE ";" " " recipe "\"${instance}\", \"${arg_TOP}\", \"${arg_FILES}\", \"${arg_PARAMETERS}\"")
  set_property(GLOBAL PROPERTY ECCSIM_RECIPE_${instance} "${recipe}")  # for `prove`
  list(TRANSFORM arg_FILES PREPEND ${PROJECT_SOURCE_DIR}/rtl/)
  set(flags ${ECCSIM_VERILATOR_FLAGS} ${coverage_flags} ${arg_PARAMETERS}
            --top-module ${arg_TOP} --prefix V${instance})
  set(names "#define ECCSIM_CLASS V${instance}\n#define ECCSIM_BLUEPRINT eccsim_model_${instance}\n")
  set(verilator ${ECCSIM_VERILATOR})
  configure_file(${PROJECT_SOURCE_DIR}/cmake/verilate_one.cmake.in ${folder}/verilate.cmake @ONLY)
  add_custom_command(OUTPUT ${folder}/binding.hpp
                     COMMAND ${CMAKE_COMMAND} -P ${folder}/verilate.cmake
                     DEPENDS ${arg_FILES} ${folder}/verilate.cmake
                     COMMENT "Verilating ${instance}" VERBATIM)

  add_library(model_${instance} STATIC ${arg_SOURCE} ${folder}/binding.hpp)
  target_include_directories(model_${instance} SYSTEM PRIVATE ${folder})
  target_link_libraries(model_${instance} PUBLIC eccsim_runtime)
  target_precompile_headers(model_${instance} REUSE_FROM eccsim_runtime)
  target_compile_options(model_${instance} PRIVATE ${model_level})
  if(arg_HOT)
    target_compile_options(model_${instance} PRIVATE -DECCSIM_HOT)
  endif()
  add_dependencies(model_${instance} eccsim_runtime)
  eccsim_warnings(model_${instance})
endfunction()

# As eccsim_verilate(), and the program finds the instance by its name.
function(eccsim_model instance)
  eccsim_verilate(${instance} ${ARGN})
  set_property(GLOBAL APPEND PROPERTY ECCSIM_MODELS ${instance})
endfunction()
