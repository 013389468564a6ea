#include "support/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <iostream>

#include "support/child.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {

struct Pipe {
  Descriptor reader;
  Descriptor writer;

  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot make a pipe: {}", system_message());
    reader.reset(ends[0]);
    writer.reset(ends[1]);
  }
};

// A process group that dies with this object, or with this process, even by SIGKILL. Its leader
// waits on a pipe that only we hold open, and then kills the group. PR_SET_PDEATHSIG would reach a
// child, but not the compilers that the child starts.
class ProcessGroup {
public:
  ProcessGroup() {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, lifeline_.reader.get(), STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    leader_ = start({"/bin/sh", "-c", "trap '' HUP INT TERM; read -r _; kill -s KILL 0"}, actions);
  }
  ~ProcessGroup() {
    kill(-leader_, SIGKILL);
    reap(leader_);
  }
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;

  /// Destroys `actions`.
  pid_t start(std::vector<std::string> words, posix_spawn_file_actions_t& actions) const {
    std::vector<char*> argv;
    argv.reserve(words.size() + 1);
    for (std::string& word : words) argv.push_back(word.data());
    argv.push_back(nullptr);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawnattr_setpgroup(&attributes, leader_);
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv[0], &actions, &attributes, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    if (error != 0)
      throw Error("cannot run {}: {}", words[0], std::generic_category().message(error));
    return child;
  }

  [[nodiscard]] pid_t id() const { return leader_; }

private:
  Pipe lifeline_;
  pid_t leader_ = 0;  // 0 starts a new group
};

namespace {

// Reads both pipes to their end, then reaps the child. `victim` is what kill() is given.
Outcome collect(pid_t child, pid_t victim, Pipe& output, Pipe& reply, std::size_t log_half,
                const std::function<bool(const Outcome&)>& keep_waiting) {
  output.writer.reset();
  reply.writer.reset();
  Outcome outcome;
  BoundedLog log(log_half);
  std::array<pollfd, 2> pipes = {
      {{output.reader.get(), POLLIN, 0}, {reply.reader.get(), POLLIN, 0}}};
  std::vector<char> buffer(1 << 16);
  Stopwatch since_asked;
  while (!outcome.killed && (pipes[0].fd >= 0 || pipes[1].fd >= 0)) {
    const bool readable = poll(pipes.data(), pipes.size(), kPollInterval.count()) > 0;
    for (pollfd& pipe : pipes) {
      if (!readable || pipe.revents == 0) continue;
      const auto size = read(pipe.fd, buffer.data(), buffer.size());
      if (size == 0) pipe.fd = -1;
      if (size <= 0) continue;
      const std::string_view text(buffer.data(), static_cast<std::size_t>(size));
      if (&pipe == pipes.data()) {
        log.append(text);
      } else {
        outcome.reply += text;
      }
    }
    if (since_asked.elapsed() < kPollInterval) continue;
    since_asked = {};
    outcome.killed = !keep_waiting(outcome);
  }
  if (outcome.killed) kill(victim, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw Error("lost a child process: {}", system_message());
  }
  outcome.output = log.text();
  note_ending(status, outcome);
  return outcome;
}

[[noreturn]] void be_child(const std::function<std::string()>& work, const Pipe& output,
                           const Pipe& reply, pid_t parent) {
  // The parent decides when an interrupt ends the work, and the work never outlives it.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, SIG_IGN);
  // A crash must not take the last lines with it.
  static std::array<char, BUFSIZ> line;
  setvbuf(stdout, line.data(), _IOLBF, line.size());
  work_and_exit(work, output.writer, reply.writer, parent);
}

}  // namespace

void BoundedLog::append(std::string_view text) {
  const std::size_t room = std::min(half_ - head_.size(), text.size());
  head_ += text.substr(0, room);
  tail_ += text.substr(room);
  if (tail_.size() > half_) {
    dropped_ += tail_.size() - half_;
    tail_.erase(0, tail_.size() - half_);
  }
}

std::string BoundedLog::text() const {
  if (dropped_ == 0) return head_ + tail_;
  return fmt::format("{}\n[{} left out]\n{}", head_, counted(dropped_, "byte"), tail_);
}

Outcome run_program(const std::vector<std::string>& arguments, const fs::path& folder,
                    Seconds timeout, std::size_t most_reply, std::uint64_t most_memory) {
  Pipe output;
  Pipe reply;
  const ProcessGroup group;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, (most_reply > 0 ? reply : output).writer.get(),
                                   STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.writer.get(), STDERR_FILENO);
  if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const pid_t child = group.start(arguments, actions);

  const rlimit memory{most_memory, most_memory};
  if (most_memory > 0) prlimit(child, RLIMIT_DATA, &memory, nullptr);
  const Stopwatch watch;
  Outcome outcome =
      collect(child, -group.id(), output, reply, kMebibyte, [&](const Outcome& so_far) {
        return !interrupted() && watch.elapsed() < timeout && so_far.reply.size() <= most_reply;
      });
  throw_if_interrupted();
  return outcome;
}

struct Daemon::State {
  ProcessGroup group;
  pid_t process = 0;
};

Daemon::Daemon(const std::vector<std::string>& arguments, const fs::path& folder, int input,
               const fs::path& log)
    : state_(std::make_unique<State>()) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  state_->process = state_->group.start(arguments, actions);
}

Daemon::~Daemon() {
  kill(state_->process, SIGKILL);
  reap(state_->process);
}

fs::path program_folder() {
  std::error_code unknown;
  return fs::read_symlink("/proc/self/exe", unknown).parent_path();
}

Outcome run_isolated(const std::function<std::string()>& work,
                     const std::function<bool()>& keep_waiting) {
  constexpr std::size_t kLogHalf = 2048;
  Pipe output;
  Pipe reply;
  std::cout.flush();
  std::fflush(nullptr);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw Error("cannot start a process: {}", system_message());
  if (child == 0) be_child(work, output, reply, parent);
  return collect(child, child, output, reply, kLogHalf,
                 [&](const Outcome&) { return keep_waiting(); });
}

}  // namespace eccsim
