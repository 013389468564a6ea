// What `prove` and `upset` need of a block code.
#include <future>

#include "plan/block/family.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

prove::Property decoder_property(const DesignPtr& design, const CorePtr& decoder, std::string title,
                                 int most_errors) {
  const auto& rules = design->contract;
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
          .ranges = design->ranges,
          .live = design->live,
          .symbol_bits = design->symbol_bits,
          .most_errors = std::min(most_errors, design->patterns.symbols()),
          .wrong = wrong,
          .receive = receive};
}

// The reference decoder behind the encoder.
prove::Receiver receiver_of(const Design& design, int most_errors) {
  prove::Receiver receiver{design.code, {}, design.symbol_bits, most_errors, true};
  for (std::size_t i = 0; i < design.lanes.size(); ++i)
    receiver.lanes.push_back(
        {design.lanes[i].positions, design.promises[i].corrects, design.promises[i].detects});
  return receiver;
}

}  // namespace

void add_properties(const DesignPtr& design, const CorePtr& encoder, const CorePtr& decoder,
                    const std::string& title, std::optional<int> most_errors, Plan& plan) {
  int promised = 0;
  for (const Promise& promise : design->promises) promised += promise.detects;
  const int flagged = promised;
  promised = std::max(promised, design->runs.longest);
  const int errors = std::min(promised, most_errors.value_or(design->heaviest));
  if (errors < promised && decoder)
    plan.unproved.push_back(fmt::format("patterns of more than {}", counted(errors, "error")));
  plan.properties = [=] {
    std::vector<prove::Property> properties;
    if (encoder) {
      properties.push_back(
          prove::affine_property(encoder, encoder->module->name, title, design->code.data_bits()));
      properties[0].receiver = receiver_of(*design, std::min(errors, flagged));
    }
    if (decoder) properties.push_back(decoder_property(design, decoder, title, errors));
    return properties;
  };
}

}  // namespace eccsim::block
