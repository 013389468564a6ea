// Frames checked and patterns proved per second. run.sh turns the rates into ratios.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>
#include <sstream>

#include "app/target.hpp"
#include "check/session.hpp"
#include "contract/stream.hpp"
#include "prove/decide.hpp"
#include "prove/sat.hpp"
#include "prove/unrolling.hpp"

extern "C" std::uint64_t eccsim_model_bare_decoder(std::span<const std::uint64_t>);
extern "C" std::uint64_t eccsim_model_bare_register(std::span<const std::uint64_t>);
extern "C" std::uint64_t eccsim_model_bare_stream(std::span<const std::uint64_t>);
extern "C" std::uint64_t eccsim_model_bare_memory(std::span<const std::uint64_t>);

namespace eccsim {
namespace {

constexpr std::uint64_t kStreamed = 1 << 21;

constexpr std::uint64_t kStreamFrames = 960;

Part last_part_of(const char* name, const TargetOptions& options, std::optional<int> flips = {}) {
  Target target(options);
  std::ostringstream unused;
  target.build(unused);
  std::vector<Suite> suites = target.plan(target.family(), flips).suites;
  Suite& suite = *std::ranges::find(suites, name, &Suite::name);
  lay_out(suite, 1);
  return suite.parts.back();
}

// The part of polar/exhaustive with this many flips.
Part flips_part(const TargetOptions& options, int flips) {
  return last_part_of(suite_name::kExhaustive, options, flips);
}

TargetOptions test_design(const std::string& name) {
  return {.core = {}, .rtl = {{ECCSIM_DESIGNS "/" + name}, {}, {}, {}}};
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
    schedule.batch(turn).fill(part, frames);
    for (const Frame& frame : frames) words.push_back(frame.input.narrow());
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(loop(words));
  state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations() * words.size()));
}

void bare_stream(benchmark::State& state, const Part& part) {
  std::vector<Frame> frames(kStreamFrames);
  part.fill(part.key, 0, frames);
  std::vector<std::uint64_t> bytes;
  for (const Frame& frame : frames) {
    for (const auto byte : stream::symbols_of(frame.input, 204, 8)) bytes.push_back(byte);
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(eccsim_model_bare_stream(bytes));
  state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations() * kStreamFrames));
}

// In clocks. It is one batch, so the heartbeat ends on their number.
void checked_memory(benchmark::State& state, Part part) {
  part.essential = {};
  part.frames = part.batch = 1024;
  const auto vitals = std::make_unique<Vitals>();
  while (state.KeepRunning()) {
    if (run_part(part, {.slice = {.frames = part.frames}}, *vitals).tally.failures != 0)
      state.SkipWithError("the check failed");
  }
  state.SetItemsProcessed(state.iterations() * vitals->workers[0].cycle);
}

void bare_memory(benchmark::State& state) {
  std::vector<std::uint64_t> requests(1 << 18);
  Rng rng(1, 0);
  for (std::uint64_t& request : requests) request = rng.next();
  while (state.KeepRunning()) benchmark::DoNotOptimize(eccsim_model_bare_memory(requests));
  state.SetItemsProcessed(state.iterations() * std::ssize(requests));
}

// A decoder whose netlist has been read.
struct Netlisted {
  explicit Netlisted(const TargetOptions& options) : target(options) {
    property = target.ready_plan().properties().at(1);
    netlist = synthesize(rtl::find_yosys(), target.sources(property.instance, Seconds{600}),
                         *property.core->module, Seconds{600});
  }

  [[nodiscard]] prove::Unrolling unrolling() const {
    return {property, netlist, prove::History::any};
  }

  Target target;
  prove::Property property;
  dut::Netlist netlist;
};

void proved(benchmark::State& state, const Netlisted* design, int lightest, int heaviest,
            prove::Search search) {
  std::uint64_t patterns = 0;
  while (state.KeepRunning()) {
    prove::Unrolling unrolling = design->unrolling();
    for (int weight = lightest; weight <= heaviest; ++weight) {
      search.weight = weight;
      const auto decision = decide(unrolling.miter(weight), search);
      if (!decision.finished) state.SkipWithError("the proof failed");
      patterns += decision.proved();
    }
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(patterns));
}

// One call for each number of flips, which a counter holds to that number. A call that is cut off
// counts as done, so the true rate is lower.
void by_sat_alone(benchmark::State& state, const Netlisted* design) {
  constexpr Seconds kTimeout{60};
  std::uint64_t patterns = 0;
  while (state.KeepRunning()) {
    prove::Unrolling unrolling = design->unrolling();
    for (int weight = 0; weight <= design->property.most_errors; ++weight) {
      const Miter miter = unrolling.miter(weight);
      Circuit circuit = *miter.circuit;
      Lits exactly(weight + 1);
      exactly[0] = kTrue;
      for (const Lit flip : miter.flips) {
        for (int count = weight; count >= 0; --count)
          exactly[count] =
              circuit.mux(flip, exactly[count], count > 0 ? exactly[count - 1] : kFalse);
      }
      const Lit goal = circuit.and_gate(exactly[weight], circuit.any(miter.wrong));
      const Stopwatch watch;
      const auto kind =
          prove::solve(circuit, {goal}, [&] { return watch.elapsed() > kTimeout; }).kind;
      if (kind == prove::Solution::Kind::found) state.SkipWithError("the proof failed");
      if (kind == prove::Solution::Kind::gave_up) state.SetLabel("cut off");
      patterns += prove::Errors::count(design->property.live, 1, weight);
    }
  }
  state.SetItemsProcessed(static_cast<std::int64_t>(patterns));
}

}  // namespace
}  // namespace eccsim

int main(int argc, char** argv) try {
  using namespace eccsim;
  if (const auto code = rtl::serve_as_filter({argv, static_cast<std::size_t>(argc)})) return *code;
  benchmark::Initialize(&argc, argv);
  const Part five = flips_part({}, 5);
  const Part three = flips_part({}, 3);
  const Part search = flips_part(test_design("polar/search"), 3);
  const Part errors = last_part_of("errors", test_design("streams/dvb"));
  TargetOptions ram = test_design("memories/banked");
  ram.core = "memory";
  const Part traffic = last_part_of(suite_name::kRandom, ram);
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
  add("stream", checked, errors, kStreamFrames, 1U);
  add("stream_two_threads", checked, errors, kStreamFrames, 2U);
  add("stream_bare", bare_stream, errors);
  add("memory", checked_memory, traffic);
  add("memory_bare", bare_memory);
  const Netlisted polar({});
  const Netlisted secded(test_design("block/hsiao"));
  add("proved", proved, &polar, 7, 7, prove::Search());
  add("proved_interpreted", proved, &polar, 7, 7, prove::Search{.compile = prove::Compile::never});
  add("proved_portable", proved, &polar, 6, 6, prove::Search{.vectors = prove::Vectors::portable});
  add("secded_proved", proved, &secded, 0, 2, prove::Search());
  benchmark::RegisterBenchmark("secded_sat_alone", by_sat_alone, &secded)
      ->UseRealTime()
      ->Iterations(1)
      ->Repetitions(2);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
