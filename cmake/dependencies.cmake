find_package(Threads REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(pugixml REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_library(CADICAL_LIBRARY cadical REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

# The prover makes machine code only for x86-64, and only with an AsmJit that has the names it knows.
# Otherwise it interprets.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
find_library(ASMJIT_LIBRARY asmjit)
if(ASMJIT_LIBRARY)
  cmake_push_check_state()
  set(CMAKE_REQUIRED_LIBRARIES ${ASMJIT_LIBRARY} rt Threads::Threads)
  check_cxx_source_compiles([[
    #include <asmjit/x86.h>
    #ifndef __x86_64__
    #error
    #endif
    int main() {
      asmjit::JitRuntime runtime;
      asmjit::CodeHolder holder;
      holder.init(runtime.environment());
      return asmjit::x86::Assembler(&holder).newLabel().isValid() ? asmjit::kErrorOk : 1;
    }]] ECCSIM_ASMJIT_WORKS)
  cmake_pop_check_state()
endif()
if(ECCSIM_ASMJIT_WORKS)
  set(ECCSIM_ASMJIT ${ASMJIT_LIBRARY} rt)
else()
  message(STATUS "There is no AsmJit that eccsim can use, so long proofs run on the interpreter.")
endif()

# Chosen afresh at each configuration, unless -DECCSIM_VERILATOR names one. Only `make`, which sets
# INSTALL_PACKAGES, has a missing one installed.
set(environment)
if(ECCSIM_VERILATOR)
  list(APPEND environment VERILATOR=${ECCSIM_VERILATOR})
endif()
if(NOT DEFINED ENV{INSTALL_PACKAGES})
  list(APPEND environment INSTALL_PACKAGES=no)
endif()
execute_process(COMMAND ${CMAKE_COMMAND} -E env ${environment}
                        bash ${CMAKE_CURRENT_LIST_DIR}/verilator.sh ${PROJECT_BINARY_DIR}
                OUTPUT_VARIABLE found RESULT_VARIABLE failed)
if(failed OR NOT found MATCHES "^([^\n]+)\n([^\n]+)\n([^\n]+)\n$")
  message(FATAL_ERROR "There is no Verilator to build with.")
endif()
set(ECCSIM_VERILATOR ${CMAKE_MATCH_1})
set(ECCSIM_VERILATOR_VERSION ${CMAKE_MATCH_2})
set(ECCSIM_VERILATOR_ROOT ${CMAKE_MATCH_3})
message(STATUS "Verilator ${ECCSIM_VERILATOR_VERSION}: ${ECCSIM_VERILATOR}")
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/verilator.pin ECCSIM_PINNED_VERILATOR)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/yosys.pin ECCSIM_PINNED_YOSYS)
