// A module in plain C++: a function of its inputs, behind a pipeline of any depth.
#pragma once

#include <array>
#include <deque>

#include "dut/design.hpp"
#include "support/rng.hpp"

namespace eccsim {

template <class Item>
void shuffle(std::vector<Item>& items, Rng& rng) {
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[rng.below(i)]);
}

/// From the word of all inputs to that of all outputs.
using Logic = std::function<Word(const Word&)>;

class PipedModel final : public dut::Model {
public:
  PipedModel(dut::Ports inputs, dut::Ports outputs, int latency, Logic logic)
      : inputs_(std::move(inputs)),
        outputs_(std::move(outputs)),
        stages_(latency),
        logic_(std::move(logic)) {}

  void* pin(std::size_t index) override { return pins_.at(index).data(); }

  void eval() override {
    const bool clocked = !stages_.empty();
    Word in;
    for (std::size_t i = inputs_.size(); i-- > 0;) {
      in = in << inputs_[i].width;
      for (std::size_t limb = 0; limb < kLimbs; ++limb) in |= Word(pins_[i][limb]) << 64 * limb;
    }
    const bool clk = clocked && pins_[inputs_.size()][0] != 0;
    if (clk && !clk_) {
      stages_.push_back(logic_(in));
      stages_.pop_front();
    }
    clk_ = clk;
    std::size_t next = inputs_.size() + (clocked ? 1 : 0);
    for (const Word& value : values_of(outputs_, clocked ? stages_.front() : logic_(in))) {
      for (std::size_t limb = 0; limb < kLimbs; ++limb) pins_.at(next)[limb] = value.limb(limb);
      ++next;
    }
  }

private:
  static constexpr std::size_t kLimbs = 3;
  dut::Ports inputs_;
  dut::Ports outputs_;
  std::deque<Word> stages_;
  Logic logic_;
  std::array<std::array<std::uint64_t, kLimbs>, 10> pins_{};
  bool clk_ = false;
};

/// With a latency, it has one more input, named `clock`.
inline dut::ModulePtr toy_module(const std::string& name, const dut::Ports& inputs,
                                 const dut::Ports& outputs, const Logic& logic, int latency = 0,
                                 const std::string& clock = "clk") {
  dut::Module module{name, inputs, outputs, [=](const dut::Setup&) {
                       return std::make_unique<PipedModel>(inputs, outputs, latency, logic);
                     }};
  if (latency > 0) module.inputs.push_back({clock});
  return std::make_shared<dut::Module>(std::move(module));
}

}  // namespace eccsim
