// An encoder and a decoder whose names do not match are first tried alone. A faulty encoder may
// then look like no code at all, so each lone code is also tried with the modules that fit it.
#include "app/scan/scan.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

// The decoder takes the encoder's word; or its data and check bits, in one port or in two.
bool widths_fit(const Attempt& encoder, const Attempt& decoder) {
  if (encoder.input_widths.empty() || encoder.output_widths.empty()) return false;
  const int data = std::ranges::max(encoder.input_widths);
  const auto takes = [&](int width) { return std::ranges::count(decoder.input_widths, width); };
  // Most outputs of one bit are controls, so one is taken for parity only if nothing else can be.
  const bool only_parity = std::ranges::max(encoder.output_widths) == 1 &&
                           takes(1) + 1 == std::ssize(decoder.input_widths);
  // A stream comes out as wide as it goes in.
  const bool streams = !family_named(encoder.row.core).refines.empty() ||
                       !family_named(decoder.row.core).refines.empty();
  return (data > 1 || streams) && std::ranges::any_of(encoder.output_widths, [&](int width) {
           if ((width > data || (width == data && streams)) && takes(width) > 0) return true;
           return (width > 1 || only_parity) &&
                  (takes(data + width) > 0 ||
                   (takes(data) > 0 && takes(width) > (width == data ? 1 : 0)));
         });
}

}  // namespace

std::vector<ScanJob> likely_pairs(const std::vector<ScanJob>& jobs) {
  std::set<std::string> settled;
  std::map<std::size_t, std::vector<std::size_t>> by_group;
  const auto key_of = [](const ScanJob& job, const dut::Definition& module) {
    return module.place() + module.name + job.design.parameters.text();
  };
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const ScanJob& job = jobs[i];
    for (const auto& [table, part] : job.design.parts) {
      if (job.is_settled()) settled.insert(key_of(job, part));
    }
    if (job.is_lone_side() && job.attempt && job.binding.empty()) by_group[job.group].push_back(i);
  }
  const auto module_of = [](const ScanJob& job) { return job.design.parts.begin()->second; };
  // It is this side of a code, or it is not known to be anything.
  const auto may_be = [&](const ScanJob& job, const std::string& table) {
    return job.design.parts.contains(table) &&
           (job.is_settled() || !settled.contains(key_of(job, module_of(job))));
  };
  const auto fit = [&](const ScanJob& a, const ScanJob& b) {
    const auto& tables = family_named(a.design.family).schema.tables;
    return may_be(a, tables[0]) && may_be(b, tables[1]) && (a.is_settled() || b.is_settled()) &&
           module_of(a).name != module_of(b).name &&
           fs::path(module_of(a).file).parent_path() == fs::path(module_of(b).file).parent_path() &&
           a.design.parameters.settings == b.design.parameters.settings &&
           widths_fit(*a.attempt, *b.attempt);
  };
  std::vector<ScanJob> pairs;
  for (const auto& [group, lone] : by_group) {
    for (const std::size_t first : lone) {
      for (const std::size_t second : lone) {
        if (!fit(jobs[first], jobs[second])) continue;
        const Found& encoder = jobs[first].design;
        const Found& decoder = jobs[second].design;
        Found pair{{.parts = encoder.parts, .evidence = Evidence::far_pair},
                   encoder.family,
                   encoder.parameters,
                   encoder.files};
        pair.parts.insert(*decoder.parts.begin());
        append(pair.files, decoder.files);
        pair.label = fmt::format("{} -> {}{}", module_of(jobs[first]).name,
                                 module_of(jobs[second]).name, pair.parameters.text());
        if (!pair.files.empty()) pair.label += " in " + module_of(jobs[first]).file;
        pairs.push_back({.design = pair, .group = group, .sides = {first, second}});
      }
    }
  }
  return pairs;
}

}  // namespace eccsim
