cmake_minimum_required(VERSION 3.21)
project(eccsim VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Verilator co-simulation harness for error-correcting RTL")

option(ECCSIM_HARNESS "Build the eccsim program, and not only the reference" ${PROJECT_IS_TOP_LEVEL})
option(ECCSIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ECCSIM_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})
option(ECCSIM_COVERAGE "Count RTL coverage, into the folder that $ECCSIM_COVERAGE_DIR names" OFF)
set(ECCSIM_UNIT_SIZE 6 CACHE STRING "Source files to compile as one unit; 0 is a whole folder")
set(ECCSIM_SANITIZE "" CACHE STRING "For -fsanitize=, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
add_subdirectory(sim/reference)

if(ECCSIM_HARNESS)
  include(cmake/dependencies.cmake)
  include(cmake/verilation.cmake)
  include(cmake/models.cmake)
  add_subdirectory(sim)
  if(ECCSIM_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/packaging.cmake)
endif()
