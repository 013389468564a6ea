#include "options.hpp"

#include <sched.h>

#include <random>

#include "support/error.hpp"

namespace eccsim::cli {

CLI::Option* add_text(CLI::App& command, const std::string& name, const std::string& kind,
                      const std::string& help,
                      const std::function<void(const std::string&)>& take) {
  const auto checked = [=](const std::string& text) {
    // An unset shell variable must not quietly mean "the default".
    if (text.empty()) throw Error("{} needs a value", name);
    take(text);
  };
  return command.add_option_function<std::string>(name, checked, help)->type_name(kind);
}

CLI::Option* add_path(CLI::App& command, const std::string& name, fs::path& path,
                      const std::string& help) {
  return add_text(command, name, "FILE", help, [&path](const std::string& text) { path = text; });
}

CLI::Option* add_real(CLI::App& command, const std::string& name, std::optional<double>& target,
                      double min, double max, const std::string& help) {
  return add_text(command, name, "X", help, [=, &target](const std::string& text) {
    target = parse_real(text, name, min, max);
  });
}

void add_html(CLI::App& command, fs::path& path) {
  add_path(command, "--html", path, "Write the result as one self-contained page");
}

void add_core(CLI::App& command, std::string& core) {
  std::string names;
  for (const Family& family : families()) names += (names.empty() ? "" : "|") + family.name;
  add_text(command, "--core", names, "The family of cores",
           [&core](const std::string& text) { core = family_named(text).name; });
}

std::vector<CLI::Option*> add_reading(CLI::App& command, rtl::Request& request) {
  const auto add = [&](const char* name, std::vector<std::string>& values, const char* kind,
                       const char* help) {
    return command.add_option(name, values, help)->type_name(kind)->allow_extra_args(false);
  };
  return {
      add("-I", request.include_dirs, "DIR", "Look for `include files here too"),
      add("-D", request.defines, "NAME[=VALUE]", "Define a macro"),
      add("--verilator-arg", request.verilator_args, "ARG",
          "Pass ARG to Verilator, as in --verilator-arg=-Wall"),
      add("--ghdl-arg", request.ghdl_args, "ARG", "Pass ARG to GHDL, as in --ghdl-arg=--std=93"),
      add("-G", request.parameters, "NAME=VALUE",
          "Set a parameter; for check, prove and upset, also NAME=8,16 or NAME=4..64"),
      add("--exclude", request.excludes, "GLOB", "Leave out these files and folders")};
}

void add_target(CLI::App& command, TargetOptions& target) {
  add_core(command, target.core);
  CLI::Option* rtl =
      command.add_option("--rtl", target.rtl.paths, "Your RTL: folders, files or .f lists")
          ->type_name("PATH");
  for (CLI::Option* option : add_reading(command, target.rtl)) {
    if (!option->check_sname("G")) option->needs(rtl);
  }
  command.add_option("--tie", target.ties, "Hold an input at a value")
      ->type_name("PORT=VALUE")
      ->allow_extra_args(false)
      ->needs(rtl);
  for (const Flag& flag : family_flags()) {
    if (flag.for_analysis && !target.for_analysis) continue;
    CLI::Option* option = add_family_flag(command, flag, target);
    if (flag.needs_rtl) option->needs(rtl);
  }
  add_path(command, "--binding", target.binding, "Read what the ports are for")->needs(rtl);
  add_path(command, "--save-binding", target.save_binding, "Write what the ports are for")
      ->needs(rtl);
}

CLI::Option* add_family_flag(CLI::App& command, const Flag& flag, TargetOptions& target) {
  return add_text(command, flag.name, flag.kind, flag.help, [&](const std::string& text) {
    target.flags[flag.name] =
        flag.most == 0 ? text : std::to_string(parse_count(text, flag.name, 1, flag.most));
  });
}

void add_time(CLI::App& command, Settings& settings, const std::string& help) {
  add_text(command, "--time", "SECONDS", help, [&settings](const std::string& text) {
    settings.time = Seconds{parse_real(text, "--time", 0, 1e9)};
  });
}

void add_out(CLI::App& command, Settings& settings) {
  add_path(command, "--out", settings.out,
           "Where the waveforms of failures go (default eccsim-out)")
      ->type_name("DIR");
}

void add_seed(CLI::App& command, std::uint64_t& seed) {
  add_text(command, "--seed", "N|random", "Seed of the stimulus and the power-up state (default 1)",
           [&seed](const std::string& text) {
             seed = text == "random" ? std::random_device()()
                                     : parse_count(text, "--seed", 0, UINT64_MAX);
           });
}

void add_jobs(CLI::App& command, unsigned& jobs) {
  cpu_set_t allowed;
  const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  jobs = std::clamp(static_cast<unsigned>(cores), 1U, kMaxJobs);
  add_count(command, "--jobs", jobs, 1U, kMaxJobs,
            "Threads (default: all cores); the results do not depend on it");
}

void add_examination(CLI::App& command, CheckOptions& options, const std::string& flips_help,
                     const std::string& time_help) {
  constexpr int kMostFlips = 8;
  add_target(command, options.target);
  command.add_flag("--all", options.all, "Take each design of the family in your RTL");
  command.add_flag("--strict", options.target.strict,
                   "Hold your RTL to the timing of the project's own");
  add_count(command, "--max-flips", options.max_flips, 0, kMostFlips, flips_help);
  add_running(command, options, time_help);
}

void add_running(CLI::App& command, CheckOptions& options, const std::string& time_help) {
  Settings& settings = options.settings;
  add_seed(command, settings.seed);
  add_time(command, settings, time_help);
  command.add_flag("--require-complete", options.require_complete,
                   "Exit with 2 if a pass is sampled or partial");
  add_jobs(command, settings.jobs);
  add_text(command, "--shard", "I/N", "Run slice I of N, from 1, for `eccsim merge`",
           [&settings](const std::string& text) { settings.shard = parse_shard(text); });
  add_reports(command, options.reports);
  add_out(command, settings);
}

void add_require_safe(CLI::App& command, bool& require_safe) {
  command.add_flag("--require-safe", require_safe,
                   "Exit with 1 if an upset is wrong or spurious, and 2 if that is not settled");
}

void add_reports(CLI::App& command, ReportPaths& reports) {
  add_path(command, "--json", reports.json, "Write the result as JSON");
  add_path(command, "--junit", reports.junit, "Write the result as JUnit XML");
  add_html(command, reports.html);
}

}  // namespace eccsim::cli
