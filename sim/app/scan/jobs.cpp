#include <fmt/ranges.h>

#include <numeric>

#include "app/finding.hpp"
#include "app/scan/scan.hpp"
#include "import/tools/cache.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

// Namesakes get the folder that sets them apart, or else their files.
void tell_namesakes_apart(std::vector<ScanJob>& jobs) {
  std::map<std::string, std::vector<Found*>> by_label;
  for (ScanJob& job : jobs) by_label[job.design.label].push_back(&job.design);
  for (const auto& [label, designs] : by_label) {
    std::map<Found*, std::pair<std::string, std::string>> places;
    std::set<std::string> folders;
    for (Found* design : designs.size() > 1 ? designs : std::vector<Found*>()) {
      std::set<std::string> files;
      for (const auto& [table, part] : design->parts) files.insert(part.file);
      const std::string folder = fs::path(*files.begin()).parent_path();
      places[design] = {folder.empty() ? "." : folder, fmt::format("{}", fmt::join(files, ", "))};
      folders.insert(folder);
    }
    for (const auto& [design, place] : places)
      design->label += " in " + (folders.size() == designs.size() ? place.first : place.second);
  }
}

// The design that a binding names, where the search did not find it under the binding's name.
ScanJob job_for(const dut::Sources& sources, const fs::path& file) {
  const TargetOptions options{.core = "", .rtl = {}, .binding = file};
  const learn::Binding given = given_binding(options);
  const auto meant = families_meant(options, given);
  ScanJob job{{{.label = file.stem(), .sure = true},
               meant[0]->refines.empty() ? meant[0]->name : meant[0]->refines},
              file};
  for (const auto& [table, entry] : given.tables) {
    if (entry.module.empty() || entry.module == learn::kNoModule) continue;
    const auto definitions = sources.nearest(entry.module, "");
    // With namesakes, one of them has gone, and the search has given the others their bindings.
    if (definitions.empty() || file.stem().string().find(".in.") != std::string::npos) {
      job.gone = entry.module;
    }
    job.design.parts[table] = definitions.empty() ? dut::Definition{entry.module} : definitions[0];
  }
  if (meant.size() == 1 && !meant[0]->learns_ports()) job.gone = meant[0]->user_modules[0].module;
  if (job.gone.empty() && job.design.parts.empty())
    throw Error("{} names no module", file.string());
  if (meant[0]->learns_ports()) job.design.label = meant[0]->find({}, {}, given).at(0).label;
  return job;
}

void add_bindings(const dut::Sources& sources, const fs::path& folder, std::vector<ScanJob>& jobs) {
  if (!fs::is_directory(folder)) throw Error("--binding {}: no such folder", folder.string());
  std::set<fs::path> files;
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".toml") files.insert(entry.path());
  }
  if (files.empty()) throw Error("--binding {}: it has no .toml file", folder.string());
  const auto hold = [](ScanJob& job, const fs::path& file) {
    job.binding = file;
    job.design.sure = true;
    job.design.behind.clear();
    job.design.evidence = std::min(job.design.evidence, Evidence::one_module);
  };
  for (ScanJob& job : jobs) {
    const fs::path file = folder / (job.file_name() + ".toml");
    if (files.erase(file) > 0) hold(job, file);
  }
  for (const fs::path& file : files) {
    ScanJob named = job_for(sources, file);
    // A binding with a code is for one set of parameters, and one without is for them all.
    const learn::Binding given = given_binding({.core = "", .rtl = {}, .binding = file});
    const bool has_code = std::ranges::any_of(
        families(), [&](const Family& family) { return given.settings.contains(family.code_key); });
    std::set<std::vector<std::string>> held;
    for (ScanJob& job : jobs) {
      const auto& settings = job.design.parameters.settings;
      const bool is_same = job.binding.empty() && job.design.family == named.design.family &&
                           flags_of(job.design) == flags_of(named.design) &&
                           (named.gone.empty() || job.design.label == named.design.label);
      if (is_same && (!has_code || settings.empty()) && held.insert(settings).second)
        hold(job, file);
    }
    if (!held.empty()) continue;
    for (ScanJob& job : jobs) {
      if (named.gone.empty() && job.binding.empty() && !job.design.is_pair() &&
          job.design.shares_module(named.design))
        job.design.behind.push_back(jobs.size());
    }
    jobs.push_back(std::move(named));
  }
}

void number_groups(std::vector<ScanJob>& jobs) {
  std::vector<std::size_t> parent(jobs.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](std::size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  const auto join = [&](std::size_t a, std::size_t b) { parent[root_of(a)] = root_of(b); };
  std::map<fs::path, std::size_t> lone_by_folder;  // as they may turn out to be pairs
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Found& design = jobs[i].design;
    for (const std::size_t ahead : design.behind) join(i, ahead);
    for (const std::size_t whole : design.part_of) join(i, whole);
    if (!jobs[i].is_lone_side()) continue;
    const fs::path folder = fs::path(design.parts.begin()->second.file).parent_path();
    join(i, lone_by_folder.emplace(folder, i).first->second);
  }
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t i = 0; i < jobs.size(); ++i)
    jobs[i].group = numbers.emplace(root_of(i), numbers.size()).first->second;
}

}  // namespace

std::string ScanJob::file_name() const {
  constexpr std::size_t kLongest = 160;
  std::string name = design.label;
  for (const auto& [from, to] : {std::pair{" -> ", "-"},
                                 {" (no ", ".no_"},
                                 {")", ""},
                                 {", ", "-"},
                                 {" ", "."},
                                 {"=", "-"},
                                 {"/", "."}})
    name = replace_all(std::move(name), from, to);
  name = rtl::marked(name);
  return name.size() <= kLongest ? name : name.substr(0, kLongest) + rtl::hash_of({name});
}

bool ScanJob::is_lone_side() const {
  return design.parts.size() == 1 && family_named(design.family).schema.tables.size() == 2;
}

std::vector<ScanJob> jobs_in(const dut::Sources& sources, const TargetOptions& options) {
  std::vector<ScanJob> jobs;
  for (Found& design :
       discover_all(sources, searches_of(families_meant({}, {})), options.rtl.parameters).designs) {
    design.label += design.parameters.text();
    jobs.push_back({std::move(design)});
  }
  tell_namesakes_apart(jobs);
  if (!options.binding.empty()) add_bindings(sources, options.binding, jobs);
  number_groups(jobs);
  return jobs;
}

}  // namespace eccsim
