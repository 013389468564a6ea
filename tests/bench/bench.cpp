// Frames per second, with and without the harness. run.sh turns the rates into ratios.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "app/target.hpp"
#include "check/session.hpp"

extern "C" std::uint64_t eccsim_model_bare_decoder(std::span<const std::uint64_t>);
extern "C" std::uint64_t eccsim_model_bare_register(std::span<const std::uint64_t>);

namespace eccsim {
namespace {

constexpr std::uint64_t kStreamed = 1 << 21;

// The part of polar/exhaustive with this many flips.
Part flips_part(const TargetOptions& options, int flips) {
  Target target(options);
  std::ostringstream unused;
  target.build(unused);
  std::vector<Suite> suites = target.plan(target.family(), flips).suites;
  Suite& suite = *std::ranges::find(suites, suite_name::kExhaustive, &Suite::name);
  lay_out(suite, 1);
  return suite.parts.back();
}

void checked(benchmark::State& state, const Part& part, std::uint64_t frames, unsigned threads) {
  const Job job{.slice = {.frames = std::min(frames, part.frames)}, .threads = threads};
  const auto vitals = std::make_unique<Vitals>();
  while (state.KeepRunning()) {
    const Tally tally = run_part(part, job, *vitals).tally;
    if (tally.failures != 0 || tally.frames != job.slice.frames)
      state.SkipWithError("the check failed");
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations() * job.slice.frames));
}

// The very words that checked() sends, made beforehand.
void bare(benchmark::State& state, const Part& part, decltype(eccsim_model_bare_decoder) loop) {
  std::vector<std::uint64_t> words;
  std::vector<Frame> frames;
  const Schedule schedule(part, {.frames = std::min(kStreamed, part.frames)});
  for (std::uint64_t turn = 0; turn < schedule.turns(); ++turn) {
    schedule.block(turn).fill(part, frames);
    for (const Frame& frame : frames) words.push_back(frame.input.narrow());
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(loop(words));
  state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations() * words.size()));
}

}  // namespace
}  // namespace eccsim

int main(int argc, char** argv) try {
  using namespace eccsim;
  if (const auto code = rtl::serve_as_filter({argv, static_cast<std::size_t>(argc)})) return *code;
  benchmark::Initialize(&argc, argv);
  const Part five = flips_part({}, 5);
  const Part three = flips_part({}, 3);
  const Part search =
      flips_part({.core = {}, .rtl = {{ECCSIM_SEARCH_DESIGN}, {}, {}, {}}, .code = {}}, 3);
  const auto add = [](const char* name, auto... arguments) {
    benchmark::RegisterBenchmark(name, arguments...)->UseRealTime();
  };
  add("checked", checked, five, kStreamed, 1U);
  add("checked_two_threads", checked, five, kStreamed, 2U);
  add("bare", bare, five, eccsim_model_bare_decoder);
  add("bare_register", bare, five, eccsim_model_bare_register);
  add("checked_3_flips", checked, three, kStreamed, 1U);
  add("bare_3_flips", bare, three, eccsim_model_bare_decoder);
  add("search_loop", checked, search, 500, 1U);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
