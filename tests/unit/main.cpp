// Catch2 v2 has no library with a main function; v3 has, and does not use this file.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
