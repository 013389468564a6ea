#include "dut/ranges.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "support/bits.hpp"

namespace eccsim::dut {
namespace {

constexpr std::size_t kCopies = 3;

std::int64_t number_in(const Word& word, const Range& range) {
  const std::uint64_t bits = word.slice(range.lowest, range.width).limb(0);
  const bool is_negative = range.low < 0 && bits >> (range.width - 1) != 0;
  return static_cast<std::int64_t>(is_negative ? bits | ~low_bits(range.width) : bits);
}

void put_number(Word& word, const Range& range, std::int64_t number) {
  word = word.without(Word::ones(range.width) << range.lowest) |
         Word(static_cast<std::uint64_t>(number) & low_bits(range.width)) << range.lowest;
}

// Legal numbers whose XOR is `number`. For a legal one, the last two are equal.
std::array<std::int64_t, kCopies> terms_of(std::int64_t number, const Range& range) {
  const auto nearest = [&](std::int64_t n) { return std::clamp(n, range.low, range.high); };
  std::vector<std::int64_t> likely = {range.low, range.high};
  for (int i = 0; i < range.width; ++i) {
    const std::int64_t power = std::int64_t{1} << i;
    likely.insert(likely.end(), {nearest(power), nearest(power - 1), nearest(-power),
                                 nearest(range.low ^ power), nearest(range.high ^ power)});
  }
  for (const std::int64_t third : likely) {
    for (const std::int64_t second : likely) {
      const std::int64_t first = number ^ second ^ third;
      if (first == nearest(first)) return {first, second, third};
    }
  }
  return {nearest(number), range.low, range.low};
}

// As Model::pin() lays it out.
std::size_t bytes_of(const Port& port) {
  const auto width = static_cast<std::size_t>(port.width);
  return width > 64 ? (width + 31) / 32 * 4 : std::bit_ceil((width + 7) / 8);
}

class Superposition final : public Model {
public:
  Superposition(ModulePtr module, std::size_t data, const Setup& setup)
      : module_(std::move(module)), data_(data) {
    for (const Ports* ports : {&module_->inputs, &module_->outputs}) {
      for (const Port& port : *ports) pins_.emplace_back(port.width / 64 + 1);
    }
    for (std::size_t i = 0; i < kCopies; ++i)
      copies_[i] = module_->make(i == 0 ? setup : Setup{setup.power_up, setup.seed});
  }

  void* pin(std::size_t index) override { return pins_.at(index).data(); }
  void* unknown(std::size_t index) override { return copies_[0]->unknown(index); }
  void count_assertions() override { copies_[0]->count_assertions(); }
  void dump(std::uint64_t time) override { copies_[0]->dump(time); }

  void eval() override {
    const std::size_t inputs = module_->inputs.size();
    for (std::size_t p = inputs; p < pins_.size(); ++p) std::ranges::fill(pins_[p], 0);
    for (std::size_t copy = 0; copy < kCopies; ++copy) {
      Model& model = *copies_[copy];
      for (std::size_t p = 0; p < inputs; ++p)
        std::memcpy(model.pin(p), (p == data_ ? term(copy) : pins_[p]).data(),
                    bytes_of(module_->inputs[p]));
      model.eval();
      for (std::size_t p = inputs; p < pins_.size(); ++p) {
        Limbs own(pins_[p].size());
        std::memcpy(own.data(), model.pin(p), bytes_of(module_->outputs[p - inputs]));
        std::ranges::transform(own, pins_[p], pins_[p].begin(), std::bit_xor());
      }
    }
  }

private:
  using Limbs = std::vector<std::uint64_t>;

  [[nodiscard]] Limbs term(std::size_t copy) const {
    Limbs limbs = pins_[data_];
    Word word;
    for (std::size_t i = 0; i < limbs.size(); ++i) word.set_limb(i, limbs[i]);
    for (const Range& range : module_->ranges) {
      if (range.port == module_->inputs[data_].name)
        put_number(word, range, terms_of(number_in(word, range), range).at(copy));
    }
    for (std::size_t i = 0; i < limbs.size(); ++i) limbs[i] = word.limb(i);
    return limbs;
  }

  ModulePtr module_;
  std::size_t data_;
  std::vector<Limbs> pins_;
  std::array<std::unique_ptr<Model>, kCopies> copies_;
};

}  // namespace

std::vector<Range> ranges_in_word(const Module& module, const Interface& interface) {
  std::vector<Range> ranges;
  int lowest = 0;
  for (const Port& port : interface.inputs) {
    for (Range range : module.ranges) {
      range.lowest += lowest;
      if (range.port == port.name && !interface.feed) ranges.push_back(range);
    }
    lowest += port.width;
  }
  return ranges;
}

Word within_ranges(Word word, const std::vector<Range>& ranges) {
  for (const Range& range : ranges) {
    const std::int64_t count = range.high - range.low + 1;
    put_number(word, range,
               range.low + ((number_in(word, range) - range.low) % count + count) % count);
  }
  return word;
}

ModulePtr extended_linearly(ModulePtr encoder) {
  if (!encoder || encoder->ranges.empty()) return encoder;
  const auto data = std::ranges::max_element(encoder->inputs, {}, &Port::width);
  if (std::ranges::count(encoder->ranges, data->name, &Range::port) == 0) return encoder;
  Module extended = *encoder;
  extended.make = [encoder, index = data - encoder->inputs.begin()](const Setup& setup) {
    return std::make_unique<Superposition>(encoder, index, setup);
  };
  return std::make_shared<const Module>(std::move(extended));
}

}  // namespace eccsim::dut
