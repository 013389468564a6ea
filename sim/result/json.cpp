#include "result/json.hpp"

#include "result/json_failure.hpp"
#include "result/json_proof.hpp"
#include "result/json_run.hpp"
#include "result/json_upsets.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

Json histogram_json(const std::map<int, std::uint64_t>& counts) {
  Json value = Json::object();
  for (const auto& [key, count] : counts) value[std::to_string(key)] = count;
  return value;
}

std::map<int, std::uint64_t> histogram_from(const Json& value) {
  std::map<int, std::uint64_t> counts;
  for (const auto& [key, count] : value.items()) {
    count.get_to(counts[static_cast<int>(parse_count(key, "a histogram key", 0, INT32_MAX))]);
  }
  return counts;
}

Json causes_json(const std::map<Cause, std::uint64_t>& counts) {
  std::map<std::string, std::uint64_t> by_name;
  for (const auto& [cause, count] : counts) by_name.emplace(name_of(cause), count);
  return by_name;
}

std::map<Cause, std::uint64_t> causes_from(const Json& value) {
  std::map<Cause, std::uint64_t> counts;
  for (const auto& [name, count] : value.items()) count.get_to(counts[cause_named(name)]);
  return counts;
}

Json tally_json(const Tally& tally) {
  return {{"frames", tally.frames},
          {"failures", tally.failures},
          {"causes", causes_json(tally.causes)},
          {"latencies", histogram_json(tally.latencies)},
          {"flips", histogram_json(tally.flips)},
          {"positions", hex(tally.positions, 64)},
          {"failed_positions", hex(tally.failed_positions, 64)},
          {"rejected", tally.rejected},
          {"wrong", tally.wrong}};
}

Tally tally_from(const Json& value) {
  return {value.at("frames"),
          value.at("failures"),
          causes_from(value.at("causes")),
          histogram_from(value.at("latencies")),
          histogram_from(value.at("flips")),
          word_from(value.at("positions")),
          word_from(value.value("failed_positions", Json("0"))),
          value.at("rejected"),
          value.at("wrong")};
}

Json case_json(const CaseResult& each) {
  return {{"name", each.name},       {"frame", each.frame},
          {"ran", each.ran},         {"stimulus", each.stimulus},
          {"outputs", each.outputs}, {"latency", or_null(each.latency)},
          {"fault", each.fault}};
}

CaseResult case_from(const Json& value) {
  CaseResult each{value.at("name"),     value.at("frame"),   value.at("ran"),
                  value.at("stimulus"), value.at("outputs"), {},
                  value.at("fault")};
  if (!value.at("latency").is_null()) each.latency = value.at("latency").get<int>();
  return each;
}

Json part_json(const PartResult& part) {
  Json value = {{"name", part.name},       {"design", part.design},
                {"trait", part.trait},     {"advisory", part.advisory},
                {"planned", part.planned}, {"essential", part.essential},
                {"seconds", part.seconds}};
  value.update(tally_json(part.tally));
  value["first_failure"] = part.first_failure ? failure_json(*part.first_failure) : Json();
  for (const dut::Outputs& outputs : part.outputs)
    value["outputs"].push_back({hex(outputs.word, 0), outputs.done});
  for (const CaseResult& each : part.cases) value["cases"].push_back(case_json(each));
  return value;
}

PartResult part_from(const Json& value) {
  PartResult part;
  value.at("name").get_to(part.name);
  value.at("design").get_to(part.design);
  value.at("trait").get_to(part.trait);
  value.at("advisory").get_to(part.advisory);
  value.at("planned").get_to(part.planned);
  // Older files lack the key; their runs made sure of one frame.
  part.essential = value.value("essential", std::min<std::uint64_t>(1, part.planned));
  part.tally = tally_from(value);
  value.at("seconds").get_to(part.seconds);
  if (!value.at("first_failure").is_null())
    part.first_failure = failure_from(value.at("first_failure"));
  for (const Json& outputs : value.value("outputs", Json::array()))
    part.outputs.push_back({word_from(outputs.at(0)), outputs.at(1)});
  for (const Json& each : value.value("cases", Json::array()))
    part.cases.push_back(case_from(each));
  return part;
}

Json suite_json(const SuiteResult& suite) {
  Json value = {{"core", suite.family},
                {"name", suite.name},
                {"status", name_of(suite.status())},
                {"planned", suite.planned()}};
  value.update(tally_json(suite.tally()));
  value["seconds"] = suite.seconds();
  value["interrupted"] = suite.interrupted;
  value["skip_reason"] = suite.skip_reason;
  const auto failed = suite.first_failures();
  value["first_failure"] =
      failed.empty() ? Json() : failure_summary_json(*failed[0]->first_failure);
  value["parts"] = Json::array();
  for (const PartResult& part : suite.parts) value["parts"].push_back(part_json(part));
  return value;
}

SuiteResult suite_from(const Json& value) {
  SuiteResult suite{
      value.at("core"), value.at("name"), {}, value.at("interrupted"), value.at("skip_reason")};
  for (const Json& part : value.at("parts")) suite.parts.push_back(part_from(part));
  if (suite.tally() != tally_from(value))
    throw Error("the counts of {} do not add up", suite.title());
  return suite;
}

