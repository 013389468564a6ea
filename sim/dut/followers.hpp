// Inputs that are wired to other inputs, as the second clock of a module that has two.
#pragma once

#include "dut/design.hpp"

namespace eccsim::dut {

/// Both ports have one bit.
struct Follower {
  std::string port;
  std::string leader;
  bool inverted = false;
};

/// Whatever is put on a follower, it gets the value of its leader.
ModulePtr with_followers(ModulePtr module, const std::vector<Follower>& followers);

}  // namespace eccsim::dut
