// Several pieces of work at once, each in a forked copy of this process, which must have no other
// thread. A crash or a hang of one does not touch the others.
#pragma once

#include <sys/types.h>

#include <list>

#include "support/process.hpp"

namespace eccsim {

class Workers {
public:
  Workers() = default;
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// What `work` prints is dropped. It is killed after `most`, unless that is 0.
  void start(std::size_t id, const std::function<std::string()>& work, Seconds most);

  [[nodiscard]] std::size_t running() const { return children_.size(); }

  /// Waits until one ends, and calls `waiting` meanwhile. Passes an interrupt on to all of them.
  std::pair<std::size_t, Outcome> next(const std::function<void()>& waiting);

private:
  struct Child {
    std::size_t id = 0;
    Seconds most{};
    pid_t process = 0;
    Stopwatch watch = {};
    TempDir folder;  ///< For its reply, and all its temporary files.
    bool told = false;
    bool killed = false;
  };

  std::list<Child> children_;
};

/// Why a worker gave no reply that can be used. Empty if it gave one.
std::string why_no_reply(const Outcome& outcome);

}  // namespace eccsim
