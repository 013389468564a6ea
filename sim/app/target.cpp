#include "app/target.hpp"

#include <iostream>

#include "app/finding.hpp"
#include "app/terminal.hpp"
#include "support/encoding.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {

Target::Target(TargetOptions options)
    : options_(std::move(options)), given_(given_binding(options_)), binding_(given_) {
  const auto meant = families_meant(options_, binding_);
  family_ = meant.at(0);
  if (!family_->refines.empty()) refinement_meant_ = family_;
  if (family_->check_flags != nullptr) family_->check_flags(plan_options({}));
  if (!family_->built_in() && !options_.user_rtl())
    throw Error("--core {} needs --rtl", family_->name);
  for (const std::string& parameter : options_.rtl.parameters) {
    if (values_of_parameter(parameter).size() > 1)
      throw Error("-G {}: only check, prove and upset take a sweep", parameter);
  }
  if (!options_.user_rtl()) {
    build_ = build_meant(*family_, options_.rtl.parameters);
    return;
  }
  user_.emplace(options_.rtl);
  choose_modules(meant);
  for (const std::string& parameter : options_.rtl.parameters) {
    const std::string name = parameter.substr(0, parameter.find('='));
    if (!user_->sets_parameter(name) && !options_.skips_unknown)
      throw Error("-G {}: no module under test has a parameter {}", parameter, name);
  }
}

std::string Target::built_instance(std::string_view instance) const {
  const bool chosen =
      std::ranges::count(family_->user_modules, instance, &dut::Interface::module) > 0;
  return std::string(instance) + (chosen ? build_ : "");
}

PlanOptions Target::plan_options(std::optional<int> max_flips) const {
  return {.modules =
              [this](std::string_view instance) {
                return dut::builtin_module(built_instance(instance));
              },
          .user_rtl = options_.user_rtl(),
          .strict = options_.strict || !options_.user_rtl(),
          .max_flips = max_flips,
          .flags = options_.flags,
          .binding = binding_,
          .for_analysis = options_.for_analysis,
          .one_of_many = options_.found.has_value(),
          .unsure = is_unsure(),
          .guessed_jobs = design_.parts.size() > 1 && design_.evidence >= Evidence::hint,
          .on_trial = refinement_meant_ == nullptr};
}

// Outside a scan, the user points at the sources, and that vouches for a pair.
bool Target::is_unsure() const {
  const bool is_alone = design_.parts.size() == 1 && design_.evidence != Evidence::pair;
  return family_->learns_ports() && !design_.sure && (options_.found || is_alone);
}

bool Target::add_fixed_modules(const Family& family) {
  bool found = false;
  for (const dut::Interface& interface : family.user_modules) {
    if (!options_.left_out.contains(interface.module))
      found = user_->add(interface.module, interface) || found;
  }
  return found;
}

void Target::adopt(const Found& design) {
  design_ = design;
  family_ = refinement_meant_ != nullptr ? refinement_meant_ : &family_named(design.family);
  binding_ = given_;
  for (const std::string& job : family_->schema.tables) {
    const std::string name = design.module(job);
    if (!name.empty() && !user_->add(name))
      throw Error("found no module {} for the {}{}", name, job, listing_of(*user_));
    if (family_->opens_arrays) user_->open_arrays(name);
    binding_.tables[job].module = name.empty() ? learn::kNoModule : name;
  }
  plans_.clear();
  why_not_refined_.clear();
}

// A setting of the binding, such as a promise, is for the family that has it.
void Target::refine() {
  const Family* plain = family_;
  if (refinement_of(*plain) == nullptr || !given_.settings.empty()) return;
  family_ = refinement_of(*plain);
  if (!learned({}).is(learn::Refusal::Kind::no_code)) return;
  why_not_refined_ = learned({}).refusal().reason;
  family_ = plain;
  plans_.clear();
}

