#include "app/analyze.hpp"

#include <iostream>

#include "app/crc.hpp"
#include "app/words.hpp"
#include "cores/crc/catalogue.hpp"
#include "report/html.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr int kEthernetFrameBits = 12'112;

// Also points `plan` at this generator, or at no RTL if none has its size.
void analyze_generator(const AnalyzeOptions& options, Plan& plan, AnalysisReport& report) {
  if (options.poly.empty() ? options.width.has_value() : !options.length) {
    throw Error("give the generator with --poly, and the message's bits with --length");
  }
  std::string generator = fmt::format(
      "1{:0{}b}", (plan.encoder->operand >> plan.data_bits).narrow(), plan.length - plan.data_bits);
  if (options.width) {
    generator = fmt::format("1{:0{}b}", parse_hex(options.poly, *options.width), *options.width);
  } else if (!options.poly.empty()) {
    generator = parse_generator(options.poly);
  }
  const int data_bits = options.length.value_or(plan.data_bits);
  report.exact = analysis::analyze_crc(generator, data_bits);
  report.title = fmt::format("CRC with the generator {}", generator);
  plan.rtl_has_code = data_bits == plan.data_bits && report.exact.length == plan.length;
  if (!plan.rtl_has_code) return;
  for (CorePtr* core : {&plan.encoder, &plan.decoder}) {
    auto changed = std::make_shared<Core>(**core);
    changed->operand = Word(std::stoull(generator.substr(1), nullptr, 2))
                       << changed->interface.inputs[0].width;
    *core = changed;
  }
}

// A CRC by its name, or as a user's module has it.
void analyze_model(const AnalyzeOptions& options, AnalysisReport& report) {
  if (!options.poly.empty() || options.width)
    throw Error("--poly and --width do not go with --model or a CRC module");
  CrcCard card;
  report.tools = tool_versions();
  if (options.target.user_rtl()) {
    Target target(options.target);
    check_outputs(std::array{options.json, options.html, options.target.save_binding},
                  target.inputs());
    target.build(std::cerr);
    const Plan plan = target.plan(target.family());
    if (!plan.crc_model)
      throw Error("the design's CRC could not be learned: {}", target.reworded(plan.no_reference));
    for (const Part& part : plan.suites.at(0).parts) {
      if (part.finding->cause) throw Error("{}", part.finding->message);
    }
    card = *plan.crc_model;
    report.tools = target.tools();
  } else {
    check_outputs(std::array{options.json, options.html}, {});
    const crc::Named& named = crc::model_named(options.target.model);
    card = {.module = {}, .name = named.name, .width = named.model.width, .poly = named.model.poly};
  }
  report.family = "crc";
  report.title = card.title();
  report.exact = analysis::analyze_crc(fmt::format("1{:0{}b}", card.poly, card.width),
                                       options.length.value_or(kEthernetFrameBits));
}

bool rtl_is_fooled(const Plan& plan, const AnalysisReport& report) {
  std::vector<Frame> frames = {
      {.input = (plan.codeword_of(report.payload) ^ report.exact.fooling->flips) |
                plan.decoder->operand}};
  find_flips(plan, frames);
  const PartResult result = run_words(plan.decoder, frames);
  return result.tally.failures == 0 && result.outputs.size() == 1 &&
         plan.decoder->reading(frames[0].input, result.outputs[0].word).accepted;
}

void analyze_pair(const AnalyzeOptions& options, AnalysisReport& report) {
  Target target(options.target);
  check_outputs(std::array{options.json, options.html, options.target.save_binding},
                target.inputs());
  Plan plan = target.ready_plan();
  report.family = target.family().name;
  report.title = plan.title;
  report.tools = target.tools();
  report.code = plan.code;
  report.block_code = plan.block_code;
  if (plan.encoder->operand.any()) {
    analyze_generator(options, plan, report);
  } else if (!options.poly.empty() || options.width || options.length) {
    throw Error("--poly, --width and --length go with --core crc");
  } else {
    report.exact = analyze_plan(plan);
  }
  if (!plan.radius) report.notes.push_back(plan.no_radius);

  report.payload = 0xABCDEF & low_bits(report.exact.data_bits);
  if (report.exact.fooling && plan.decoder->module && plan.rtl_has_code)
    report.confirmed = rtl_is_fooled(plan, report);
  if (plan.block_code && plan.radius) {
    report.notes.emplace_back(
        "The counts are those of a decoder that rejects every word it cannot correct. Past its "
        "promise, yours may let more through; `channel` measures that.");
  }
}

}  // namespace

analysis::Analysis analyze_plan(const Plan& plan) {
  const Word offset = plan.codeword_of({});
  std::vector<Word> rows;
  rows.reserve(plan.data_bits);
  for (int i = 0; i < plan.data_bits; ++i) rows.push_back(plan.codeword_of(Word::unit(i)) ^ offset);
  return analysis::analyze_linear({std::move(rows), plan.length, offset}, plan.radius,
                                  plan.block_code ? plan.block_code->padding : Word());
}

int run_analyze(const AnalyzeOptions& options) {
  AnalysisReport report;
  report.design = options.target.name();
  report.p = options.p;
  const TargetOptions& target = options.target;
  const bool of_crc = target.core == "crc" ||
                      (target.core.empty() && (!target.model.empty() || !target.top.empty()));
  if (of_crc && (target.user_rtl() || !target.model.empty())) {
    analyze_model(options, report);
  } else {
    analyze_pair(options, report);
  }
  if (options.p && report.exact.by_flips.empty() && !report.exact.distances.empty())
    report.notes.emplace_back("Probabilities need all the weights, which are past the limit here.");
  if (!options.json.empty()) write_file(options.json, to_json(report));
  if (!options.html.empty()) write_file(options.html, to_html(report));
  std::cout << to_text(report, options.full);
  return exit_code(report.confirmed == false ? Verdict::fail : Verdict::pass);
}

}  // namespace eccsim
