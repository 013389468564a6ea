// One submission of a class: a folder, judged on its own files alone.
#include <fmt/ranges.h>

#include <sstream>

#include "app/commands.hpp"
#include "import/tools/cache.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

bool lies_under(const fs::path& file, const fs::path& folder) {
  const fs::path relative = fs::weakly_canonical(file).lexically_relative(fs::canonical(folder));
  return !relative.empty() && *relative.begin() != "..";
}

// A tool's message has a heading, then its first error, then that error's context.
std::string gist_of(const std::string& message) {
  constexpr std::size_t kMostLines = 3;
  std::vector<std::string> lines;
  for (const std::string& line : split(message, '\n')) {
    if (lines.size() == kMostLines || (lines.size() > 1 && lines.back().starts_with('%'))) break;
    lines.emplace_back(trim(line));
  }
  return fmt::format("{}", fmt::join(lines, " "));
}

// Why the module cannot be checked, or nothing. The build is cached, so the check does not repeat
// it.
std::optional<std::string> obstacle_for(const dut::Interface& module, const rtl::Request& request) {
  try {
    rtl::UserDesign design(request);
    if (!design.add(module.module, module)) return module.module + " was not found";
    design.build([](const std::string& /*line*/) {});
    for (const fs::path& file : design.inputs()) {
      if (!lies_under(file, request.paths.at(0)))
        return fmt::format("{} needs a file from outside the submission: {}", module.module,
                           fs::weakly_canonical(file).string());
    }
    return std::nullopt;
  } catch (const Error& error) {
    throw_if_interrupted();
    return gist_of(error.what());
  }
}

// Once the working folder has changed, these must still lead where they did.
void make_paths_absolute(CheckOptions& options) {
  if (options.program.find('/') != std::string::npos)
    options.program = fs::absolute(options.program).lexically_normal();
  options.settings.out = fs::absolute(options.settings.out);
  for (auto& [flag, value] : options.target.flags) {
    if (fs::is_regular_file(value)) value = fs::absolute(value);
  }
}

void shorten_paths(RunResult& run, const std::string& root) {
  const auto shorten = [&](std::string& text) { text = replace_all(text, root + '/', ""); };
  shorten(run.error);
  std::ranges::for_each(run.notes, shorten);
  for (SuiteResult& suite : run.suites) {
    for (PartResult& part : suite.parts) {
      if (part.first_failure) shorten(part.first_failure->message);
    }
  }
}

}  // namespace

RunResult check_submission(const fs::path& folder, CheckOptions options) {
  make_paths_absolute(options);
  const fs::path root = fs::absolute(folder).lexically_normal();
  rtl::Request& request = options.target.rtl;
  request.paths = {root};
  request.borrows = false;
  request.survey = std::make_shared<const rtl::Survey>(std::vector{root}, request.excludes);
  if (request.survey->tree.files().empty() && request.survey->tree.unreadable().empty())
    throw Error("the folder has no Verilog or VHDL file");
  // Verilator and the design itself look for files in the working folder, and may write there.
  const TempDir empty;
  fs::current_path(empty.path());

  const auto& modules = family_named(options.target.core).user_modules;
  std::vector<std::string> obstacles;
  for (const dut::Interface& module : modules) {
    if (const auto obstacle = obstacle_for(module, request)) {
      options.target.left_out.insert(module.module);
      if (std::ranges::count(obstacles, *obstacle) == 0) obstacles.push_back(*obstacle);
    }
  }
  std::ostringstream unseen;
  const bool any_builds = options.target.left_out.size() < modules.size();
  RunResult run = any_builds ? examine_one(options, check_target, unseen) : blank_run(options);
  if (!run.error.empty()) obstacles.push_back(gist_of(run.error));
  run.error = fmt::format("{}", fmt::join(obstacles, "\n"));
  shorten_paths(run, root);
  return run;
}

std::string digest_of_sources(const fs::path& folder) {
  try {
    const rtl::SourceTree tree({folder});
    std::vector<std::string> hashes;
    for (const rtl::Mentions& file : tree.files())
      hashes.push_back(rtl::hash_of({rtl::read_source(file.path)}));
    std::ranges::sort(hashes);
    return hashes.empty() ? "" : rtl::hash_of(hashes);
  } catch (const std::runtime_error&) {
    return {};
  }
}

}  // namespace eccsim
