#include "app/analyze.hpp"

#include <iostream>

#include "app/crc.hpp"
#include "app/words.hpp"
#include "report/html.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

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

bool rtl_is_fooled(const Plan& plan, const AnalysisReport& report) {
  std::vector<Frame> frames = {
      {.input = (plan.codeword_of(report.payload) ^ report.exact.fooling->flips) |
                plan.decoder->operand}};
  find_flips(plan, frames);
  const PartResult result = run_words(plan.decoder, frames);
  return result.tally.failures == 0 && result.outputs.size() == 1 &&
         plan.decoder->reading(frames[0].input, result.outputs[0].word).accepted;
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
  Target target(options.target);
  check_outputs(std::array{options.json, options.html, options.target.save_binding},
                target.inputs());
  Plan plan = target.ready_plan();
  AnalysisReport report;
  report.family = target.family().name;
  report.title = plan.title;
  report.design = options.target.name();
  report.tools = target.tools();
  report.code = plan.code;
  report.block_code = plan.block_code;
  report.p = options.p;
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

  if (!options.json.empty()) write_file(options.json, to_json(report));
  if (!options.html.empty()) write_file(options.html, to_html(report));
  std::cout << to_text(report);
  return exit_code(report.confirmed == false ? Verdict::fail : Verdict::pass);
}

}  // namespace eccsim
