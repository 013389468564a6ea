#include "plan/block/properties.hpp"

#include <future>

#include "support/error.hpp"

namespace eccsim::block {

prove::Property decoder_property(const DesignPtr& design, const CorePtr& decoder, std::string title,
                                 int most_errors) {
  const auto rules = std::make_shared<const contract::Block>(design->contract());
  const auto wrong = [rules](Circuit& circuit, const prove::Wires& wires, int weight) {
    const auto demand =
        rules->demand(contract::Gates{circuit}, {wires.payload, wires.clean, wires.flips, weight});
    return contract::violations(circuit, demand, wires.result);
  };
  // Only `upset` needs this, and it is slow for a long code.
  const std::shared_future<dut::AffineMap> misreading =
      std::async(std::launch::deferred, [rules, name = decoder->module->name] {
        if (const std::string why = rules->reception_obstacle(name); !why.empty())
          throw Error("{}", why);
        return rules->misreading();
      });
  const auto receive = [rules, misreading](Circuit& circuit, const prove::Wires& wires) {
    const auto& [rows, offset] = misreading.get();
    int width = offset.bit_width();
    for (const Word& row : rows) width = std::max(width, row.bit_width());
    Lits all = wires.payload;
    all.insert(all.end(), wires.flips.begin(), wires.flips.end());
    all.insert(all.end(), wires.result.begin(), wires.result.end());
    return prove::Reception{rules->accepts(contract::Gates{circuit}, wires.result),
                            circuit.sum(all, rows, offset, width)};
  };
  return {.core = decoder,
          .instance = decoder->module->name,
          .title = std::move(title),
          .rows = design->code.rows(),
          .offset = design->code.offset(),
          .live = design->live,
          .symbol_bits = design->symbol_bits,
          .most_errors = std::min(most_errors, design->patterns.symbols()),
          .wrong = wrong,
          .receive = receive};
}

prove::Receiver receiver_of(const Design& design, int most_errors) {
  prove::Receiver receiver{design.code, {}, design.symbol_bits, most_errors, true};
  for (const Lane& lane : design.lanes)
    receiver.lanes.push_back({lane.positions, lane.promise.corrects, lane.promise.detects});
  return receiver;
}

}  // namespace eccsim::block
