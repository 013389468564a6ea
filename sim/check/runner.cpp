#include "check/runner.hpp"

#include <algorithm>
#include <future>
#include <map>
#include <mutex>

#include "check/batch_runner.hpp"

namespace eccsim {
namespace {

// Adds up batches in their order, whichever finishes first, so that an early end is repeatable.
class Collector {
public:
  explicit Collector(const Job& job) : job_(job) {}

  void add(std::uint64_t turn, PartResult batch) {
    const std::scoped_lock lock(mutex_);
    waiting_.emplace(turn, std::move(batch));
    while (!satisfied_ && !waiting_.empty() && waiting_.begin()->first == next_turn_) {
      total_.add(waiting_.extract(next_turn_++).mapped());
      satisfied_ = (job_.fail_fast && total_.tally.failures > 0) ||
                   (job_.enough && job_.enough(total_.tally));
    }
  }

  [[nodiscard]] bool satisfied() const { return satisfied_; }
  PartResult take() { return std::move(total_); }

private:
  const Job& job_;
  std::mutex mutex_;
  std::map<std::uint64_t, PartResult> waiting_;
  std::uint64_t next_turn_ = 0;
  std::atomic<bool> satisfied_ = false;
  PartResult total_;
};

}  // namespace

PartResult run_part(const Part& part, const Job& job, Vitals& vitals) {
  const Schedule schedule(part, job.slice);
  const std::uint64_t turns = schedule.turns();
  std::atomic<std::uint64_t> next_turn = 0;
  Collector collector(job);
  const auto work = [&](Heartbeat& heartbeat) {
    BatchRunner runner(part, job, vitals, heartbeat);
    while (!collector.satisfied()) {
      const std::uint64_t turn = next_turn++;
      if (turn >= turns) break;
      heartbeat.turn = turn;
      PartResult batch = runner.run(schedule.batch(turn));
      vitals.frames_done += batch.tally.frames;
      collector.add(turn, std::move(batch));
      if (vitals.stop) break;
    }
  };
  std::vector<std::future<void>> helpers;
  for (unsigned i = 1; i < std::min<std::uint64_t>(job.threads, turns); ++i) {
    helpers.push_back(std::async(std::launch::async, work, std::ref(vitals.workers.at(i))));
  }
  work(vitals.workers[0]);
  for (auto& helper : helpers) helper.get();
  return collector.take();
}

}  // namespace eccsim
