// A campaign of upsets in words.
#pragma once

#include "report/table.hpp"
#include "result/upsets.hpp"

namespace eccsim {

/// "dec: 150 flip-flops, cycles -3 to 4, ...", or that it has no registers.
std::string module_line(const ModuleUpsets& module);

/// The headings, a row for each register, and their sums.
Table register_table(const ModuleUpsets& module);

/// What did not recover, and why what is not settled is not.
std::vector<std::string> remarks_on(const ModuleUpsets& module);

/// Those three, for a terminal.
std::string module_text(const ModuleUpsets& module, bool colour);

/// As labels and values.
std::vector<std::pair<std::string, std::string>> case_details(const UpsetCase& told);
std::string case_text(const UpsetCase& told, bool colour);

/// That of each unsafe register.
std::string cases_text(const Upsets& upsets, bool colour);

}  // namespace eccsim
