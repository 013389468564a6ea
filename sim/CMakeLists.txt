set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)

# Reads a file into a variable, and configures again whenever the file changes.
function(eccsim_read variable file)
  file(READ ${file} text)
  set(${variable} "${text}" PARENT_SCOPE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endfunction()

eccsim_read(model_header dut/model.hpp)
eccsim_read(adapter_source dut/adapter.cpp)
eccsim_read(runtime_header dut/runtime.hpp)
eccsim_read(runtime_source dut/runtime.cpp)
eccsim_read(finder_source dut/finder.cpp)
set(recipe_sources)
foreach(name verilog/ports verilog/strobes verilog/verilation tools/toolchain user_design)
  eccsim_read(text import/${name}.cpp)
  string(APPEND recipe_sources "${text}")
endforeach()
string(SHA256 recipe "${ECCSIM_VERILATOR_FLAGS}${ECCSIM_RUNTIME_DEFINES}${model_header}\
${adapter_source}${runtime_header}${runtime_source}${finder_source}${recipe_sources}")
set(netlist_recipe)
foreach(name free_x large_memories old_reader register_names rtlil synthesis yosys_text)
  eccsim_read(text import/netlist/${name}.cpp)
  string(SHA256 netlist_recipe "${netlist_recipe}${text}")
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${generated}/embedded.cpp @ONLY)

