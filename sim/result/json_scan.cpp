#include "result/json_run.hpp"
#include "support/error.hpp"

namespace eccsim {
namespace {

using Texts = std::vector<std::string>;

Json row_json(const ScanRow& row) {
  Json value = run_json(row.check);
  value.update({{"verdict", name_of(row.verdict())},
                {"complete", row.complete()},
                {"summary", row.verdict_line()},
                {"core", row.core},
                {"modules", row.modules},
                {"places", row.places},
                {"parameters", row.parameters},
                {"command", row.command},
                {"held", row.held},
                {"waiver", row.waiver},
                {"cached", row.cached},
                {"provable", row.provable},
                {"proof", row.proof ? run_json(*row.proof) : Json()}});
  return value;
}

// The keys with a default are missing from older files.
ScanRow row_from(const Json& value, const CardReaders& readers) {
  ScanRow row{run_from(value, readers),
              {},
              value.at("core"),
              value.at("places"),
              value.at("command"),
              value.at("held"),
              value.value("modules", Texts()),
              value.value("parameters", Texts()),
              value.value("waiver", ""),
              value.value("cached", false),
              value.value("provable", true)};
  if (row.modules.size() > row.places.size()) throw Error("a row has more modules than places");
  if (value.at("proof").is_null()) return row;
  row.proof = run_from(value.at("proof"), readers);
  if (!row.proof->proof) throw Error("the proof of a row is no proof");
  return row;
}

Json aside_json(const Aside& aside) {
  return {{"label", aside.label},   {"reason", aside.reason}, {"kind", name_of(aside.kind)},
          {"module", aside.module}, {"file", aside.file},     {"line", aside.line},
          {"waiver", aside.waiver}};
}

Aside::Kind aside_kind_named(const std::string& name) {
  for (int i = 0; i <= static_cast<int>(Aside::Kind::no_xor); ++i) {
    if (name_of(static_cast<Aside::Kind>(i)) == name) return static_cast<Aside::Kind>(i);
  }
  throw Error("'{}' is no reason to be left out", name);
}

Aside aside_from(const Json& value) {
  return {value.at("label"),
          value.at("reason"),
          aside_kind_named(value.value("kind", "no_code")),
          value.value("module", ""),
          value.value("file", ""),
          value.value("line", 0U),
          value.value("waiver", "")};
}

}  // namespace

Scan scan_from(const Json& value, const CardReaders& readers) {
  const Json& own = value.at("scan");
  Scan scan{.notes = own.at("notes"),
            .shard = {own.at("shard").at("index"), own.at("shard").at("count")},
            .identity = own.at("identity"),
            .error = value.at("error")};
  for (const Json& aside : own.at("left_out")) scan.asides.push_back(aside_from(aside));
  for (const Json& run : value.at("runs")) scan.rows.push_back(row_from(run, readers));
  return scan;
}

std::string to_json(const Scan& scan) {
  Json runs = Json::array();
  for (const ScanRow& row : scan.rows) runs.push_back(row_json(row));
  Json asides = Json::array();
  for (const Aside& aside : scan.asides) asides.push_back(aside_json(aside));
  Json value = sweep_json(scan, runs);
  value["scan"] = {{"left_out", std::move(asides)},
                   {"notes", scan.notes},
                   {"shard", {{"index", scan.shard.index}, {"count", scan.shard.count}}},
                   {"identity", scan.identity}};
  return json_text(value);
}

std::string to_json(const Attempt& attempt) {
  return json_text({{"row", row_json(attempt.row)},
                    {"other_logic", attempt.other_logic},
                    {"is_last", attempt.is_last},
                    {"binding", attempt.binding},
                    {"input_widths", attempt.input_widths},
                    {"output_widths", attempt.output_widths}});
}

Attempt attempt_from_json(const std::string& text, const CardReaders& readers) {
  try {
    const Json value = Json::parse(text);
    return {row_from(value.at("row"), readers),
            value.at("other_logic"),
            value.at("is_last"),
            value.at("binding"),
            value.at("input_widths"),
            value.at("output_widths")};
  } catch (const Json::exception& error) {
    throw Error("not a whole result: {}", error.what());
  }
}

}  // namespace eccsim
