// Yosys's own Verilog reader, for a Yosys without slang and for text that slang refuses. It loses
// some x's before any cell exists, so it only gets text on which it is known to be right.
#pragma once

#include "import/netlist/rtlil.hpp"
#include "import/netlist/yosys_text.hpp"

namespace eccsim::rtl {

/// Writes the sources to `folder`, and returns the commands that read them. Throws Error that
/// names a construct that the reader would get wrong.
std::string old_reader_script(const YosysText& text, const Staging& staging,
                              const fs::path& folder);

/// Throws Error if the reader cut the upper bits off an index.
void refuse_cut_indexes(const rtlil::Module& module, const YosysText& text);

}  // namespace eccsim::rtl
