#include "support/workers.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <thread>
#include <utility>

#include "support/child.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {
namespace {

constexpr const char* kReplyFile = "reply";

[[noreturn]] void be_worker(const std::function<std::string()>& work, const fs::path& folder,
                            pid_t parent) {
  setenv("TMPDIR", folder.c_str(), 1);
  const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  const Descriptor reply(open((folder / kReplyFile).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  work_and_exit(work, nowhere, reply, parent);
}

}  // namespace

Workers::~Workers() {
  for (const Child& child : children_) {
    if (child.process <= 0) continue;
    kill(child.process, SIGKILL);
    reap(child.process);
  }
}

void Workers::start(std::size_t id, const std::function<std::string()>& work, Seconds most) {
  Child& child = children_.emplace_back();
  child.id = id;
  child.most = most;
  std::cout.flush();
  std::fflush(nullptr);
  const pid_t parent = getpid();
  child.process = fork();
  if (child.process < 0) throw Error("cannot start a process: {}", system_message());
  if (child.process == 0) be_worker(work, fs::absolute(child.folder.path()), parent);
}

std::pair<std::size_t, Outcome> Workers::next(const std::function<void()>& waiting) {
  constexpr std::uint64_t kLongestReply = 256 * kMebibyte;
  constexpr Seconds kTimeToStop{10};
  for (;; waiting(), std::this_thread::sleep_for(kPollInterval / 5)) {
    for (auto child = children_.begin(); child != children_.end(); ++child) {
      int status = 0;
      if (waitpid(child->process, &status, WNOHANG) == 0) {
        if (interrupted() && !std::exchange(child->told, true)) {
          kill(child->process, SIGTERM);
          child->most = child->watch.elapsed() + kTimeToStop;
        }
        child->killed = child->most > Seconds{0} && child->watch.elapsed() > child->most;
        if (child->killed) kill(child->process, SIGKILL);
        continue;
      }
      Outcome outcome;
      outcome.killed = child->killed;
      const fs::path reply = child->folder.path() / kReplyFile;
      if (fs::exists(reply)) outcome.reply = read_bytes(reply, kLongestReply);
      note_ending(status, outcome);
      const std::size_t id = child->id;
      children_.erase(child);
      return {id, outcome};
    }
  }
}

std::string why_no_reply(const Outcome& outcome) {
  if (outcome.ok() && !outcome.reply.empty()) return {};
  if (outcome.killed) return "it did not end in its time; --time gives it more";
  if (outcome.signal != 0) return fmt::format("its process crashed: {}", strsignal(outcome.signal));
  return outcome.gave_error ? outcome.reply : "its process ended without a result";
}

}  // namespace eccsim
