// The commands that measure a code.
#include "options.hpp"

namespace eccsim::cli {

void add_analyze(CLI::App& app, Invocation& invocation) {
  constexpr int kMostFlipsMeasured = 64;
  CLI::App& command =
      *app.add_subcommand("analyze", "Exact distances, error counts and probabilities of a code");
  auto& options = invocation.options_for<AnalyzeOptions>(command, run_analyze);
  options.target.for_analysis = true;
  add_target(command, options.target);
  add_real(command, "--p", options.p, 0, 1,
           "Give the probabilities on a channel that flips bits with this chance");
  add_count(command, "--max-flips", options.max_flips, 0, kMostFlipsMeasured,
            "Measure the RTL on up to this many flips (default 4)");
  command.add_flag("--full", options.full, "Print every row of the tables");
  add_path(command, "--json", options.json, "Write the result as JSON");
  add_html(command, options.html);
  command.footer(R"(Examples:
  eccsim analyze --p 0.001
  eccsim analyze --rtl my/rtl --html safety.html
  eccsim analyze --model CRC-32 --length 12112
  eccsim analyze --core crc --width 16 --poly 0x1021 --length 128)");
}

void add_channel(CLI::App& app, Invocation& invocation) {
  CLI::App& command = *app.add_subcommand(
      "channel", "Monte Carlo runs through encoder RTL, a channel and decoder RTL");
  auto& options = invocation.options_for<ChannelOptions>(command, run_channel);
  const auto add_points = [&](const std::string& name, std::vector<double>& points, double min,
                              double max, const char* help) {
    const auto take = [=, &points](const std::vector<std::string>& texts) {
      for (const std::string& text : texts) points.push_back(parse_real(text, name, min, max));
    };
    command.add_option_function<std::vector<std::string>>(name, take, help)
        ->type_name("X")
        ->delimiter(',');
  };
  command.add_option("--channel", options.channel, "Default bsc, or what the other flags imply")
      ->check(CLI::IsMember({"bsc", "awgn", "burst"}));
  add_points("--p", options.p, 0, 1, "For bsc and burst: the mean chance of a flip at each point");
  add_points("--ebn0", options.ebn0, -50, 50, "For awgn: Eb/N0 in dB at each point");
  add_real(command, "--burst-length", options.burst_length, 1, 1e6,
           "Mean bits in the bad state (default 4)");
  add_real(command, "--p-good", options.p_good, 0, 1,
           "Chance of a flip in the good state (default 0)");
  add_real(command, "--p-bad", options.p_bad, 0, 1,
           "Chance of a flip in the bad state (default 0.5)");
  add_count<std::uint64_t>(command, "--frames", options.frames, 1, kMostFrames,
                           "Stop a point at this many frames (default 10,000,000)");
  add_count<std::uint64_t>(
      command, "--errors", options.errors, 1, kMostFrames,
      "Stop a point at this many frame errors (default 5,000, unless --frames is given)");
  add_target(command, options.target);
  add_seed(command, options.seed);
  add_jobs(command, options.jobs);
  add_path(command, "--csv", options.csv, "Write the points as CSV");
  add_path(command, "--json", options.json, "Write the result as JSON");
  add_html(command, options.html);
  command.footer(R"(Examples:
  eccsim channel --p 0.05,0.02,0.01 --html channel.html
  eccsim channel --core golay --ebn0 2,4,6 --csv golay.csv
  eccsim channel --channel burst --p 0.01 --burst-length 8)");
}

}  // namespace eccsim::cli