file(GLOB rtl_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/rtl/*.sv)
set(all_rtl)
foreach(file IN LISTS rtl_files)
  eccsim_read(text ${file})
  string(APPEND all_rtl "${text}")
  cmake_path(GET file FILENAME name)
  string(APPEND rtl_table "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
string(MD5 fingerprint "${all_rtl}")
file(CONFIGURE OUTPUT ${generated}/rtl_fingerprint.hpp CONTENT [[
#define ECCSIM_RTL_FINGERPRINT "@fingerprint@"
#define ECCSIM_VERILATOR_VERSION "@ECCSIM_VERILATOR_VERSION@"
]])

get_property(models GLOBAL PROPERTY ECCSIM_MODELS)
list(JOIN models ")\nECCSIM_MODEL(" listed)
file(CONFIGURE OUTPUT ${generated}/models.inc CONTENT "ECCSIM_MODEL(@listed@)\n")
foreach(instance IN LISTS models)
  get_property(recipe GLOBAL PROPERTY ECCSIM_RECIPE_${instance})
  string(APPEND instance_table "{${recipe}},\n")
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/cmake/builtin_rtl.hpp.in ${generated}/builtin_rtl.hpp @ONLY)
list(TRANSFORM models PREPEND model_)

# Code that runs once is "cold", and is not optimized. Each kind has a precompiled header, as GCC takes
# one only if both or neither are optimized.
set(cold_level $<$<CONFIG:Release>:-O0>)
# Under sanitizers the hot header has -O1, and GCC 12 can crash on code that uses it at a higher level.
set(may_raise_level $<CONFIG:Release>)
if(ECCSIM_SANITIZE)
  set(may_raise_level 0)
endif()
foreach(kind cold hot)
  file(CONFIGURE OUTPUT ${generated}/${kind}.cpp CONTENT "")
  add_library(eccsim_${kind} OBJECT ${generated}/${kind}.cpp)
  target_link_libraries(eccsim_${kind} PRIVATE fmt::fmt Threads::Threads)
  target_compile_options(eccsim_${kind} PRIVATE ${${kind}_level})
  eccsim_warnings(eccsim_${kind})
  target_precompile_headers(eccsim_${kind} PRIVATE <algorithm> <array> <chrono> <cmath> <filesystem> <fstream>
                            <functional> <future> <iostream> <list> <map> <memory> <numeric> <optional> <set>
                            <span> <sstream> <string> <unordered_map> <variant> <vector> <fmt/format.h> <fmt/ranges.h>)
endforeach()
function(eccsim_compile_as kind target)
  target_compile_options(${target} PRIVATE ${${kind}_level})
  target_precompile_headers(${target} REUSE_FROM eccsim_${kind})
  eccsim_unity(${target})
endfunction()

# One library for each folder, with the folders and packages that it may use.
function(eccsim_layer folder kind)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/dut/(adapter|finder|runtime)\\.cpp$")
  add_library(eccsim_${folder} STATIC ${sources})
  # Its include path shows just this folder, so an #include against the layers does not compile.
  set(view ${CMAKE_CURRENT_BINARY_DIR}/views/${folder}/sim)
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${view}/${folder} SYMBOLIC)
  target_include_directories(eccsim_${folder} PUBLIC ${view})
  target_include_directories(eccsim_${folder} SYSTEM PRIVATE ${generated})
  target_link_libraries(eccsim_${folder} ${ARGN})
  eccsim_compile_as(${kind} eccsim_${folder})
endfunction()

# Moves some files of a layer, by their globs, into a unit of their own.
function(eccsim_unit folder name kind)
  list(TRANSFORM ARGN REPLACE "(.+)" "${folder}/\\1.cpp")
  file(GLOB wanted ${ARGN})
  get_target_property(all eccsim_${folder} SOURCES)
  set(rest ${all})
  list(REMOVE_ITEM rest ${wanted})
  list(REMOVE_ITEM all ${rest})
  set(unit eccsim_${folder}_${name})
  add_library(${unit} OBJECT ${all})
  set_target_properties(eccsim_${folder} PROPERTIES SOURCES "$<TARGET_OBJECTS:${unit}>;${rest}")
  target_include_directories(${unit} PRIVATE $<TARGET_PROPERTY:eccsim_${folder},INCLUDE_DIRECTORIES>)
  target_link_libraries(${unit} PRIVATE fmt::fmt Threads::Threads)
  eccsim_compile_as(${kind} ${unit})
endfunction()

eccsim_layer(support hot PUBLIC eccsim_reference fmt::fmt Threads::Threads)
target_include_directories(eccsim_support PUBLIC ${PROJECT_BINARY_DIR}/include/eccsim)
target_compile_options(eccsim_support PRIVATE $<$<CONFIG:Release>:-O1>)
eccsim_layer(dut hot PUBLIC eccsim_support PRIVATE ${models})
eccsim_layer(import cold PUBLIC eccsim_dut PRIVATE ${XXHASH_LIBRARY} ${CMAKE_DL_LIBS})
target_sources(eccsim_import PRIVATE ${generated}/embedded.cpp)
set_source_files_properties(${generated}/embedded.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# These read every file of a repository.
eccsim_unit(import reading hot mentions verilog/functions verilog/outline verilog/pieces verilog/tokens vhdl/units)
# For a call that is not inlined, the linker may pick a cold unit's copy of the function.
target_compile_options(eccsim_import_reading PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=early-inlining-insns=40>)
eccsim_layer(analysis hot PUBLIC eccsim_support PRIVATE ${GMPXX_LIBRARY} ${GMP_LIBRARY})
target_compile_options(eccsim_analysis PRIVATE $<${may_raise_level}:-O3>)  # to vectorize the transform
eccsim_layer(result cold PUBLIC eccsim_dut PRIVATE nlohmann_json::nlohmann_json)
eccsim_layer(formats cold PUBLIC eccsim_result)
eccsim_layer(report cold PUBLIC eccsim_analysis eccsim_result PRIVATE nlohmann_json::nlohmann_json pugixml)
eccsim_layer(check cold PUBLIC eccsim_result)
eccsim_unit(check frames hot block_runner common_suites counting driver probe runner schedule scoreboard)
target_compile_options(eccsim_check_frames PRIVATE ${ECCSIM_PIN_FLAGS})
eccsim_layer(prove hot PUBLIC eccsim_check PRIVATE ${CADICAL_LIBRARY} ${ECCSIM_ASMJIT})
# Of the prover, only the bit-sliced loop gains much from the optimizer.
target_compile_options(eccsim_prove PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(prove/errors.cpp prove/interpreter.cpp prove/jit.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<${may_raise_level}:-O2>)
eccsim_layer(upset cold PUBLIC eccsim_prove)
eccsim_unit(upset loops hot receiver samples)
target_compile_options(eccsim_upset_loops PRIVATE $<$<CONFIG:Release>:-O1>)
eccsim_layer(learn cold PUBLIC eccsim_check PRIVATE tomlplusplus::tomlplusplus)
eccsim_layer(cores cold PUBLIC eccsim_analysis eccsim_prove eccsim_learn PRIVATE nlohmann_json::nlohmann_json)
eccsim_unit(cores frames hot block/design block/patterns block/suites golay/* polar/family polar/suites)
math(EXPR half_unit "${ECCSIM_UNIT_SIZE} / 2")
set_target_properties(eccsim_cores_frames PROPERTIES UNITY_BUILD_BATCH_SIZE ${half_unit})
eccsim_layer(app cold PUBLIC eccsim_cores eccsim_formats eccsim_import eccsim_report eccsim_upset)
target_compile_definitions(eccsim_app PRIVATE ECCSIM_VERSION="${PROJECT_VERSION}"
                           ECCSIM_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(eccsim ${commands})
# Of the copies of a template, the linker keeps the first. So optimized ones go ahead.
target_link_libraries(eccsim PRIVATE -Wl,--whole-archive eccsim_reference eccsim_check -Wl,--no-whole-archive)
target_link_libraries(eccsim PRIVATE eccsim_app CLI11::CLI11)
set_target_properties(eccsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_compile_as(cold eccsim)
set_target_properties(eccsim PROPERTIES UNITY_BUILD_BATCH_SIZE 0)  # CLI11 costs more than they all do
if(ECCSIM_PREBUILT)
  add_dependencies(eccsim eccsim_loadable)
endif()
