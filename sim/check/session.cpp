#include "check/session.hpp"

#include <algorithm>
#include <set>
#include <thread>
#include <utility>

#include "check/budget.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

bool runnable(const Part& part) {
  return std::ranges::all_of(part.chain,
                             [](const CorePtr& core) { return core->module != nullptr; });
}

// What each part is to run, in both passes together.
std::vector<Slice> plan_slices(const Suite& suite, const Settings& settings) {
  const auto frames = share_frames(suite, settings.frames);
  std::vector<Slice> slices;
  for (const Part& part : suite.parts) {
    Slice slice{.frames = frames[slices.size()], .shard = settings.shard};
    if (const auto frame = settings.frame) {
      const std::uint64_t index = part.index_of(*frame);
      const bool within = suite.layout == Layout::endless || index < part.numbers();
      if (*frame >= part.first && part.number_of(index) == *frame && within) {
        slice.focus = index;
      } else {
        slice.frames = 0;
      }
    }
    slices.push_back(slice);
  }
  const auto focused = [](const Slice& slice) { return slice.focus.has_value(); };
  if (settings.frame && suite.skip_reason.empty() && std::ranges::none_of(slices, focused)) {
    throw Error("{}/{} has no frame {}", suite.family, suite.name, *settings.frame);
  }
  return slices;
}

// What one part runs in one pass.
struct Task {
  std::size_t part = 0;
  Slice slice;
  std::uint64_t frames = 0;
};

std::vector<Task> plan_pass(const Suite& suite, const std::vector<Slice>& slices, Pass pass) {
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < slices.size(); ++i) {
    const Part& part = suite.parts[i];
    Slice slice = slices[i];
    // A finding or a replay is not cut in two.
    const bool at_once = part.finding || slice.focus;
    if (at_once && pass == Pass::rest) continue;
    if (!at_once) slice.pass = pass;
    const std::uint64_t frames = Schedule(part, slice).frames();
    if (frames > 0) tasks.push_back({.part = i, .slice = slice, .frames = frames});
  }
  if (pass == Pass::rest) {
    // Smallest first, so that the time which a small part cannot use goes to the others.
    std::ranges::stable_sort(tasks, {}, [&](const Task& task) {
      return std::pair(suite.parts[task.part].advisory, task.frames);
    });
  }
  return tasks;
}

PartResult result_of_finding(const Part& part, const Finding& finding, std::uint64_t frames) {
  PartResult result;
  result.tally.frames = frames;
  if (!finding.cause) return result;
  result.tally.failures = result.tally.causes[*finding.cause] = frames;
  Failure failure;
  failure.frame = part.first;
  failure.design = part.name;
  failure.cause = *finding.cause;
  failure.message = finding.message;
  result.first_failure = std::move(failure);
  return result;
}

class Session {
public:
  Session(const Settings& settings, const Observer& observer, RunResult& run)
      : settings_(settings), observer_(observer), run_(run) {
    if (!settings.vcd.empty()) spool_.emplace();
  }

  void run(std::vector<Suite> suites) {
    int weight = 0;
    for (Suite& suite : suites) {
      lay_out(suite, settings_.seed);
      std::erase_if(suite.parts, [](const Part& part) { return !runnable(part); });
      if (suite.parts.empty()) suite.skip_reason = "its module is not in the design";
      if (suite.skip_reason.empty()) weight += suite.time_weight;
    }
    TimeBudget budget(settings_.time, weight);
    for (const Suite& suite : suites) {
      const auto share = suite.skip_reason.empty() ? budget.take(suite.time_weight) : std::nullopt;
      run_.suites.push_back(run_suite(suite, share));
      budget.spend(Seconds{run_.suites.back().seconds()});
      if (observer_.on_suite) observer_.on_suite(run_.suites.back());
    }
    if (interrupted()) run_.error = why_interrupted();
    if (run_.sampled_pass()) {
      const unsigned cores = std::clamp(std::thread::hardware_concurrency(), 1U, settings_.jobs);
      run_.full_check = {.command = shell_line(settings_.full_check),
                         .seconds = forecast_.seconds() / cores};
    }
    run_.design_output = printable(output_.text());
    if (spool_ && !spool_->write_vcd(settings_.vcd)) {
      run_.notes.push_back(fmt::format("{} ends early, at the limit of {} MiB; the check went on",
                                       settings_.vcd.string(), dut::kWaveformLimit / kMebibyte));
    }
  }

private:
  // A suite while it runs.
  struct Running {
    const Suite* suite = nullptr;
    SuiteResult* result = nullptr;
    std::vector<Pace> paces;   // of each part
    std::uint64_t frames = 0;  // to run in both passes
  };

