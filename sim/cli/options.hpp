// Each command declares its flags and hands them to sim/app.
#pragma once

#include <CLI/CLI.hpp>

#include "app/commands.hpp"
#include "support/text.hpp"

namespace eccsim::cli {

struct Invocation {
  std::string program;
  int exit_code = 0;

  /// Options that last as long as `command`. If that is chosen, `run` gets them.
  template <class Options, class Run>
  Options& options_for(CLI::App& command, Run run) {
    const auto options = std::make_shared<Options>();
    command.callback([this, options, run] { exit_code = run(*options); });
    return *options;
  }
};

using AddCommand = void(CLI::App& app, Invocation& invocation);
AddCommand add_check, add_grade, add_scan, add_prove, add_upset, add_merge;
AddCommand add_encode, add_decode, add_vectors, add_crc;
AddCommand add_analyze, add_channel;
AddCommand add_generate;

// Flags that several commands share.

CLI::Option* add_text(CLI::App& command, const std::string& name, const std::string& kind,
                      const std::string& help, const std::function<void(const std::string&)>& take);

CLI::Option* add_path(CLI::App& command, const std::string& name, fs::path& path,
                      const std::string& help);

/// CLI11's own conversion would wrap a negative number round, and read 010 as eight.
template <class Count, class Target>
CLI::Option* add_count(CLI::App& command, const std::string& name, Target& target, Count min,
                       Count max, const std::string& help) {
  return add_text(command, name, "N", help, [=, &target](const std::string& text) {
    target = static_cast<Count>(parse_count(text, name, min, max));
  });
}

CLI::Option* add_real(CLI::App& command, const std::string& name, std::optional<double>& target,
                      double min, double max, const std::string& help);

void add_html(CLI::App& command, fs::path& path);
void add_core(CLI::App& command, std::string& core);
void add_target(CLI::App& command, TargetOptions& target);
CLI::Option* add_family_flag(CLI::App& command, const Flag& flag, TargetOptions& target);
void add_time(CLI::App& command, Settings& settings, const std::string& help);
void add_out(CLI::App& command, Settings& settings);
void add_seed(CLI::App& command, std::uint64_t& seed);
void add_jobs(CLI::App& command, unsigned& jobs);
void add_require_safe(CLI::App& command, bool& require_safe);
void add_reports(CLI::App& command, ReportPaths& reports);

/// How to read a user's sources. Returns the options.
std::vector<CLI::Option*> add_reading(CLI::App& command, rtl::Request& request);

/// All that `scan` shares with `check` and `prove` beside those.
void add_running(CLI::App& command, CheckOptions& options, const std::string& time_help);

/// All that `check`, `prove` and `upset` take.
void add_examination(CLI::App& command, CheckOptions& options, const std::string& flips_help,
                     const std::string& time_help);

inline constexpr std::uint64_t kMostFrames = 1'000'000'000'000;

}  // namespace eccsim::cli
