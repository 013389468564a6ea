// `logic any = |syn;` is no wire. It sets the variable once, at time 0, when `syn` is still x.
// Verilator may follow it like a wire, so eccsim takes it out and leaves the variable undriven.
#pragma once

#include "dut/design.hpp"
#include "import/verilog/omissions.hpp"

namespace eccsim::rtl {

/// Stands where such an initialiser was.
inline constexpr std::string_view kInitialiserMark = "/*eccsim_initialiser*/";

/// A module without the initialisers that read a signal, of variables that nothing assigns to.
/// Lines keep their numbers. Each gets a remark, with its offset in `text`.
std::string without_signal_initialisers(std::string_view text, Remarks& remarks);

/// For two builds of a module that differ in the value of those variables: an output at which
/// they differ on some random inputs. Empty if none is found.
std::string output_that_differs(const dut::Module& one, const dut::Module& other);

}  // namespace eccsim::rtl
