if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # -O3 builds for longer and simulates no faster.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

find_program(ECCSIM_CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND ECCSIM_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Without these two settings, ccache passes over whatever has a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${ECCSIM_CCACHE})
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # or make builds the libraries one after another

if(ECCSIM_SANITIZE)
  add_compile_options(-fsanitize=${ECCSIM_SANITIZE} -fno-sanitize-recover=all -g1 -O1
                      -D_GLIBCXX_ASSERTIONS)
  # Instrumented code makes GCC take an empty std::optional for uninitialised.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_link_options(-fsanitize=${ECCSIM_SANITIZE})
endif()

# Pins are stored a byte at a time. Reading two of them in one load stalls on those stores.
set(ECCSIM_PIN_FLAGS -fno-tree-slp-vectorize $<$<CXX_COMPILER_ID:GNU>:-fno-store-merging>)

function(eccsim_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         $<$<BOOL:${ECCSIM_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC 12 sees overlaps in std::string's operator+ that are not there (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Compiles a few sources as one unit. The libraries' templates cost far more than our code does, so
# larger units make a clean build quicker, and a rebuild after an edit slower.
function(eccsim_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${ECCSIM_UNIT_SIZE})
  eccsim_warnings(${target})
  # GCC otherwise spends a sixth of its time collecting garbage.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)
endfunction()
