// The code has no branches, so every later read of a value is known. When the registers run out,
// the value whose next read is farthest off is spilled (Belady's rule). A value never changes, so
// it is stored at most once, and a register or slot is used again only after the value's last read
// or once the value is safe in memory.
#include "prove/allocate.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace eccsim::prove {
namespace {

constexpr TruthTable kFirst = kOperandTables[0];
constexpr TruthTable kSecond = kOperandTables[1];

// The same function, with two of its operands in each other's place.
void swap_operands(Lut& lut, std::size_t i, std::size_t j) {
  std::swap(lut.operands.at(i), lut.operands.at(j));
  auto tables = kOperandTables;
  std::swap(tables.at(i), tables.at(j));
  TruthTable swapped = 0;
  for (int row = 0; row < 8; ++row) {
    int old_row = 0;
    for (const TruthTable table : tables) old_row = 2 * old_row + (table >> row & 1);
    swapped |= (lut.table >> old_row & 1) << row;
  }
  lut.table = swapped;
}

Instruction::Kind kind_of_gate(TruthTable table) {
  if (table == (kFirst & kSecond)) return Instruction::Kind::and_op;
  if (table == (~kFirst & kSecond)) return Instruction::Kind::and_not;
  if (table == (kFirst | kSecond)) return Instruction::Kind::or_op;
  if (table == (kFirst ^ kSecond)) return Instruction::Kind::xor_op;
  throw std::logic_error("a LUT of two operands is no instruction");
}

class RegisterAllocator {
public:
  RegisterAllocator(const std::vector<Lut>& luts, std::uint32_t registers)
      : luts_(luts), values_(luts.size()), holders_(registers) {
    for (std::uint32_t reader = luts.size(); reader-- > 0;) {
      for (std::size_t i = 0; i < luts[reader].fan_in; ++i)
        values_[luts[reader].operands.at(i)].readers.push_back(reader);
    }
  }

  Allocation run() {
    for (; now_ < luts_.size(); ++now_) {
      const Lut& lut = luts_[now_];
      if (lut.fan_in == 0)
        emit({.kind = Instruction::Kind::input, .to = assign(now_), .input = lut.input});
      if (lut.fan_in == 2) place_gate(lut);
      if (lut.fan_in == 3) place_ternary(lut);
    }
    return std::move(allocation_);
  }

private:
  struct Value {
    std::vector<std::uint32_t> readers;  // still to come, the next one last
    std::optional<std::uint32_t> reg;
    std::optional<std::uint32_t> slot;
  };

  void emit(const Instruction& instruction) { allocation_.instructions.push_back(instruction); }

  [[nodiscard]] bool in_register(std::uint32_t value) const {
    return values_[value].reg.has_value();
  }

  [[nodiscard]] Location location_of(std::uint32_t value) const {
    const Value& held = values_[value];
    return held.reg ? Location{false, *held.reg} : Location{true, held.slot.value()};
  }

  void spill(std::uint32_t value) {
    Value& held = values_[value];
    if (!held.slot) {
      if (free_slots_.empty()) free_slots_.push_back(allocation_.slots++);
      held.slot = free_slots_.back();
      free_slots_.pop_back();
      emit({.to = {true, *held.slot}, .b = location_of(value)});
    }
    held.reg.reset();
  }

  // Until they are retired, the operands of the present LUT are the last to be spilled.
  Location assign(std::uint32_t value) {
    const auto holder = std::ranges::max_element(holders_, {}, [&](const auto& each) {
      return each ? values_[*each].readers.back() : UINT32_MAX;
    });
    if (*holder) spill(**holder);
    return hold(value, holder - holders_.begin());
  }

  Location hold(std::uint32_t value, std::uint32_t reg) {
    holders_[reg] = value;
    values_[value].reg = reg;
    return {false, reg};
  }

  Location load(std::uint32_t value) {
    const Location from = location_of(value);
    if (from.in_memory) emit({.to = assign(value), .b = from});
    return location_of(value);
  }

  // Frees what the present LUT is the last to read. A freed slot may still have to be read by this
  // LUT, so it is not stored to before the next.
  void retire_operands(const Lut& lut) {
    for (std::size_t i = 0; i < lut.fan_in; ++i) {
      Value& operand = values_[lut.operands.at(i)];
      operand.readers.pop_back();
      if (!operand.readers.empty()) continue;
      if (operand.reg) holders_[*operand.reg].reset();
      if (operand.slot) retired_slots_.push_back(*operand.slot);
    }
  }

  void recycle_slots() {
    free_slots_.insert(free_slots_.end(), retired_slots_.begin(), retired_slots_.end());
    retired_slots_.clear();
  }

  void place_gate(Lut lut) {
    const bool commutes = lut.table != (kFirst & ~kSecond) && lut.table != (~kFirst & kSecond);
    if (commutes ? !in_register(lut.operands[0]) : lut.table == (kFirst & ~kSecond))
      swap_operands(lut, 0, 1);
    const Location a = load(lut.operands[0]);
    const Location b = location_of(lut.operands[1]);
    retire_operands(lut);
    emit({.kind = kind_of_gate(lut.table), .to = assign(now_), .a = a, .b = b});
    recycle_slots();
  }

  // The instruction overwrites its first operand. That is free for a register on its last read,
  // and a value in memory needs a load anyway. Any other is copied.
  void place_ternary(Lut lut) {
    const auto is_spent = [&](std::uint32_t value) {
      return in_register(value) && values_[value].readers.size() == 1;
    };
    for (std::size_t i = 1; i < lut.fan_in && !is_spent(lut.operands[0]); ++i) {
      if (is_spent(lut.operands.at(i)) || !in_register(lut.operands.at(i)))
        swap_operands(lut, 0, i);
    }
    if (!in_register(lut.operands[1])) swap_operands(lut, 1, 2);
    const Location a = load(lut.operands[1]);
    const Location b = location_of(lut.operands[2]);
    Location to = location_of(lut.operands[0]);
    if (!is_spent(lut.operands[0])) {
      const Location from = std::exchange(to, assign(now_));
      emit({.to = to, .b = from});
    }
    retire_operands(lut);
    hold(now_, to.number);
    emit({.kind = Instruction::Kind::ternary, .to = to, .a = a, .b = b, .table = lut.table});
    recycle_slots();
  }

  const std::vector<Lut>& luts_;
  std::vector<Value> values_;                          // of each LUT
  std::vector<std::optional<std::uint32_t>> holders_;  // the value in each register
  std::vector<std::uint32_t> free_slots_;
  std::vector<std::uint32_t> retired_slots_;
  std::uint32_t now_ = 0;
  Allocation allocation_;
};

}  // namespace

Allocation allocate_registers(const std::vector<Lut>& luts, std::uint32_t registers) {
  return RegisterAllocator(luts, registers).run();
}

}  // namespace eccsim::prove
