#include <iostream>

#include "app/commands.hpp"
#include "app/measure.hpp"
#include "report/html.hpp"
#include "support/interrupt.hpp"

namespace eccsim {
namespace {

bool rtl_is_fooled(const Pair& pair, const AnalysisReport& report) {
  std::vector<Frame> frames = {
      {.input = (pair.codeword_of(report.payload) ^ report.exact.fooling->flips) |
                pair.decoder->operand}};
  pair.find_flips(frames);
  const PartResult result = run_words(pair.decoder, frames);
  return result.tally.failures == 0 && result.outputs.size() == 1 &&
         pair.decoder->received(frames[0].input, result.outputs[0].word).accepted;
}

void try_on_rtl(const Pair& pair, AnalysisReport& report) {
  if (!pair.radius) report.notes.push_back(pair.no_radius);
  report.payload = 0xABCDEF & low_bits(report.exact.data_bits);
  if (report.exact.fooling && pair.decoder->module && pair.rtl_has_code)
    report.confirmed = rtl_is_fooled(pair, report);
}

void add_measured(const Plan& plan, int most_flips, AnalysisReport& report) {
  const std::optional<Gauge> gauge = gauge_in(plan);
  if (!gauge) return;
  try {
    report.measured = measure_flips(*gauge, most_flips);
  } catch (const Error& error) {
    throw_if_interrupted();
    report.notes.push_back(fmt::format("Nothing was measured on the RTL, as {}.", error.what()));
  }
}

void note_ideal_decoder(const Plan& plan, AnalysisReport& report) {
  if (!plan.pair || !plan.pair->contract || report.exact.by_flips.empty()) return;
  const std::string where = report.measured.empty()
                                ? "Here"
                                : fmt::format(
                                      "The probabilities take the measured counts up to {} flips. "
                                      "Past that, and in the patterns by number of flips,",
                                      report.measured.size());
  report.notes.push_back(
      where +
      " the decoder is one that rejects every word it cannot correct; yours may let more through.");
}

}  // namespace

analysis::Analysis analyze_code(const Pair& pair) {
  const Word offset = pair.codeword_of({});
  std::vector<Word> rows;
  rows.reserve(pair.data_bits);
  for (int i = 0; i < pair.data_bits; ++i) rows.push_back(pair.codeword_of(Word::unit(i)) ^ offset);
  return analysis::analyze_linear({std::move(rows), pair.length, offset}, pair.radius,
                                  pair.padding);
}

int run_analyze(const AnalyzeOptions& options) {
  const TargetOptions& asked = options.target;
  Target target(asked);
  check_outputs(std::array{options.json, options.html, asked.save_binding}, target.inputs());
  discard_reports(std::array{options.json, options.html});
  const Plan plan = target.learned_plan();
  AnalysisReport report;
  report.design = asked.name();
  report.p = options.p;
  report.family = target.family().name;
  report.title = plan.title;
  report.tools = target.tools();
  report.exact = plan.study ? plan.study() : analyze_code(plan.pair.value());
  if (plan.pair && plan.card) report.card = plan.card();
  if (plan.pair) try_on_rtl(*plan.pair, report);
  add_measured(plan, options.max_flips, report);
  note_ideal_decoder(plan, report);
  if (!options.json.empty()) write_file(options.json, to_json(report));
  if (!options.html.empty()) write_file(options.html, to_html(report));
  std::cout << to_text(report, options.full);
  return exit_code(report.confirmed == false ? Verdict::fail : Verdict::pass);
}

}  // namespace eccsim
