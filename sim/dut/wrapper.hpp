// A model that passes every call on to another, for subclasses that add something around it.
#pragma once

#include <algorithm>
#include <bit>

#include "dut/design.hpp"

namespace eccsim::dut {

class Wrapper : public Model {
public:
  void* pin(std::size_t index) override { return model_->pin(index); }
  void* unknown(std::size_t index) override { return model_->unknown(index); }
  std::vector<Array> arrays() override { return model_->arrays(); }
  void eval() override { model_->eval(); }
  void settled() override { model_->settled(); }
  void count_assertions() override { model_->count_assertions(); }
  void count_coverage() override { model_->count_coverage(); }
  void dump(std::uint64_t time) override { model_->dump(time); }

protected:
  struct Place {
    std::uint8_t* at = nullptr;
    int width = 0;
    std::size_t bytes = 0;
  };

  /// `module` must outlive it.
  Wrapper(const Module& module, const Setup& setup) : module_(module), model_(module.make(setup)) {}

  /// Null if there is no such port.
  Place place_of(const std::string& name) {
    std::size_t index = 0;
    for (const Ports* ports : {&module_.inputs, &module_.outputs}) {
      for (const auto& [port, width] : *ports) {
        const auto bytes = static_cast<std::size_t>(width + 7) / 8;
        if (port == name)
          return {static_cast<std::uint8_t*>(pin(index)), width,
                  width > 64 ? (bytes + 3) / 4 * 4 : std::bit_ceil(bytes)};
        ++index;
      }
    }
    return {};
  }

private:
  const Module& module_;
  std::unique_ptr<Model> model_;
};

}  // namespace eccsim::dut