void Target::choose_modules(const std::vector<const Family*>& meant) {
  for (const Family* family : meant) {
    family_ = family;
    if (!family->learns_ports() && add_fixed_modules(*family)) return;
  }
  if (std::ranges::none_of(meant, &Family::learns_ports))
    throw Error("{}", none_found(meant, *user_));
  if (options_.strict) throw Error("--strict goes with the project's own interfaces");
  discovery_ = options_.found ? Discovery{{*options_.found}} : find_one(*user_, meant, given_);
  if (options_.found) parameter_sets_ = {options_.found->parameters};
  // A binding that holds a code was saved with the -G of its design.
  if (!options_.found && options_.from_instances &&
      given_.setting(family_named(discovery_.designs[0].family).code_key).empty())
    choose_parameters();
  adopt(discovery_.designs[0]);
}

void Target::choose_parameters() {
  rtl::Request& request = options_.rtl;
  parameter_sets_ = parameter_sets(user_->contents(), discovery_.designs[0], request.parameters);
  if (parameter_sets_.at(0).settings.empty()) return;
  append(request.parameters, parameter_sets_[0].settings);
  request.survey = user_->survey();
  user_.emplace(request);
}

// A module may be of several kinds. The first that leaves no doubt stands, whether the design then
// passes or fails.
void Target::choose_kind() {
  const std::vector<Found>& kinds = discovery_.designs;
  if (kinds.size() < 2) return refine();
  const auto named = std::ranges::find_if(kinds, [](const Found& each) {
    return each.evidence != Evidence::none || !each.guess.empty();
  });
  const Found& likeliest = named == kinds.end() ? kinds[0] : *named;
  for (const Found& kind : kinds) {
    adopt(kind);
    try {
      refine();
      const learn::Result<Plan>& plan = learned({});
      if (plan && plan->no_reference.empty() && !plan->doubt_about({})) return;
      if (plan && &kind == &likeliest) break;
    } catch (const Interruption&) {
      throw;
    } catch (const Error&) {
      throw_if_interrupted();
    }
  }
  adopt(likeliest);
  refine();
  if (!likeliest.guess.empty())
    afterword_ = fmt::format("\n{}, since eccsim {}", likeliest.guess,
                             none_found(families_meant(options_, given_), *user_));
}

std::vector<fs::path> Target::inputs() const {
  std::vector<fs::path> paths = user_ ? user_->inputs() : std::vector<fs::path>();
  for (const fs::path& file : options_.files()) paths.push_back(file);
  return paths;
}

void Target::build(std::ostream& log) {
  if (!user_) return;
  {
    const Deadline deadline(kMostTimeToBuild, fmt::format("the build is past the limit of {} s",
                                                          kMostTimeToBuild.count()));
    user_->build([&](const std::string& line) { log << printable(line) << std::endl; });
  }
  choose_kind();
  print_warnings(user_->warnings(), log);
}

const learn::Result<Plan>& Target::learned(std::optional<int> max_flips) const {
  if (plans_.contains(max_flips)) return plans_.at(max_flips);
  PlanOptions options = plan_options(max_flips);
  options.modules = [&user = *user_](std::string_view instance) { return user.module(instance); };
  options.binding = with_ties(binding_, options_.ties, *user_);
  const Seconds time = std::max(options_.time, kLeastTimeToLearn);
  const Stopwatch watch;
  const Deadline deadline(
      options_.time == Seconds{0} ? options_.time : time - learning_time_,
      fmt::format("it was not learned in {:g} s; --time gives it more", time.count()));
  learn::Result<Plan> plan = family_->plan(options);
  learning_time_ += watch.elapsed();
  if (options.on_trial && !family_->refines.empty() && plan.is(learn::Refusal::Kind::no_code))
    return plans_.emplace(max_flips, std::move(plan)).first->second;
  if (plan.is(learn::Refusal::Kind::streamed) && !why_not_refined_.empty())
    plan = learn::Refusal{plan.refusal().kind, plan.refusal().reason + ", but " + why_not_refined_};
  // What nothing calls a code must first show that it is one.
  if (!user_->fault().empty() && (!is_unsure() || (plan && plan->no_reference.empty())))
    plan = unlearned_plan(family_->name, {Cause::undriven, user_->fault()});
  else if (plan)
    hold_to_code(given_.setting(family_->code_key), *plan);
  return plans_.emplace(max_flips, std::move(plan)).first->second;
}

