#include "import/netlist/spread_x.hpp"

#include <utility>

namespace eccsim::rtl {
namespace {

using Net = dut::Netlist::Net;
using Gate = dut::Netlist::Gate;
using Flag = std::optional<Net>;  // none where the net is never x

constexpr std::uint8_t kAndTable = 0b1000;
constexpr std::uint8_t kOrTable = 0b1110;
constexpr std::uint8_t kXorTable = 0b0110;

class Spreader {
public:
  explicit Spreader(dut::Netlist& netlist) : netlist_(netlist), flags_(netlist.nets) {}

  void run() {
    for (const auto& [net, cause] : std::map(netlist_.unknowns)) {
      flags_[net] = netlist_.nets++;
      netlist_.unknowns[*flags_[net]] = cause;
    }
    for (Gate gate : std::exchange(netlist_.gates, {})) {
      flags_[gate.output] = flag_of(gate);
      if (gate.table == 0) gate.count = 0;
      netlist_.gates.push_back(gate);
    }
    for (auto& [name, nets] : netlist_.outputs) {
      for (Net& net : nets) invert_if_x(net);
    }
    for (auto& flop : netlist_.registers) invert_if_x(flop.d);
  }

private:
  Net add(Gate gate) {
    gate.output = netlist_.nets++;
    netlist_.gates.push_back(gate);
    return gate.output;
  }

  Net add(std::uint8_t table, Net a, Net b) { return add({0, 2, {a, b}, table}); }

  Flag any_of(Flag a, Flag b) {
    if (a && b) return add(kOrTable, *a, *b);
    return a ? a : b;
  }

  void invert_if_x(Net& net) {
    if (flags_[net]) net = add(kXorTable, net, *flags_[net]);
  }

  // Input i is x, and the others let it through.
  Flag passes(Gate gate, int i) {
    const Flag flag = flags_[gate.inputs.at(i)];
    if (!flag || gate.table == 0 || gate.table == kXorTable || gate.count == 1) return flag;
    const unsigned table = std::exchange(gate.table, 0);
    for (unsigned row = 0; row < 1U << gate.count; ++row) {
      const unsigned differs = (table >> row) ^ (table >> (row ^ (1U << i)));
      gate.table |= (differs & (row >> i) & 1) << row;
    }
    gate.inputs.at(i) = *flag;
    return add(gate);
  }

  Flag flag_of(const Gate& gate) {
    Flag flag;
    for (int i = 0; i < gate.count; ++i) flag = any_of(flag, passes(gate, i));
    if (!flag) return flag;
    // An x does not hold back another: on the other side of an AND, or at a select, which is last.
    const Flag last = flags_[gate.inputs.at(gate.count - 1)];
    for (int i = 0; last && i + 1 < gate.count; ++i) {
      if (const Flag other = flags_[gate.inputs.at(i)])
        flag = any_of(flag, add(kAndTable, *last, *other));
    }
    return flag;
  }

  dut::Netlist& netlist_;
  std::vector<Flag> flags_;
};

}  // namespace

void spread_x(dut::Netlist& netlist) { Spreader(netlist).run(); }

}  // namespace eccsim::rtl
