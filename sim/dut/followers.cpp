#include "dut/followers.hpp"

#include <algorithm>

namespace eccsim::dut {
namespace {

class Rewired final : public Model {
public:
  Rewired(const Module& module, const std::vector<Follower>& followers, const Setup& setup)
      : model_(module.make(setup)) {
    const auto pin_of = [&](const std::string& name) {
      return static_cast<std::uint8_t*>(
          model_->pin(std::ranges::find(module.inputs, name, &Port::name) - module.inputs.begin()));
    };
    for (const auto& [port, leader, inverted] : followers)
      wires_.push_back({pin_of(leader), pin_of(port), inverted});
  }

  void* pin(std::size_t index) override { return model_->pin(index); }
  void* unknown(std::size_t index) override { return model_->unknown(index); }
  void settled() override { model_->settled(); }
  void count_assertions() override { model_->count_assertions(); }
  void count_coverage() override { model_->count_coverage(); }
  void dump(std::uint64_t time) override { model_->dump(time); }

  void eval() override {
    for (const auto& [from, to, inverted] : wires_) *to = *from ^ (inverted ? 1 : 0);
    model_->eval();
  }

private:
  struct Wire {
    const std::uint8_t* from;
    std::uint8_t* to;
    bool inverted;
  };

  std::unique_ptr<Model> model_;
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
