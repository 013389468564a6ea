#include <algorithm>
#include <cmath>
#include <iostream>

#include "app/commands.hpp"
#include "app/terminal.hpp"
#include "check/supervisor.hpp"
#include "report/html.hpp"
#include "report/text.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {
namespace {

constexpr std::uint64_t kDefaultErrors = 5000;
constexpr std::uint64_t kDefaultFrames = 10'000'000;
// Each frame of a stream takes hundreds of cycles.
constexpr std::uint64_t kDefaultStreamFrames = 50'000;
constexpr std::uint64_t kFramesOfAStream = 48;  // in a batch

// Fills in the channel and its parameters, and returns the points to measure.
std::vector<double> choose_channel(const ChannelOptions& options, ChannelReport& report) {
  const bool shaped = options.burst_length || options.p_good || options.p_bad;
  report.channel = options.channel;
  if (report.channel.empty())
    report.channel = !options.ebn0.empty() ? "awgn" : (shaped ? "burst" : "bsc");
  if (shaped && report.channel != "burst")
    throw Error("--burst-length, --p-good and --p-bad go with --channel burst");
  if (!(report.by_ebn0() ? options.p : options.ebn0).empty())
    throw Error("--channel awgn takes --ebn0, and the others take --p");
  if (report.channel == "burst") {
    report.parameters = {{"burst_length", options.burst_length.value_or(4)},
                         {"p_good", options.p_good.value_or(0)},
                         {"p_bad", options.p_bad.value_or(0.5)}};
  }
  if (report.by_ebn0())
    return options.ebn0.empty() ? std::vector<double>{3, 4, 5, 6, 7, 8, 9} : options.ebn0;
  return options.p.empty() ? std::vector{0.1, 0.05, 0.02, 0.01, 0.005} : options.p;
}

// A code that is too large to analyze can still be measured.
analysis::Analysis exact_for(const Pair& pair) {
  const int checks = pair.length - pair.padding.weight() - pair.data_bits;
  if (std::min(pair.data_bits, checks) > analysis::kMostEnumerated || !pair.radius ||
      pair.symbol_bits > 1 || pair.length > dut::kWidestWord)
    return {};
  return analyze_code(pair);
}

class Link {
public:
  Link(const Pair& pair, const ChannelReport& report)
      : pair_(pair), report_(report), exact_(exact_for(pair)) {}

  // Throws Error if the channel has no such point.
  [[nodiscard]] ExactPoint exact_at(double x) const {
    ExactPoint point{x, flip_probability(x), {}};
    const analysis::Channel channel = channel_at(x);
    if (pair_.decode && report_.parameters.empty()) {
      const double wrong_symbol = -std::expm1(pair_.symbol_bits * std::log1p(-point.p));
      point.exact[0] = analysis::Channel::symmetric(wrong_symbol)
                           .beyond(*pair_.radius, pair_.length / pair_.symbol_bits);
    }
    if (exact_.by_flips.empty()) return point;
    point.exact[0] = channel.beyond(exact_.radius, exact_.length);
    // Past its promise, a user's decoder may do as it likes, even get a word right by luck.
    if (report_.parameters.empty() && !pair_.contract) {
      const auto chance = exact_.on_bsc(point.p);
      point.exact[1] = chance.reject;
      point.exact[2] = chance.wrong;
    }
    return point;
  }

  // A little wider than the points, as far as the channel goes.
  [[nodiscard]] std::vector<ExactPoint> curve_around(std::vector<double> points) const {
    constexpr int kSteps = 60;
    if (!report_.by_ebn0()) std::erase(points, 0.0);
    std::vector<ExactPoint> curve;
    if (points.empty()) return curve;
    const auto [least, most] = std::ranges::minmax(points);
    for (int i = 0; i <= kSteps; ++i) {
      const double share = static_cast<double>(i) / kSteps;
      const double x = report_.by_ebn0()
                           ? std::lerp(least - 1, most + 1, share)
                           : least / 2 * std::pow(std::min(2 * most, 1.0) / least * 2, share);
      try {
        curve.push_back(exact_at(report_.by_ebn0() ? x : std::min(x, 1.0)));
      } catch (const Error&) {
        curve.push_back({x, x, {}});
      }
    }
    return curve;
  }

