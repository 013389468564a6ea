// The RTL is written to a scratch folder, and checked and proved from there as a user's would be.
// Only then does it go where it was asked for.
#include "app/generate.hpp"

#include <iostream>
#include <sstream>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "generate/request.hpp"
#include "report/text.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

void refuse_overwriting(const GenerateOptions& options, const std::vector<std::string>& names) {
  if (fs::exists(options.out) && !fs::is_directory(options.out))
    throw Error("--out {} is no folder", options.out.string());
  for (const std::string& name : names) {
    const fs::path path = options.out / name;
    std::error_code unknown;
    if (!options.binding.empty() && fs::equivalent(path, options.binding, unknown))
      throw Error("{} is the binding that it is made from; choose another --name or --out",
                  path.string());
    if (fs::exists(fs::symlink_status(path)) && !options.force)
      throw Error("{} exists; --force replaces it", path.string());
  }
}

struct Examined {
  RunResult check;
  std::optional<RunResult> proof = {};
  std::string binding = {};
  std::string code = {};
  std::string why_unproved = {};
};

// A proof covers all that a longer check would.
Examined examine(const generate::Generated& made, CheckOptions options, const fs::path& folder) {
  constexpr Seconds kTimeBeforeProof{1};
  constexpr Seconds kTimeToProve{180};
  const Family& family = *families_meant({}, made.binding).at(0);
  for (const generate::File& file : made.files) {
    write_file(folder / file.name, file.text);
    options.target.rtl.paths.push_back(folder / file.name);
  }
  options.target.binding = folder / "roles.toml";
  write_file(options.target.binding, to_toml(made.binding, family.schema, ""));
  options.target.out = options.settings.out = folder;
  Examined found;
  std::optional<rtl::Yosys> yosys;
  try {
    yosys = rtl::find_yosys();
  } catch (const Error& error) {
    throw_if_interrupted();
    found.why_unproved = split(error.what(), '\n')[0];
  }
  std::ostringstream unseen;
  found.check = examine_one(
      options,
      [&](CheckOptions one, Target& target, RunResult& run, std::ostream& log) {
        const RunResult blank = run;
        RunResult proving = run;
        Plan plan = target.plan(target.family());
        one.settings.time = (yosys ? kTimeBeforeProof : kDefaultRtlTime) + target.learning_time();
        check_target(one, target, run, log);
        if (run.verdict() != Verdict::pass) return;
        found.code = plan.binding->settings[family.code_key] = plan.code;
        found.binding =
            to_toml(*plan.binding, family.schema, "What the ports are for, and what the code is.");
        if (!yosys) return;
        proving.proof.emplace();
        one.settings.time = kTimeToProve;
        prove_target(one, *yosys, target, proving, log, &run);
        if (proving.verdict() != Verdict::error) {
          found.proof = std::move(proving);
          return;
        }
        found.why_unproved = proving.verdict_line();
        run = blank;
        one.settings.time = kDefaultRtlTime + target.learning_time();
        check_target(one, target, run, log);
      },
      unseen);
  return found;
}

// Empty if all is well.
std::string what_is_wrong(const generate::Generated& made, const Examined& found) {
  for (const RunResult* run : {&found.check, found.proof ? &*found.proof : &found.check}) {
    if (run->verdict() != Verdict::pass)
      return run->suites.empty() && !run->proof ? run->error : closing_text(*run, false);
  }
  const auto items = split(found.code, ' ');
  const std::set<std::string> learned(items.begin(), items.end());
  for (const std::string& item : made.code) {
    if (!learned.contains(item))
      return fmt::format("it should have {}, but was learned as {}", abridged(item),
                         abridged(found.code));
  }
  return {};
}

}  // namespace

int run_generate(const GenerateOptions& options) {
  const learn::Binding given = given_binding({.core = "", .rtl = {}, .binding = options.binding});
  const generate::Request request = generate::request_of(options, given);
  refuse_overwriting(options, request.file_names());
  std::optional<Progress> progress(std::in_place);
  const generate::Generated made = request.run([&](double done) {
    progress->update("search", static_cast<std::uint64_t>(100 * done), 100, "steps");
  });
  progress.reset();
  std::cout << made.summary << std::endl;

  const TempDir scratch;
  const Examined found = examine(made, options.examination, scratch.path());
  throw_if_interrupted();
  if (const std::string wrong = what_is_wrong(made, found); !wrong.empty())
    throw Error("nothing was written, as the generated RTL did not pass:\n{}", wrong);
  std::cout << (found.proof ? found.proof->verdict_line()
                            : found.check.verdict_line() +
                                  "\nIt is only checked, and not proved: " + found.why_unproved)
            << '\n';

  refuse_overwriting(options, request.file_names());
  std::vector<generate::File> files = made.files;
  files.push_back({request.file_names().back(), found.binding});
  for (const auto& [name, text] : files) {
    write_file(options.out / name, text);
    std::cout << "wrote " << (options.out / name).string() << '\n';
  }
  return 0;
}

}  // namespace eccsim
