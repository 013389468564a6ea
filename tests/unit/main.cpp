// The main function, for a Catch2 v2 that was installed without Catch2::Catch2WithMain.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