Json scores_json(const std::vector<ScoreCard>& cards) {
  Json value = Json::object();
  for (const ScoreCard& card : cards) {
    Json items = Json::array();
    for (const ScoreItem& item : card.items) {
      items.push_back(
          {{"name", item.name}, {"earned", or_null(item.earned)}, {"points", item.points}});
      if (item.sampled) items.back()["sampled"] = true;
    }
    value[card.name] = {{"earned", card.earned()}, {"points", card.points()}, {"items", items}};
  }
  return value;
}

}  // namespace

RunResult run_from(const Json& value, const CardReaders& readers) {
  const Json kind = value.value("kind", Json());
  if (kind != "check" && kind != "proof" && kind != "upset")
    throw Error("not the result of a check, a proof or upsets");
  RunResult run;
  if (kind != "check") run.proof = proof_from(value);
  if (kind == "upset") run.upsets = upsets_from(value);
  run.label = value.value("label", "");
  value.at("seed").get_to(run.seed);
  value.at("design").get_to(run.design);
  value.at("fingerprint").get_to(run.fingerprint);
  value.at("tools").get_to(run.tools);
  value.at("settings").get_to(run.settings);
  run.shard = {value.at("shard").at("index"), value.at("shard").at("count")};
  for (const auto& [key, read] : readers) {
    const Json card = value.value(key, Json());
    run.cards.push_back(card.is_null() ? Card{key} : read(card.dump()));
  }
  for (const Json& suite : value.at("suites")) run.suites.push_back(suite_from(suite));
  for (const auto& [name, card] : value.at("scores").items()) {
    run.scores.push_back({name, {}});
    for (const Json& item : card.at("items")) {
      ScoreItem& scored =
          run.scores.back().items.emplace_back(ScoreItem{item.at("name"), item.at("points"), {}});
      if (!item.at("earned").is_null()) scored.earned = item.at("earned").get<int>();
      scored.sampled = item.value("sampled", false);
    }
  }
  value.at("unchecked").get_to(run.unchecked);
  value.at("notes").get_to(run.notes);
  value.at("design_output").get_to(run.design_output);
  value.at("error").get_to(run.error);
  run.doubted = value.value("doubted", false);
  if (const Json full = value.value("full_check", Json()); !full.is_null())
    run.full_check = FullCheck{.command = full.at("command"), .seconds = full.at("seconds")};
  return run;
}

Json run_json(const RunResult& run) {
  Json full_check;
  if (run.full_check)
    full_check = {{"command", run.full_check->command}, {"seconds", run.full_check->seconds}};
  Json suites = Json::array();
  for (const SuiteResult& suite : run.suites) suites.push_back(suite_json(suite));
  Json value = {{"format", kResultFormat},
                {"kind", "check"},
                {"verdict", name_of(run.verdict())},
                {"complete", run.complete()},
                {"summary", run.verdict_line()},
                {"error", run.error},
                {"doubted", run.doubted},
                {"full_check", full_check},
                {"label", run.label},
                {"seed", run.seed},
                {"design", run.design},
                {"fingerprint", run.fingerprint},
                {"tools", run.tools},
                {"settings", run.settings},
                {"shard", {{"index", run.shard.index}, {"count", run.shard.count}}},
                {"scores", scores_json(run.scores)},
                {"unchecked", run.unchecked},
                {"notes", run.all_notes()},
                {"design_output", run.design_output},
                {"suites", suites}};
  for (const Card& card : run.cards) value[card.key] = Json::parse(card.json);
  if (!run.proof) return value;
  value["status"] = run.standing();
  value.update(proof_json(*run.proof));
  if (run.upsets) value.update(upsets_json(*run.upsets));
  return value;
}

std::string to_json(const RunResult& run) { return json_text(run_json(run)); }

std::string to_json(const Sweep& sweep) {
  Json runs = Json::array();
  for (const RunResult& run : sweep.runs) runs.push_back(run_json(run));
  return json_text(sweep_json(sweep, runs));
}

std::string to_json(const Grades& grades) {
  Json rows = Json::array();
  for (const Grade& grade : grades.rows) {
    Json row = {{"submission", grade.name}};
    for (const char* card : kGradeCards) row[card] = grade.points(card);
    row.update({{"status", name_of(grade.check.verdict())},
                {"cause", grade.cause()},
                {"sampled", grade.sampled()},
                {"identical_to", grade.identical_to},
                {"check", run_json(grade.check)}});
    rows.push_back(std::move(row));
  }
  return json_text({{"format", kResultFormat},
                    {"kind", "grade"},
                    {"folder", grades.folder},
                    {"summary", grades.summary()},
                    {"error", grades.error},
                    {"notes", grades.notes},
                    {"submissions", rows}});
}

std::variant<RunResult, Sweep, Scan> result_from_json(const std::string& text,
                                                      const CardReaders& readers) {
  try {
    const Json value = parse_versioned(text, kResultFormat, "a result file");
    if (value.value("kind", Json()) != "sweep") return run_from(value, readers);
    if (value.contains("scan")) return scan_from(value, readers);
    Sweep sweep{{}, value.at("error")};
    for (const Json& run : value.at("runs")) sweep.runs.push_back(run_from(run, readers));
    return sweep;
  } catch (const Json::exception& error) {
    throw Error("not a whole result file: {}", error.what());
  }
}

std::string part_to_json(const PartResult& part) { return json_text(part_json(part)); }

PartResult part_from_json(const std::string& text) { return part_from(Json::parse(text)); }

}  // namespace eccsim
