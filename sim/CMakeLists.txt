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
foreach(name ports strobes toolchain user_design verilation)
  eccsim_read(text import/${name}.cpp)
  string(APPEND recipe_sources "${text}")
endforeach()
string(SHA256 recipe "${ECCSIM_VERILATOR_FLAGS}${ECCSIM_RUNTIME_DEFINES}${model_header}\
${adapter_source}${runtime_header}${runtime_source}${finder_source}${recipe_sources}")
set(netlist_recipe)
foreach(name free_x old_reader rtlil synthesis yosys_text)
  eccsim_read(text import/${name}.cpp)
  string(SHA256 netlist_recipe "${netlist_recipe}${text}")
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.hpp.in ${generated}/embedded.hpp @ONLY)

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

# One library for each folder, with the folders and packages that it may use.
function(eccsim_layer folder)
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
  eccsim_unity(eccsim_${folder})
endfunction()

eccsim_layer(support PUBLIC eccsim_reference fmt::fmt Threads::Threads)
target_include_directories(eccsim_support PUBLIC ${PROJECT_BINARY_DIR}/include/eccsim)
eccsim_layer(dut PUBLIC eccsim_support PRIVATE ${models})
eccsim_layer(import PUBLIC eccsim_dut PRIVATE ${XXHASH_LIBRARY} ${CMAKE_DL_LIBS})
# Those that read every file of a repository are optimized.
set_target_properties(eccsim_import PROPERTIES UNITY_BUILD_MODE GROUP)
file(GLOB sources import/*.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP building)
set_source_files_properties(import/functions.cpp import/mentions.cpp import/outline.cpp import/pieces.cpp
                            import/tokens.cpp PROPERTIES UNITY_GROUP reading)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/eccsim_import.dir/Unity/unity_reading_cxx.cxx
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
eccsim_layer(analysis PUBLIC eccsim_support PRIVATE ${GMPXX_LIBRARY} ${GMP_LIBRARY})
target_compile_options(eccsim_analysis PRIVATE $<$<CONFIG:Release>:-O3>)  # to vectorize the transform
eccsim_layer(result PUBLIC eccsim_dut PRIVATE nlohmann_json::nlohmann_json)
eccsim_layer(formats PUBLIC eccsim_result)
eccsim_layer(report PUBLIC eccsim_analysis eccsim_result PRIVATE nlohmann_json::nlohmann_json pugixml)
eccsim_layer(check PUBLIC eccsim_result)
target_compile_options(eccsim_check PRIVATE ${ECCSIM_PIN_FLAGS})
eccsim_layer(prove PUBLIC eccsim_check PRIVATE ${CADICAL_LIBRARY} ${ECCSIM_ASMJIT})
eccsim_layer(learn PUBLIC eccsim_check PRIVATE tomlplusplus::tomlplusplus)
eccsim_layer(cores PUBLIC eccsim_analysis eccsim_prove eccsim_learn PRIVATE nlohmann_json::nlohmann_json)
eccsim_layer(app PUBLIC eccsim_cores eccsim_formats eccsim_import eccsim_report)

# Each family is a few units, so that an edit rebuilds little. Only the code that every frame runs
# through is optimized.
set_target_properties(eccsim_cores PROPERTIES UNITY_BUILD_MODE GROUP)
function(eccsim_cores_unit name level)
  list(TRANSFORM ARGN REPLACE "(.+)" "cores/\\1.cpp")
  file(GLOB sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/eccsim_cores.dir/Unity/unity_${name}_cxx.cxx
                              PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:${level}>)
endfunction()
eccsim_cores_unit(block -O0 block/*)
eccsim_cores_unit(block_frames -O2 block/design block/patterns block/suites)
eccsim_cores_unit(crc -O0 crc/*)
eccsim_cores_unit(polar -O0 candidate family polar/*)
eccsim_cores_unit(polar_frames -O2 polar/family polar/suites)
eccsim_cores_unit(golay -O2 golay/*)
eccsim_cores_unit(cards -O0 */card)
# Of the prover, only the bit-sliced loop gains much from the optimizer.
target_compile_options(eccsim_prove PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(prove/errors.cpp prove/interpreter.cpp prove/jit.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
target_compile_definitions(eccsim_app PRIVATE ECCSIM_VERSION="${PROJECT_VERSION}"
                           ECCSIM_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp)
add_executable(eccsim ${commands})
# Of the copies of a template, the linker keeps the first. So optimized ones go ahead.
target_link_libraries(eccsim PRIVATE -Wl,--whole-archive eccsim_reference eccsim_check -Wl,--no-whole-archive)
target_link_libraries(eccsim PRIVATE eccsim_app CLI11::CLI11)
set_target_properties(eccsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
eccsim_unity(eccsim)
if(ECCSIM_PREBUILT)
  add_dependencies(eccsim eccsim_loadable)
endif()

# No frame passes through these, and they are the slowest to optimize.
foreach(target eccsim eccsim_app eccsim_formats eccsim_import eccsim_learn eccsim_report eccsim_result)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O0>)
endforeach()

# They share a precompiled header too. GCC takes one only at the level that it was made with.
target_precompile_headers(eccsim_result PRIVATE <algorithm> <array> <chrono> <filesystem> <functional> <future>
                          <iostream> <map> <memory> <optional> <set> <span> <string> <vector>
                          <fmt/format.h> <fmt/ranges.h>)
foreach(target eccsim eccsim_app eccsim_formats eccsim_import eccsim_learn eccsim_report)
  target_precompile_headers(${target} REUSE_FROM eccsim_result)
endforeach()
