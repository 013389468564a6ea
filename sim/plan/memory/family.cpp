#include "plan/memory/family.hpp"

#include <fmt/ranges.h>

#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

constexpr const char* kCardKey = "memory";
constexpr const char* kCodeKey = "stored_code";
constexpr std::array kMaskNames = {"none", "supported", "ignored", "whole words only"};

std::string ports_kind(const Design& design) {
  if (design.format.ports.size() == 1) return "one port";
  return design.ports_that(true).size() + design.ports_that(false).size() > 2 ? "true dual port"
                                                                              : "simple dual port";
}

Card card_from(const std::string& json) {
  const Json value = Json::parse(json);
  const auto text = [&](const char* key) {
    return value.at(key).is_string() ? value.at(key).get<std::string>() : value.at(key).dump();
  };
  const bool has_code = !value.at("n").is_null();
  const std::string code = !has_code
                               ? ""
                               : fmt::format("({},{}{})", text("n"), text("k"),
                                             value.at("dmin").is_null() ? "" : ',' + text("dmin"));
  const std::string promise =
      has_code ? fmt::format("corrects {}, detects {}", text("corrects"), text("detects")) : "";
  std::vector<std::string> lines = {
      fmt::format("{} (memory): {}", text("module"), text("ports")),
      fmt::format("memory: {} words of {} bits, {}, latency {}{}{}", grouped(value.at("depth")),
                  text("width"), text("kind"), text("latency"),
                  value.at("byte_addresses") == true ? ", addresses in bytes" : "",
                  value.at("partial_writes") == "none"
                      ? ""
                      : "; partial writes: " + text("partial_writes"))};
  const std::vector<std::string> arrays = value.at("arrays");
  if (has_code)
    lines.push_back(fmt::format(
        "code: {}{}; {}; {}", code,
        value.at("lanes") == 1 ? "" : " in each of " + text("lanes") + " lanes", promise,
        arrays.empty() ? "flipped through the injection port" : "stored in " + first_few(arrays)));
  return {.key = kCardKey,
          .json = json_text(value),
          .heading = "The memory",
          .lines = lines,
          .shape = fmt::format("memory {}x{} {}", text("depth"), text("width"), code),
          .promise = promise,
          .identity = value.dump(),
          .findings = {lines.begin() + 1, lines.end()}};
}

Card card_of(const Design& design) {
  const Lane* lane = design.lanes.empty() ? nullptr : design.lanes.data();
  const Json value = {
      {"module", design.map.module->name},
      {"ports", design.map.roles_text()},
      {"kind", ports_kind(design)},
      {"depth", design.depth},
      {"width", design.contract.width},
      {"latency", design.latency},
      {"byte_addresses", design.format.address_shift > 0},
      {"partial_writes", kMaskNames.at(static_cast<std::size_t>(design.masks))},
      {"arrays", design.arrays},
      {"n", lane == nullptr ? Json() : Json(lane->positions.size())},
      {"k", lane == nullptr ? Json() : Json(lane->data_bits)},
      {"dmin", lane == nullptr || design.format.injects ? Json() : Json(lane->distance)},
      {"lanes", design.lanes.size()},
      {"corrects", design.contract.corrects},
      {"detects", design.contract.detects}};
  return card_from(value.dump());
}

// Write, flip and read one word.
Gauge gauge_of(const DesignPtr& design) {
  const auto make = [design](const Frame& frame, Sequence& sequence) {
    const std::uint64_t address =
        std::ranges::max_element(design->format.sites, {}, [](const Site& site) {
          return site.cells.size();
        })->address;
    sequence = {design->op(Op::Kind::write, address, frame.sent),
                design->op(Op::Kind::flip, address, frame.flips),
                design->op(Op::Kind::read, address)};
  };
  auto core = std::make_shared<Core>(core_of(*design, make, false));
  core->role = eccsim::Role::decoder;
  constexpr int kCycles = 8;
  return {core, Word::ones(design->length), design->contract.width, kCycles + 2 * design->latency,
          [](Frame&) {}};
}

