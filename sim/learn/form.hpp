// A form is one way to build a module, stated as data: the slots that its ports may fill.
#pragma once

#include "learn/pin.hpp"

namespace eccsim::learn {

/// The widths that are known so far, by role.
struct Sizes {
  std::map<Role, int> widths = {};

  /// 0 if it is not known.
  [[nodiscard]] int operator[](Role role) const {
    return widths.contains(role) ? widths.at(role) : 0;
  }
};

/// Whether a pin of this width can fill a slot.
using Fits = bool (*)(int width, const Sizes&);

inline bool one_bit(int width, const Sizes& /*known*/) { return width == 1; }
inline bool no_width(int /*width*/, const Sizes& /*known*/) { return false; }
inline bool any_width(int /*width*/, const Sizes& /*known*/) { return true; }

/// How the pin of a slot is found, if the user does not give it.
enum class Found : std::uint8_t {
  listed,     ///< Each port that fits makes another port map.
  by_levels,  ///< By its name, or else as the clock with which the module works.
  // By its name, or else by what it does to a stream of words:
  marking,    ///< a word that comes without it is not taken;
  stalling,   ///< nothing moves without it;
  resetting,  ///< it wipes the results or the state, with or without a word;
  clearing,   ///< the words before it are forgotten;
  following,  ///< an output that is on for just the words that were taken.
  by_rules,   ///< The family tries what each such slot demands.
};

/// A variant that a binding may pin down.
struct Detail {
  std::string key;
  std::vector<std::string> choices = {};  ///< If none, it takes numbers.
};

struct Slot {
  Role role = Role::open;
  Fits fits = one_bit;
  std::vector<Hint> hints = {};  ///< The meanings that it takes, the plainest first.
  Found found = Found::by_rules;
  bool needed = false;
  int most = 1;
  /// Of the widths that fit, those that claim the slot for a port whose name does not.
  Fits claims = any_width;
  std::vector<Hint> odd_hints = {};  ///< Meanings that it takes only for want of a better port.
  std::vector<Detail> details = {};

  [[nodiscard]] bool is_named_by(Hint meaning) const;

  /// The place of a meaning among its hints.
  [[nodiscard]] std::optional<int> rank_of(Hint meaning) const;
};

struct Form {
  std::string name;
  /// A result depends on the words before its own. Otherwise it settles while its word is held.
  bool remembers = false;
  /// Its words are the beats of packets. It then stays a pipeline unless it needs a handshake.
  bool packets = false;
  int longest_latency = 0;  ///< Of a pipeline without a `valid` output, unless a binding gives it.
  std::vector<Slot> inputs = {};   ///< Role::tied takes the meanings that need no other role.
  std::vector<Slot> outputs = {};  ///< And here Role::unchecked does.

  /// Null if it has none.
  [[nodiscard]] const Slot* slot(Role role, bool input) const;

  /// The slots that the pin's name claims and that its width fits, the plainest first. A name that
  /// claims any rules out the others.
  [[nodiscard]] std::vector<const Slot*> named_slots(const Pin& pin, const Sizes& known) const;

  /// Those, or else the ones that its width claims. For a pin that the user gave, just its own.
  [[nodiscard]] std::vector<const Slot*> slots_for(const Pin& pin, const Sizes& known) const;
};

}  // namespace eccsim::learn
