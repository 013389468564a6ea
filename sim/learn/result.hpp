// What comes of learning a design: a value, or the reason why there is none.
#pragma once

#include <variant>

#include "contract/finding.hpp"
#include "learn/binding.hpp"

namespace eccsim::learn {

struct Refusal {
  enum class Kind : std::uint8_t {
    ambiguous,  ///< The roles of the ports are not clear, and the reason names the guess.
    no_code,    ///< The modules are other logic than an error-control code.
    streamed,   ///< A module takes its word a piece at a time, but is no streaming code.
    broken,     ///< The design died, or is too wrong to show its code. Only this is a failure.
  };

  Kind kind;
  std::string reason;
  Binding draft = {};               ///< If ambiguous: a binding for the user to complete.
  std::optional<Cause> cause = {};  ///< If broken.

  [[nodiscard]] Finding finding() const { return {cause, reason}; }
};

inline Refusal ambiguous(std::string guess, Binding draft = {}) {
  return {Refusal::Kind::ambiguous, std::move(guess), std::move(draft)};
}
inline Refusal no_code(std::string reason) { return {Refusal::Kind::no_code, std::move(reason)}; }
inline Refusal broken(const Finding& finding) {
  return {Refusal::Kind::broken, finding.message, {}, finding.cause};
}

/// As std::expected<Value, Refusal>. Asking for the side that is not there throws.
template <class Value>
class Result {
public:
  Result(Value value) : held_(std::move(value)) {}
  Result(Refusal refusal) : held_(std::move(refusal)) {}

  explicit operator bool() const { return held_.index() == 0; }
  const Value& operator*() const { return std::get<0>(held_); }
  Value& operator*() { return std::get<0>(held_); }
  const Value* operator->() const { return &**this; }

  [[nodiscard]] const Refusal& refusal() const { return std::get<1>(held_); }
  [[nodiscard]] bool is(Refusal::Kind kind) const { return !*this && refusal().kind == kind; }

private:
  std::variant<Value, Refusal> held_;
};

}  // namespace eccsim::learn
