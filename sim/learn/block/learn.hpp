// From two built modules to a Design.
#pragma once

#include "learn/block/design.hpp"
#include "learn/learner.hpp"

namespace eccsim::block {

/// One of them may be null.
struct Modules {
  dut::ModulePtr encoder;
  dut::ModulePtr decoder;
};

using Learned = learn::Result<learn::Tried<Design>>;

/// What is not known of the modules beforehand.
struct Unknown {
  bool purpose = false;  ///< They may be other logic than a code.
  bool jobs = false;     ///< A module that is given both jobs may have just one.
};

/// Throws as Learner::search() does.
Learned learn_design(const Modules& modules, const learn::Binding& given, Unknown unknown = {});

/// Whether it broke a rule while it was being learned.
inline bool fails(const learn::Tried<Design>& tried) {
  return tried.fitness.shortfall > 0 || tried.design.has_finding();
}

/// For a design that failed, in learning or in `run`: the values of inputs that we tied with which
/// it keeps the same promise, as advice. Empty if there are none.
std::string cure_by_ties(const learn::Tried<Design>& tried, const learn::Binding& given,
                         const RunResult& run);

/// `given`, with a table for each of `sides` in which the user is to replace the guesses.
learn::Binding draft_of(learn::Binding given, const std::vector<learn::PortMap>& sides);

}  // namespace eccsim::block
