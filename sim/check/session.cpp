#include "check/session.hpp"

#include <algorithm>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

bool runnable(const Part& part) {
  return std::ranges::all_of(part.chain,
                             [](const CorePtr& core) { return core->factory != nullptr; });
}

// How many frames each part gets when its suite may run only `limit`.
std::vector<std::uint64_t> share_frames(const Suite& suite, std::optional<std::uint64_t> limit) {
  std::vector<std::uint64_t> frames;
  std::vector<std::size_t> sharing;
  for (const Part& part : suite.parts) {
    if (!part.advisory && !part.finding) sharing.push_back(frames.size());
    frames.push_back(part.frames);
  }
  if (!limit) return frames;
  // Smallest first, so that what a small part cannot use goes to the others.
  if (suite.layout == Layout::shared) {
    std::ranges::stable_sort(sharing, {}, [&](std::size_t i) { return frames[i]; });
  }
  std::uint64_t left = *limit;
  std::uint64_t waiting = sharing.size();
  for (const std::size_t i : sharing) {
    const std::uint64_t share =
        suite.layout == Layout::in_order ? left : (left + waiting - 1) / waiting;
    frames[i] = suite.layout == Layout::endless ? share : std::min(frames[i], share);
    left -= frames[i];
    --waiting;
  }
  return frames;
}

PartResult result_of_finding(const Part& part, const Finding& finding, std::uint64_t frames) {
  PartResult result;
  result.tally.frames = frames;
  if (finding.cause.empty()) return result;
  result.tally.failures = result.tally.causes[finding.cause] = frames;
  Failure failure;
  failure.frame = part.first;
  failure.design = part.name;
  failure.cause = finding.cause;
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
    int weight_left = 0;
    for (Suite& suite : suites) {
      lay_out(suite, settings_.seed);
      std::erase_if(suite.parts, [](const Part& part) { return !runnable(part); });
      if (suite.parts.empty()) suite.skip_reason = "its module is not in the design";
      if (suite.skip_reason.empty()) weight_left += suite.time_weight;
    }
    Seconds spent{0};
    for (const Suite& suite : suites) {
      std::optional<Seconds> share;
      if (settings_.time && suite.skip_reason.empty()) {
        share = (*settings_.time - spent) * suite.time_weight / weight_left;
        weight_left -= suite.time_weight;
      }
      run_.suites.push_back(run_suite(suite, share));
      spent += Seconds{run_.suites.back().seconds()};
      if (observer_.on_suite) observer_.on_suite(run_.suites.back());
    }
    if (interrupted()) run_.error = "interrupted";
    run_.design_output = printable(output_.text());
    if (spool_ && !spool_->write_vcd(settings_.vcd)) {
      run_.notes.push_back(fmt::format("{} ends early, at the limit of {} MiB; the check went on",
                                       settings_.vcd.string(), dut::kWaveformLimit / kMebibyte));
    }
  }