  SuiteResult run_suite(const Suite& suite, std::optional<Seconds> time) {
    if (interrupted()) halt_reason_ = "the run was interrupted";
    const std::vector<Slice> slices = plan_slices(suite, settings_);
    SuiteResult result{.family = suite.family,
                       .name = suite.name,
                       .parts = {},
                       .skip_reason = suite.skip_reason.empty() ? halt_reason_ : suite.skip_reason};
    for (std::size_t i = 0; i < slices.size(); ++i)
      result.parts.push_back(blank_result(suite.parts[i], slices[i]));
    const auto is_dead = [this](const Part& part) { return has_dead_design(part); };
    if (result.skip_reason.empty() && std::ranges::all_of(suite.parts, is_dead))
      result.skip_reason = "the design crashed or hung";
    if (!result.skip_reason.empty()) return result;

    run_parts(suite, slices, time, result);
    result.interrupted = interrupted();
    const auto firsts = result.first_failures();
    for (std::size_t i = 0; i < slices.size(); ++i) {
      auto& failure = result.parts[i].first_failure;
      if (!failure) continue;
      failure->replay = replay_command(suite, *failure);
      if (std::ranges::count(firsts, &result.parts[i]) == 0) continue;
      if (!replace_by_shrunk(suite, suite.parts[i], *failure))
        add_waveform(suite, suite.parts[i], slices[i], *failure);
      for (const CorePtr& core : suite.parts[i].chain) {
        if (core->generalize && core->name == failure->design && !is_timing(failure->cause))
          failure->shared = core->generalize(failure->input_word, failure->flips);
      }
    }
    return result;
  }

  [[nodiscard]] PartResult blank_result(const Part& part, const Slice& slice) const {
    PartResult result;
    result.name = part.name;
    result.design = part.chain.empty() ? "" : part.chain.back()->name;
    result.trait = part.trait;
    result.advisory = part.advisory;
    result.planned = std::max(part.frames, slice.frames);
    if (settings_.frame) result.planned = slice.focus ? 1 : 0;
    result.essential = settings_.frame || part.finding ? result.planned : part.essential.size();
    for (std::uint64_t index = 0; index < part.case_names.size(); ++index) {
      if (!settings_.frame || slice.focus == index)
        result.cases.push_back({part.case_names[index], part.number_of(index)});
    }
    return result;
  }

  void run_parts(const Suite& suite, const std::vector<Slice>& slices, std::optional<Seconds> time,
                 SuiteResult& result) {
    const auto essential = plan_pass(suite, slices, Pass::essential);
    const auto rest = plan_pass(suite, slices, Pass::rest);
    Running running{.suite = &suite, .result = &result, .paces = std::vector<Pace>(slices.size())};
    for (const auto* tasks : {&essential, &rest}) {
      for (const Task& task : *tasks)
        running.frames += suite.parts[task.part].advisory ? 0 : task.frames;
    }
    run_pass(running, essential, {});
    if (time) *time -= Seconds{result.seconds()};
    run_pass(running, rest, time);
    for (std::size_t i = 0; i < slices.size(); ++i) {
      // An advisory part that fails is as short in a full check.
      if (!suite.parts[i].finding && result.parts[i].tally.failures == 0)
        forecast_.add(suite.parts[i].frames, running.paces[i]);
    }
  }

  void run_pass(Running& running, const std::vector<Task>& tasks, std::optional<Seconds> time) {
    TimeBudget budget(time, static_cast<int>(tasks.size()));
    for (const Task& task : tasks) {
      if (!halt_reason_.empty() || interrupted() || budget.used_up()) return;
      const Part& part = running.suite->parts[task.part];
      const Tally before = running.result->tally();
      Limits limits{.time = budget.take(1)};
      if (has_dead_design(part)) continue;
      // What a failing design does when it is hurried says nothing about it.
      if (part.advisory && before.failures > 0) continue;
      if (observer_.on_progress && !part.advisory) {
        limits.on_progress = [&](std::uint64_t done) {
          observer_.on_progress(*running.suite, before.frames + done, running.frames);
        };
      }
      PartResult& result = running.result->parts[task.part];
      const Stopwatch watch;
      PartResult ran = run_task(part, task, limits, result.advisory);
      // Reports give the wall time. The pace leaves out start-up, which would swamp a small sample.
      running.paces[task.part].frames += ran.tally.frames;
      running.paces[task.part].seconds += std::exchange(ran.seconds, watch.elapsed().count());
      budget.spend(Seconds{ran.seconds});
      result.add(ran);
      if (settings_.fail_fast && !result.advisory && result.tally.failures > 0)
        halt_reason_ = "--fail-fast";
    }
  }

