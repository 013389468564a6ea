#include "app/analyze.hpp"

#include <iostream>

#include "app/crc.hpp"
#include "app/words.hpp"
#include "report/html.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

std::uint64_t reference_codeword(const Plan& plan, std::uint64_t data) {
  Frame frame{.input = data, .aux = plan.aux};
  plan.encoder->reference({&frame, 1});
  return frame.expected;
}

// Also points `plan` at this generator, or at no RTL if none has its size.
void analyze_generator(const AnalyzeOptions& options, Plan& plan, AnalysisReport& report) {
  const dut::Interface& pins = plan.encoder->interface;
  if (options.poly.empty() ? options.width.has_value() : !options.length) {
    throw Error("give the generator with --poly, and the message's bits with --length");
  }
  std::string generator = fmt::format("1{:0{}b}", plan.aux, pins.aux->width);
  if (options.width) {
    generator = fmt::format("1{:0{}b}", parse_hex(options.poly, *options.width), *options.width);
  } else if (!options.poly.empty()) {
    generator = parse_generator(options.poly);
  }
  const int data_bits = options.length.value_or(pins.input.width);
  report.exact = analysis::analyze_crc(generator, data_bits);
  report.title = fmt::format("CRC with the generator {}", generator);
  plan.aux = std::stoull(generator.substr(1), nullptr, 2);
  if (data_bits != pins.input.width || report.exact.length != pins.output.width)
    plan.decoder.reset();
}

bool rtl_is_fooled(const Plan& plan, const AnalysisReport& report) {
  const std::uint64_t rx = reference_codeword(plan, report.payload) ^ report.exact.fooling->flips;
  const PartResult result = run_words(plan.decoder, {{.input = rx, .aux = plan.aux}});
  return result.tally.failures == 0 && result.outputs.size() == 1 && result.outputs[0].valid;
}

}  // namespace

analysis::Analysis analyze_plan(const Plan& plan) {
  const dut::Interface& pins = plan.encoder->interface;
  std::vector<std::uint64_t> rows;
  rows.reserve(pins.input.width);
  for (int i = 0; i < pins.input.width; ++i) rows.push_back(reference_codeword(plan, bit(i)));
  const bool ambiguous = plan.code && polar::dmin(*plan.code) <= 2 * plan.radius;
  return analysis::analyze_code(rows, pins.output.width,
                                ambiguous ? std::nullopt : std::optional(plan.radius));
}

int run_analyze(const AnalyzeOptions& options) {
  Target target(options.target);
  check_outputs(std::array{options.json, options.html}, target.inputs());
  Plan plan = target.ready_plan();
  AnalysisReport report;
  report.core = target.family().name;
  report.title = plan.title;
  report.design = options.target.name();
  report.tools = target.tools();
  report.code = plan.code;
  report.p = options.p;
  if (plan.encoder->interface.aux) {
    analyze_generator(options, plan, report);
  } else if (!options.poly.empty() || options.width || options.length) {
    throw Error("--poly, --width and --length go with --core crc");
  } else {
    report.exact = analyze_plan(plan);
  }
  if (report.exact.by_flips.empty()) {
    report.notes.emplace_back(
        "With a polar dmin under 7, a word can be within 3 of several codewords. Patterns and "
        "probabilities are not computed: mend the code first.");
  }

  report.payload = 0xABCDEF & low_bits(report.exact.data_bits);
  const bool other_code =
      !options.target.user_rtl() && plan.code && plan.code != polar::default_code();
  if (report.exact.fooling && plan.decoder && plan.decoder->factory != nullptr && !other_code)
    report.confirmed = rtl_is_fooled(plan, report);

  if (!options.json.empty()) write_file(options.json, to_json(report));
  if (!options.html.empty()) write_file(options.html, to_html(report));
  std::cout << to_text(report);
  return exit_code(report.confirmed == false ? Verdict::fail : Verdict::pass);
}

}  // namespace eccsim