Doubts Target::doubts() const {
  return {options_, family_->schema, user_ ? differing_defaults(*user_, *family_, binding_) : "",
          afterword_};
}

Plan Target::plan(const Family& family, std::optional<int> max_flips) const {
  if (!user_) return *family.plan(plan_options(max_flips));
  const learn::Result<Plan>& result = learned(max_flips);
  if (!result) throw Error("{}", doubts().explain(result.refusal(), design_, is_unsure()));
  const Plan& plan = *result;
  if (is_unsure() && !plan.no_reference.empty() && plan.no_reference != user_->fault())
    throw Error("no name says that it is a code, and it cannot be learned: {}", plan.no_reference);
  if (plan.binding && !options_.save_binding.empty()) {
    learn::Binding saved = *plan.binding;
    saved.settings[learn::learned_setting(family.code_key).key] = plan.code;
    write_file(options_.save_binding,
               to_toml(saved, family.schema, "What the ports are for, as eccsim learned it."));
  }
  return plan;
}

Plan Target::learned_plan() {
  build(std::cerr);
  Plan built = plan(*family_);
  if (!built.no_reference.empty())
    throw Error("the design's code could not be learned: {}", reworded(built.no_reference));
  if (const auto doubt = built.doubt_about({})) throw Error("{}", doubts().ask_for_binding(*doubt));
  return built;
}

Plan Target::ready_plan() {
  Plan ready = learned_plan();
  if (!ready.pair)
    throw Error("only check, prove and analyze take a design without an encoder and a decoder");
  return ready;
}

rtl::SynthesisInput Target::sources(const std::string& instance, Seconds time) const {
  return user_ ? user_->sources(instance, time) : rtl::builtin_sources(built_instance(instance));
}

std::map<std::string, std::string> Target::tools() const {
  auto versions = user_ ? user_->simulators() : tool_versions();
  versions.merge(tool_versions());
  return versions;
}

void Target::describe_the_rest(RunResult& run) {
  if (!discovery_.designs.empty()) name_the_others(user_->contents(), discovery_, run);
  for (std::size_t i = 1; i < parameter_sets_.size(); ++i)
    run.unchecked.push_back(
        fmt::format("the design with{} (--all takes it too)", parameter_sets_[i].text()));
  std::vector<std::string> unread;
  for (const auto& [path, reason] : user_->unreadable()) {
    run.notes.push_back("left out: " + reason);
    unread.push_back(path);
  }
  if (!unread.empty()) run.unchecked.push_back(first_few(unread) + " (not read)");
}

void Target::describe(RunResult& run) {
  if (!user_) {
    run.fingerprint = dut::builtin_fingerprint() + build_;
    return;
  }
  run.fingerprint = user_->fingerprint();
  run.tools = tools();
  append(run.notes, user_->notes());
  append(run.unchecked, user_->unchecked());
  if (!parameter_sets_.empty() && !parameter_sets_[0].origin.empty())
    run.notes.push_back(parameter_sets_[0].origin);
  // A scan accounts for the rest of the sources itself.
  if (!options_.found) describe_the_rest(run);
  for (const dut::Interface& module : family_->user_modules) {
    if (user_->module(module.module)) continue;
    run.unchecked.push_back(module.module +
                            (options_.left_out.contains(module.module) ? "" : " (not found)"));
  }
}

std::string Target::reworded(std::string message) const {
  return user_ ? user_->with_original_paths(std::move(message)) : message;
}

std::map<std::string, std::string> tool_versions() {
  return {{"eccsim", ECCSIM_VERSION},
          {"verilator", dut::builtin_verilator_version()},
          {"compiler", ECCSIM_COMPILER}};
}

}  // namespace eccsim