void add_remarks(const Design& design, Plan& plan) {
  learn::add_remarks(design.map, nullptr, plan.notes, plan.unchecked);
  const std::string& name = design.map.module->name;
  if (!design.why_no_flips.empty())
    plan.unchecked.push_back(fmt::format("any flip, as {}", design.why_no_flips));
  if (design.length > 0 && design.length <= design.contract.width)
    plan.unchecked.emplace_back("flips of check bits, as none was found");
  if (design.why_no_flips.empty() &&
      std::ranges::any_of(design.format.sites, [&](const Site& site) {
        return !design.format.injects && std::ssize(site.cells) < design.length;
      }))
    plan.unchecked.emplace_back("flips of some words, whose bits were not all found");
  if (design.masks == Masks::whole_words)
    plan.unchecked.push_back(fmt::format("partial writes, which {} seems to forbid", name));
  if (design.masks == Masks::ignored)
    plan.notes.push_back(fmt::format("{} ignores its mask, and writes whole words", name));
  if (design.masks == Masks::supported &&
      design.mask_grain * design.contract.width > 8 * design.contract.mask_width &&
      design.mask_grain > 1)
    plan.unchecked.push_back(
        fmt::format("partial writes of less than {} bits",
                    design.mask_grain * design.contract.width / design.contract.mask_width));
  if (design.depth > kMostMarched)
    plan.unchecked.emplace_back("all but a sample of the words, which covers each address line");
  if (!design.format.scrub_enables.empty() && !design.scrubs && design.length > 0)
    plan.unchecked.push_back(
        fmt::format("the scrubber of {}, which was not seen to repair a word", name));
  if (!design.format.spare_words.empty())
    plan.notes.push_back(fmt::format(
        "{} answers some reads from a buffer, so each flip follows a write and a read of {}", name,
        counted(design.format.spare_words.size(), "other word")));
  if (design.format.ports.size() > 1)
    plan.notes.emplace_back("no word is read or written while the other port writes it");
  for (const std::string& follower : design.wiring.followers)
    plan.unchecked.push_back(fmt::format("{} of {} apart from its twin", follower, name));
  if (const Pin* inject = design.map.input(Role::inject);
      inject != nullptr && !design.format.injects)
    plan.unchecked.push_back(fmt::format("{} of {}", inject->name, name));
  if (const auto outside = array_ports(design.map))
    plan.notes.push_back(
        fmt::format("the array lies outside {}, and is modelled as a RAM of latency {}", name,
                    design.array_latency));
}

// An input that we tied may be one that the memory needs, such as its check bits.
std::optional<learn::Refusal> doubt_about(const Design& design) {
  std::vector<std::string> pins;
  for (const Pin& pin : design.map.inputs()) {
    if (is_unexplained(pin)) pins.push_back(pin.label() + " is " + pin.role_text());
  }
  if (pins.empty()) return {};
  return learn::ambiguous(fmt::format("no name in {} says that {}; --tie chooses",
                                      design.map.module->name, fmt::join(pins, ", ")),
                          {.tables = {{kTable, draft_of(design.map)}}});
}

learn::Result<Plan> plan(const PlanOptions& options) {
  const learn::Table given = options.binding.table(kTable);
  const learn::Result<Design> learned = learn_design(
      options.modules(given.module), given, options.binding.setting("array"), !options.unsure);
  if (!learned) return learned.refusal();
  const auto design = std::make_shared<const Design>(*learned);
  Plan plan;
  plan.card = [design] { return card_of(*design); };
  plan.title = given.module + ", " + plan.card().shape;
  plan.suites = suites_of(design);
  plan.replay = [design](const std::string& text) {
    return replay_suite(design, sequence_from(*design, text));
  };
  plan.unproved = {given.module + ", a memory (`check` tries it)"};
  if (design->length > 0) plan.gauge = gauge_of(design);
  plan.study = [design] {
    if (design->length == 0) throw Error("nothing can be flipped, as {}", design->why_no_flips);
    analysis::Analysis exact;
    exact.length = design->length;
    exact.data_bits = design->contract.width;
    exact.dmin = std::ranges::min(design->lanes, {}, &Lane::distance).distance;
    return exact;
  };
  learn::Table table = design->map.table();
  table.protocol.reset();
  table.latency.reset();
  plan.binding = {.tables = {{kTable, table}}};
  plan.code = design->code;
  plan.doubt = [design](const RunResult& run) {
    return run.suites.empty() ? std::nullopt : doubt_about(*design);
  };
  add_remarks(*design, plan);
  return plan;
}

}  // namespace

Family family() {
  return {
      .name = kFamily,
      .summary = "a memory with ECC, in your own RTL (--rtl)",
      .user_plan = plan,
      .opens_arrays = true,
      .provable = false,
      .flags = {{.name = "--top", .table = kTable}},
      .find = find_candidates,
      .sought = "memory",
      .schema =
          {.tables = {kTable},
           .settings = {{"array", "the words lie in these arrays"},
                        {kCodeKey, "stored words decode only while this stays the same"},
                        learn::learned_setting(kCodeKey)},
           .help =
               R"(# Inputs:  "clock", "reset", "valid" (a select), "write", "read", "address", "data", "bytes", "inject", "enable" (of a
#          scrubber), or a number to tie it to.
# Outputs: "ready", "valid", "data", "corrected", "uncorrectable", "error" and "unchecked".
# With two ports, add port = 0 or 1. The pins of an array outside are { role = "array", as = "address" } and so on.
)"},
      .code_key = kCodeKey,
      .cards = {{kCardKey, card_from}}};
}

}  // namespace eccsim::memory
