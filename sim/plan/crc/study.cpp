#include "plan/crc/study.hpp"

#include "learn/crc/catalogue.hpp"
#include "plan/crc/calculator.hpp"
#include "plan/crc/card.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

int number_of(const PlanOptions& options, const std::string& flag, int otherwise) {
  return options.flags.contains(flag) ? std::stoi(options.flag(flag)) : otherwise;
}

}  // namespace

analysis::Analysis study_model(const Model& model, const PlanOptions& options) {
  constexpr int kEthernetFrameBits = 12'112;
  if (options.flags.contains("--poly") || options.flags.contains("--width"))
    throw Error("--poly and --width do not go with --model or a CRC module");
  return analysis::analyze_crc(fmt::format("1{:0{}b}", model.poly, model.width),
                               number_of(options, "--length", kEthernetFrameBits));
}

Plan catalogue_plan(const PlanOptions& options) {
  const Named& named = model_named(options.flag("--model"));
  Plan plan;
  plan.title = named.name;
  plan.study = [&named, options] { return study_model(named.model, options); };
  return plan;
}

void study_generator(const PlanOptions& options, Plan& plan) {
  Pair& pair = plan.pair.value();
  const std::string poly = options.flag("--poly");
  const int width = number_of(options, "--width", 0);
  if (poly.empty() ? width > 0 : !options.flags.contains("--length"))
    throw Error("give the generator with --poly, and the message's bits with --length");
  std::string generator = fmt::format(
      "1{:0{}b}", (pair.encoder->operand >> pair.data_bits).narrow(), pair.length - pair.data_bits);
  if (!poly.empty())
    generator =
        width > 0 ? fmt::format("1{:0{}b}", parse_hex(poly, width), width) : parse_generator(poly);
  const int data_bits = number_of(options, "--length", pair.data_bits);
  plan.title = "CRC with the generator " + generator;
  plan.study = [=] { return analysis::analyze_crc(generator, data_bits); };
  pair.rtl_has_code =
      data_bits == pair.data_bits && data_bits + std::ssize(generator) - 1 == pair.length;
  if (!pair.rtl_has_code) return;
  for (CorePtr* core : {&pair.encoder, &pair.decoder}) {
    auto changed = std::make_shared<Core>(**core);
    changed->operand = Word(std::stoull(generator.substr(1), nullptr, 2))
                       << changed->interface.inputs[0].width;
    *core = changed;
  }
}

std::string catalogue_text() {
  std::string text = "CRC models, for --model:\n";
  for (const auto& [name, model, check, aliases] : catalogue()) {
    text += fmt::format("  {:<17} {} check={}{}{}\n", name, Summary{model}.parameters(),
                        hex(check, model.width), *aliases == '\0' ? "" : "  also ", aliases);
  }
  return text;
}

}  // namespace eccsim::crc