  // Clears `advisory` if the design dies, as no stimulus excuses that.
  PartResult run_task(const Part& part, const Task& task, const Limits& limits, bool& advisory) {
    if (part.finding) return result_of_finding(part, *part.finding, task.frames);
    Job job{.slice = task.slice,
            .threads = settings_.jobs,
            .fail_fast = settings_.fail_fast && !part.advisory};
    if (spool_ && !spool_->full()) {
      job.threads = 1;
      job.recording.spool = &*spool_;
    }
    Supervised ran = supervise(part, job, limits);
    if (auto& failure = ran.result.first_failure; failure && part.label) {
      failure->message.insert(0, part.label(part.index_of(failure->frame)) + ": ");
    }
    output_.append(ran.output);
    if (ran.died) {
      advisory = false;
      dead_designs_.insert(ran.result.first_failure->design);
    }
    return std::move(ran.result);
  }

  // A module that crashed or hung is not run again, but the others are still judged.
  [[nodiscard]] bool has_dead_design(const Part& part) const {
    return std::ranges::any_of(
        part.chain, [this](const CorePtr& core) { return dead_designs_.contains(core->name); });
  }

  [[nodiscard]] std::string replay_command(const Suite& suite, const Failure& failure) const {
    std::vector<std::string> command = settings_.replay;
    command.insert(command.end(), suite.replay_flags.begin(), suite.replay_flags.end());
    command.insert(command.end(),
                   {"--core", suite.family, "--suite", suite.name, "--seed",
                    std::to_string(settings_.seed), "--frame", std::to_string(failure.frame)});
    return shell_line(command);
  }

  // The failure keeps its frame, but gets the message, the waveform and the replay of the simpler
  // one.
  bool replace_by_shrunk(const Suite& suite, const Part& part, Failure& failure) {
    if (!part.shrink || interrupted() || dead_designs_.contains(failure.design)) return false;
    Frame frame;
    part.fill(part.key, part.index_of(failure.frame), {&frame, 1});
    const std::shared_ptr<Suite> simpler = part.shrink(frame);
    if (!simpler) return false;
    const Part& alone = simpler->parts[0];
    const Slice slice{.frames = 1};
    auto again = supervise(alone, {.slice = slice}).result.first_failure;
    if (!again) return false;
    again->message.insert(0, alone.label(0) + ": ");
    again->replay = replay_command(*simpler, *again);
    add_waveform(suite, alone, slice, *again, failure.frame);
    again->frame = failure.frame;
    failure = std::move(*again);
    return true;
  }

  void add_waveform(const Suite& suite, const Part& part, const Slice& slice, Failure& failure,
                    std::optional<std::uint64_t> number = {}) {
    if (interrupted()) return;
    try {
      const auto file =
          fmt::format("{}-{}-{}.vcd", suite.family, suite.name, number.value_or(failure.frame));
      record_failure(part, slice, settings_.out / file, failure);
    } catch (const Error& error) {
      run_.notes.push_back(fmt::format("no waveform: {}", error.what()));
    }
  }

  const Settings& settings_;
  const Observer& observer_;
  RunResult& run_;
  std::optional<dut::Spool> spool_;
  BoundedLog output_{2048};
  std::string halt_reason_;
  std::set<std::string> dead_designs_;
  Forecast forecast_;
};

}  // namespace

Shard parse_shard(std::string_view text) {
  constexpr std::uint64_t kMostShards = 10'000;
  const auto halves = split(text, '/');
  if (halves.size() != 2) throw Error("--shard must be I/N, such as 1/4, not '{}'", text);
  const std::uint64_t count = parse_count(halves[1], "N in --shard I/N", 1, kMostShards);
  return {parse_count(halves[0], "I in --shard I/N", 1, count), count};
}

void lay_out(Suite& suite, std::uint64_t seed) {
  const std::uint64_t key = derive_key(derive_key(mix(seed), suite.family), suite.name);
  const bool interleaved = suite.layout == Layout::endless;
  std::uint64_t next = 0;
  for (Part& part : suite.parts) {
    if (!part.keeps_key) part.key = mix(key + next);
    part.first = next;
    part.stride = interleaved ? suite.parts.size() : 1;
    next += interleaved ? 1 : part.numbers();
  }
}

void run_suites(std::vector<Suite> suites, const Settings& settings, const Observer& observer,
                RunResult& run) {
  Session(settings, observer, run).run(std::move(suites));
}

}  // namespace eccsim
