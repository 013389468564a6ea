# The reference needs only the standard library, so other projects can use it alone.
add_library(eccsim_reference STATIC crc.cpp galois.cpp golay.cpp linear.cpp polar.cpp stream.cpp word.cpp)
add_library(eccsim::reference ALIAS eccsim_reference)
set_target_properties(eccsim_reference PROPERTIES EXPORT_NAME reference POSITION_INDEPENDENT_CODE ON)
target_compile_features(eccsim_reference PUBLIC cxx_std_20)
target_compile_options(eccsim_reference PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
eccsim_warnings(eccsim_reference)

# <eccsim/reference/polar.hpp> works from the source tree as it does once installed.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/eccsim)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/eccsim/reference SYMBOLIC)
target_include_directories(eccsim_reference INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
