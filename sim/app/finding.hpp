// Discovery for the families, and what the user is told when it gives nothing to try.
#pragma once

#include "app/given.hpp"

namespace eccsim {

std::vector<Search> searches_of(const std::vector<const Family*>& meant);

/// The flags that choose its modules.
Flags flags_of(const Found& design);

/// For a command that takes one design. Throws Error if there is none, or several.
Discovery find_one(rtl::UserDesign& design, const std::vector<const Family*>& meant,
                   const learn::Binding& given);

/// One run of a sweep.
struct Variant {
  std::string label;
  TargetOptions target;
};

/// For --all: each design, at each set of parameters. `parameters` are those of -G.
std::vector<Variant> each_design(const TargetOptions& options,
                                 const std::vector<std::string>& parameters);

/// Adds to a run what else the sources have than the one design that it took.
void name_the_others(const dut::Sources& sources, const Discovery& found, RunResult& run);

/// How that names a design among what is unchecked.
std::string left_to_scan(const std::string& modules);

/// "found no ...", and then listing_of().
std::string none_found(const std::vector<const Family*>& meant, rtl::UserDesign& design);

/// A line for each of the first few modules, each after a line feed.
std::string listing_of(rtl::UserDesign& design);

}  // namespace eccsim
