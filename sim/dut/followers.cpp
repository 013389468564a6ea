#include "dut/followers.hpp"

#include "dut/wrapper.hpp"

namespace eccsim::dut {
namespace {

class Rewired final : public Wrapper {
public:
  Rewired(const Module& module, const std::vector<Follower>& followers, const Setup& setup)
      : Wrapper(module, setup) {
    for (const auto& [port, leader, inverted] : followers)
      wires_.push_back({place_of(leader).at, place_of(port).at, inverted});
  }

  void eval() override {
    for (const auto& [from, to, inverted] : wires_) *to = *from ^ (inverted ? 1 : 0);
    Wrapper::eval();
  }

private:
  struct Wire {
    const std::uint8_t* from;
    std::uint8_t* to;
    bool inverted;
  };

  std::vector<Wire> wires_;
};

}  // namespace

ModulePtr with_followers(ModulePtr module, const std::vector<Follower>& followers) {
  if (followers.empty()) return module;
  Module rewired = *module;
  rewired.make = [module, followers](const Setup& setup) {
    return std::make_unique<Rewired>(*module, followers, setup);
  };
  return std::make_shared<const Module>(std::move(rewired));
}

}  // namespace eccsim::dut
