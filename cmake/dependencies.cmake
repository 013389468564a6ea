find_package(Threads REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(pugixml REQUIRED)
find_library(XXHASH_LIBRARY xxhash REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

find_program(ECCSIM_VERILATOR verilator HINTS $ENV{VERILATOR_ROOT}/bin REQUIRED)
execute_process(COMMAND ${ECCSIM_VERILATOR} --version OUTPUT_VARIABLE banner
                COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "[0-9]+\\.[0-9]+" ECCSIM_VERILATOR_VERSION "${banner}")
if(ECCSIM_VERILATOR_VERSION VERSION_LESS 5.006)
  message(FATAL_ERROR "eccsim needs Verilator 5.006 or later, but found: ${banner}")
endif()
execute_process(COMMAND ${ECCSIM_VERILATOR} --getenv VERILATOR_ROOT
                OUTPUT_VARIABLE ECCSIM_VERILATOR_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/verilator.pin ECCSIM_PINNED_VERILATOR)