private:
  [[nodiscard]] std::vector<Job> plan_jobs(const Suite& suite) const {
    const auto frames = share_frames(suite, settings_.frames);
    std::vector<Job> jobs;
    for (const Part& part : suite.parts) {
      Job job{.frames = frames[jobs.size()],
              .threads = settings_.jobs,
              .shard = settings_.shard,
              .fail_fast = settings_.fail_fast || part.advisory};
      if (const auto frame = settings_.frame) {
        const std::uint64_t index = part.index_of(*frame);
        if (suite.layout == Layout::endless && index >= job.frames && *frame >= part.first) {
          job.frames = (index / part.block + 1) * part.block;
        }
        if (*frame >= part.first && part.number_of(index) == *frame && index < job.frames) {
          job.focus = index;
        } else {
          job.frames = 0;
        }
      }
      jobs.push_back(job);
    }
    const auto focused = [](const Job& job) { return job.focus.has_value(); };
    if (settings_.frame && suite.skip_reason.empty() && std::ranges::none_of(jobs, focused)) {
      throw Error("{}/{} has no frame {}", suite.core, suite.name, *settings_.frame);
    }
    return jobs;
  }

  SuiteResult run_suite(const Suite& suite, std::optional<Seconds> time) {
    if (interrupted()) halt_reason_ = "the run was interrupted";
    const std::vector<Job> jobs = plan_jobs(suite);
    SuiteResult result{.core = suite.core,
                       .name = suite.name,
                       .parts = {},
                       .skip_reason = suite.skip_reason.empty() ? halt_reason_ : suite.skip_reason};
    for (std::size_t i = 0; i < jobs.size(); ++i)
      result.parts.push_back(blank_result(suite.parts[i], jobs[i]));
    if (!result.skip_reason.empty()) return result;

    run_parts(suite, jobs, time, result);
    result.interrupted = interrupted();
    const auto firsts = result.first_failures();
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      auto& failure = result.parts[i].first_failure;
      if (!failure) continue;
      failure->replay = replay_command(suite, *failure);
      if (std::ranges::count(firsts, &result.parts[i]) != 0)
        add_waveform(suite, suite.parts[i], jobs[i], *failure);
    }
    return result;
  }

  [[nodiscard]] PartResult blank_result(const Part& part, const Job& job) const {
    PartResult result;
    result.name = part.name;
    result.design = part.chain.empty() ? "" : part.chain.back()->name;
    result.trait = part.trait;
    result.advisory = part.advisory;
    result.planned = settings_.frame ? frames_in(part, job) : std::max(part.frames, job.frames);
    return result;
  }

  void run_parts(const Suite& suite, const std::vector<Job>& jobs, std::optional<Seconds> time,
                 SuiteResult& result) {
    const bool in_order = suite.layout == Layout::in_order;
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < jobs.size(); ++i)
      total += suite.parts[i].advisory ? 0 : frames_in(suite.parts[i], jobs[i]);
    for (std::size_t i = 0; i < jobs.size() && halt_reason_.empty() && !interrupted(); ++i) {
      const Part& part = suite.parts[i];
      const std::uint64_t frames = frames_in(part, jobs[i]);
      // What a failing design does when it is hurried says nothing about it.
      if (frames == 0 || (part.advisory && result.tally().failures > 0)) continue;
      Limits limits;
      if (time)
        limits.time = (*time - Seconds{result.seconds()}) / (in_order ? 1 : jobs.size() - i);
      if (observer_.on_progress && !part.advisory) {
        limits.on_progress = [&, before = result.tally().frames](std::uint64_t done) {
          observer_.on_progress(suite, before + done, total);
        };
      }
      run_one(part, jobs[i], limits, result.parts[i]);
      const bool out_of_time = limits.time && Seconds{result.parts[i].seconds} > *limits.time;
      if (in_order && out_of_time) break;
    }
  }

  void run_one(const Part& part, Job job, const Limits& limits, PartResult& result) {
    const Stopwatch watch;
    if (part.finding) {
      result.add(result_of_finding(part, *part.finding, frames_in(part, job)));
    } else {
      if (spool_ && !spool_->full()) {
        job.threads = 1;
        job.recording.spool = &*spool_;
      }
      const Supervised ran = supervise(part, job, limits);
      result.add(ran.result);
      if (auto& failure = result.first_failure; failure && part.label) {
        failure->message.insert(0, part.label(part.index_of(failure->frame)) + ": ");
      }
      output_.append(ran.output);
      if (ran.died) {
        result.advisory = false;
        halt_reason_ = "the design crashed or hung";
      }
    }
    result.seconds = watch.elapsed().count();
    if (settings_.fail_fast && !result.advisory && result.tally.failures > 0)
      halt_reason_ = "--fail-fast";
  }

  [[nodiscard]] std::string replay_command(const Suite& suite, const Failure& failure) const {
    std::vector<std::string> command = settings_.replay;
    command.insert(command.end(), suite.replay_flags.begin(), suite.replay_flags.end());
    command.insert(command.end(),
                   {"--core", suite.core, "--suite", suite.name, "--seed",
                    std::to_string(settings_.seed), "--frame", std::to_string(failure.frame)});
    return shell_line(command);
  }

  void add_waveform(const Suite& suite, const Part& part, const Job& job, Failure& failure) {
    if (interrupted()) return;
    try {
      const auto file = fmt::format("{}-{}-{}.vcd", suite.core, suite.name, failure.frame);
      record_failure(part, job, settings_.out / file, failure);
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
  const std::uint64_t key = derive_key(derive_key(mix(seed), suite.core), suite.name);
  const bool interleaved = suite.layout == Layout::endless;
  std::uint64_t next = 0;
  for (Part& part : suite.parts) {
    part.key = mix(key + next);
    part.first = next;
    part.stride = interleaved ? suite.parts.size() : 1;
    next += interleaved ? 1 : part.frames;
  }
}

void run_suites(std::vector<Suite> suites, const Settings& settings, const Observer& observer,
                RunResult& run) {
  Session(settings, observer, run).run(std::move(suites));
}

}  // namespace eccsim
