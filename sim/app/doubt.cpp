#include "app/doubt.hpp"

#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {

std::string differing_defaults(const rtl::UserDesign& design, const Family& family,
                               const learn::Binding& binding) {
  std::map<std::string, std::pair<std::string, std::string>> first;
  for (const std::string& job : family.schema.tables) {
    const std::string module = binding.table(job).module;
    for (const auto& [name, value] :
         design.module(module) ? design.defaults(module) : rtl::Parameters()) {
      const auto& [other, its] = first.try_emplace(name, module, value).first->second;
      if (its == value) continue;
      return fmt::format(
          "{0} is {2} in {1} and {4} in {3}; give both one value, as with {5}", name, other, its,
          module, value,
          shell_line(std::vector<std::string>{"-G", fmt::format("{}={}", name, its)}));
    }
  }
  return {};
}

std::string Doubts::ask_for_binding(const learn::Refusal& ambiguous) const {
  const std::string text =
      to_toml(ambiguous.draft, schema,
              ambiguous.reason + ".\nPut a role in place of each \"?\" that matters.");
  fs::path path =
      options.save_binding.empty() ? options.out / "binding.toml" : options.save_binding;
  for (int i = 2; options.save_binding.empty() && fs::exists(path) &&
                  read_bytes(path, rtl::kSourceLimit) != text;
       ++i)
    path = options.out / fmt::format("binding-{}.toml", i);
  write_file(path, text);
  return fmt::format("the roles of the ports are not clear: {}\nEdit {}, and run again with {}{}",
                     ambiguous.reason, path.string(),
                     shell_line(std::vector<std::string>{"--binding", path.string()}), afterword);
}

std::string Doubts::explain(const learn::Refusal& refusal, const Found& design, bool unsure) const {
  if (refusal.kind == learn::Refusal::Kind::ambiguous) {
    // A scan writes no draft for modules that nothing calls a code.
    if (unsure && options.found && design.evidence != Evidence::pair) return refusal.reason;
    return (differing.empty() ? "" : "by default, " + differing + "\nAs they are, ") +
           ask_for_binding(refusal);
  }
  if (!differing.empty()) return "the widths do not fit: by default, " + differing;
  if (refusal.kind == learn::Refusal::Kind::streamed) return refusal.reason;
  return fmt::format("{} is no error-control code, as {}{}", design.parts.begin()->second.name,
                     refusal.reason,
                     schema.tables.size() > 1 ? "; --encoder or --decoder takes it for one" : "");
}

void Doubts::weigh(const Plan& plan, const RunResult& played, RunResult& run) const {
  if (run.verdict() != Verdict::fail || !plan.doubt) return;
  std::optional<learn::Refusal> doubt;
  try {
    doubt = plan.doubt(played);
  } catch (const Interruption& why) {
    run.doubted = true;
    run.error = fmt::format("it fails, but other guesses were not tried: {}", why.what());
    return;
  }
  const auto fails_clean = [](const SuiteResult& suite) {
    return suite.tally().causes.contains(Cause::clean);
  };
  const bool may_differ =
      !differing.empty() && (doubt || std::ranges::any_of(played.suites, fails_clean));
  if (!may_differ && !doubt) return;
  run.doubted = true;
  run.error =
      may_differ ? "it fails as it stands, but by default, " + differing : ask_for_binding(*doubt);
}

}  // namespace eccsim
