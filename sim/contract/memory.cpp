#include "contract/memory.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <utility>

#include "support/bits.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

struct Content {
  Word data;
  State state = State::unwritten;
  bool was_read = false;
};

State after_partial_write(State state) {
  if (state == State::correctable) return State::merged;
  return state == State::uncorrectable ? State::spoilt : state;
}

int most_in_a_lane(const Word& flips, const std::vector<Word>& lanes) {
  if (lanes.size() < 2) return flips.weight();
  int most = 0;
  for (const Word& lane : lanes) most = std::max(most, (flips & lane).weight());
  return most;
}

const char* history_of(State state) {
  switch (state) {
    case State::correctable: return "with flips that the code corrects";
    case State::merged: return "partly written over flips that the code corrects";
    case State::uncorrectable: return "with flips that the code must detect";
    case State::spoilt: return "partly written over flips that the code must detect";
    default: return "which is clean";
  }
}

}  // namespace

Word Contract::merged(const Word& old, const Op& write) const {
  const int bits = width / mask_width;
  Word changed;
  for (int i = 0; i < mask_width; ++i) {
    if (write.mask.test(i))
      changed |= width <= 64 ? low_bits(bits) << i * bits : Word::ones(bits) << i * bits;
  }
  return old ^ ((old ^ write.data) & changed);
}

void Contract::annotate(Sequence& sequence) const {
  constexpr std::size_t kUsualSites = 48;
  std::vector<Content> at_sites(kUsualSites);
  std::unordered_map<std::uint64_t, Content> elsewhere;
  for (Op& op : sequence) {
    if (op.kind == Op::Kind::idle || op.kind == Op::Kind::look) continue;
    if (op.site >= std::ssize(at_sites)) at_sites.resize(op.site + 1);
    Content& word = op.site >= 0 ? at_sites[op.site] : elsewhere[op.address];
    if (op.kind == Op::Kind::read) {
      op.data = word.data;
      op.state = word.state;
      op.is_first = !std::exchange(word.was_read, true);
    } else if (op.kind == Op::Kind::write) {
      word.data = op.partial ? merged(word.data, op) : op.data;
      word.state = op.partial ? after_partial_write(word.state) : State::clean;
    } else if (word.state == State::clean && op.site >= 0) {
      op.data = word.data;
      word.state =
          most_in_a_lane(op.mask, lanes) <= corrects ? State::correctable : State::uncorrectable;
      word.was_read = false;
    } else {
      op = {.address = 1};
    }
  }
}

std::string Contract::judge(const Op& read, const Answer& answer) const {
  const bool is_right = answer.data == read.data;
  const bool is_flagged =
      answer.uncorrectable || (answer.corrected && !tells_uncorrectable[read.port]);
  const char* fault = nullptr;
  if (read.state == State::unwritten) return {};
  if (read.state >= State::uncorrectable) {
    const bool must_flag =
        read.state == State::uncorrectable && answer.still_flipped && !may_correct_more;
    if (!is_flagged && !answer.alarmed && (must_flag || !is_right))
      fault = "is not flagged as uncorrectable";
  } else if (!is_right) {
    fault = "has wrong data";
  } else if (answer.uncorrectable) {
    fault = "is flagged as uncorrectable";
  } else if (read.state == State::clean && answer.corrected) {
    fault = "is flagged as corrected";
  } else if (read.state == State::correctable && read.is_first && answer.still_flipped &&
             tells_corrected[read.port] && !answer.corrected) {
    fault = "is not flagged as corrected";
  }
  if (fault == nullptr) return {};
  return fmt::format(
      "the read of word {}, {}, {}{}", read.address, history_of(read.state), fault,
      is_right ? "" : fmt::format(": {} for {}", hex(answer.data, width), hex(read.data, width)));
}

}  // namespace eccsim::memory
