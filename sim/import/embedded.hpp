// What the program needs to build a user's RTL, so that it depends on no installed file. The build
// fills these in from cmake/embedded.cpp.in.
#pragma once

namespace eccsim::embedded {

extern const char* const kVerilatorFlags;
extern const char* const kRuntimeDefines;
extern const char* const kModelHeader;
extern const char* const kAdapterSource;
extern const char* const kRuntimeHeader;
extern const char* const kRuntimeSource;
extern const char* const kFinderSource;

/// A hash of all the above, and of the code that runs the tools.
extern const char* const kRecipe;

/// A hash of the code that makes netlists.
extern const char* const kNetlistRecipe;

extern const char* const kVhdlConstructs;
extern const char* const kVhdlCorrections;

extern const char* const kBuiltWithVerilator;
extern const char* const kPinnedVerilator;  ///< On PyPI.
extern const char* const kPinnedYosys;

}  // namespace eccsim::embedded