  // A point's frames depend on the seed and the point, not on the other points.
  [[nodiscard]] Part part_at(double x, std::uint64_t frames) const {
    const auto fill = [channel = channel_at(x), operand = pair_.encoder->operand,
                       protocol = stricter(pair_.encoder->protocol, pair_.decoder->protocol),
                       padding = pair_.padding, symbol_bits = pair_.symbol_bits,
                       length = pair_.length,
                       data_bits = pair_.data_bits](Frame& frame, std::uint64_t, Rng& rng) {
      frame.sent = rng.word(data_bits);
      frame.input = frame.sent | operand;
      frame.flips = channel.flips(rng, length).without(padding);
      frame.flip_count =
          static_cast<std::uint16_t>(linear::symbol_weight(frame.flips, symbol_bits));
      pace_fast(frame, protocol);
    };
    Part part{
        "encoder, channel and decoder", {pair_.encoder, pair_.decoder}, frames, each_index(fill)};
    if (pair_.decoder->format) part.batch = kFramesOfAStream;
    part.key =
        mix(derive_key(mix(report_.seed), report_.channel) + std::bit_cast<std::uint64_t>(x));
    return part;
  }

private:
  [[nodiscard]] double flip_probability(double x) const {
    return report_.by_ebn0() ? analysis::awgn_flip_probability(
                                   x, static_cast<double>(pair_.data_bits) / pair_.length)
                             : x;
  }

  [[nodiscard]] analysis::Channel channel_at(double x) const {
    const auto& shape = report_.parameters;
    if (shape.empty()) return analysis::Channel::symmetric(flip_probability(x));
    return analysis::Channel::bursty(x, shape.at("p_good"), shape.at("p_bad"),
                                     shape.at("burst_length"));
  }

  const Pair& pair_;
  const ChannelReport& report_;
  analysis::Analysis exact_;
};

PartResult measure(const Part& part, const ChannelOptions& options) {
  const std::uint64_t errors =
      options.errors.value_or(options.frames ? UINT64_MAX : kDefaultErrors);
  const Job job{
      .slice = {.frames = part.frames},
      .threads = options.jobs,
      .fail_fast = true,
      .enough = [errors](const Tally& tally) { return tally.rejected + tally.wrong >= errors; }};
  Progress progress;
  PartResult result =
      supervise(part, job,
                {.on_progress =
                     [&](std::uint64_t done) { progress.update("channel", done, part.frames); }})
          .result;
  result.name = part.name;
  return result;
}

}  // namespace

int run_channel(const ChannelOptions& options) {
  ChannelReport report;
  const std::vector<double> places = choose_channel(options, report);
  Target target(options.target);
  check_outputs(std::array{options.csv, options.json, options.html, options.target.save_binding},
                target.inputs());
  discard_reports(std::array{options.csv, options.json, options.html});
  const Plan plan = target.ready_plan();
  const Pair& pair = *plan.pair;
  for (const CorePtr& core : {pair.encoder, pair.decoder}) {
    if (core->module == nullptr) throw Error("the design has no module {}", core->interface.module);
  }
  report.family = target.family().name;
  report.design = options.target.name();
  report.tools = target.tools();
  report.seed = options.seed;

  const Link link(pair, report);
  std::vector<ExactPoint> wanted;
  wanted.reserve(places.size());
  for (const double x : places) wanted.push_back(link.exact_at(x));
  report.curve = link.curve_around(places);

  std::cout << fmt::format("{} on {}, seed {}\n", plan.title, report.channel, report.seed)
            << channel_line(header_cells(report)) << std::flush;
  for (const ExactPoint& point : wanted) {
    const PartResult result = measure(
        link.part_at(point.x, options.frames.value_or(pair.decoder->format ? kDefaultStreamFrames
                                                                           : kDefaultFrames)),
        options);
    if (result.first_failure) {
      report.verdict = Verdict::fail;
      report.problem = target.reworded(
          failure_text(told_of({report.family, "channel", {}, false, {}}, result), false));
    } else if (interrupted()) {
      report.verdict = Verdict::error;
      report.problem =
          fmt::format("interrupted after {} of {} points\n", report.points.size(), wanted.size());
    }
    if (!report.problem.empty()) break;
    report.points.push_back(
        {point, result.tally.frames, result.tally.rejected, result.tally.wrong});
    std::cout << channel_line(point_cells(report.points.back())) << std::flush;
  }
  if (!options.csv.empty()) write_file(options.csv, to_csv(report));
  if (!options.json.empty()) write_file(options.json, to_json(report));
  if (!options.html.empty()) write_file(options.html, to_html(report));
  std::cerr << report.problem;
  return exit_code(report.verdict);
}

}  // namespace eccsim
