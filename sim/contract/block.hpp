// The contract of a block decoder: what each output must be for a payload and its flips, and how a
// receiver takes the result.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "contract/finding.hpp"
#include "contract/logic.hpp"
#include "dut/design.hpp"
#include "dut/role.hpp"
#include "protocol/frame.hpp"
#include "reference/linear.hpp"

namespace eccsim::contract {

struct Promise {
  int corrects = 0;
  int detects = 0;  ///< At least `corrects`.
  std::string source = {};
};

/// Positions with a code of their own, as each byte may have. Most words are one lane.
struct Lane {
  Word positions;
  Promise promise = {};
  /// Runs of adjacent flips that are corrected, though they are heavier than the promise. Only a
  /// word of one lane has any.
  std::vector<Word> runs = {};
  /// Of those, and of any other run that the decoder may correct.
  std::set<Word> run_syndromes = {};
};

/// What a flag or a status must be for errors in one lane. An empty value means that any will do.
struct FlagRule {
  bool watches = true;  ///< If not, the flag is for other lanes.
  std::vector<std::optional<std::uint64_t>> by_weight = {};  ///< For that many errors,
  Word excused = {};  ///< unless they are correctable, and all lie in these positions.
  std::map<int, std::uint64_t> lone = {};    ///< For one error, which is at an excused position.
  std::map<int, std::uint64_t> by_run = {};  ///< For a run of that many flips.

  /// For a status of several bits, those that report only errors past `corrects`.
  [[nodiscard]] std::uint64_t alarm(int weight, int corrects, std::uint64_t quiet) const;
};

/// What the decoder was given.
template <class Logic>
struct Sent {
  const typename Logic::Bits& payload;
  const typename Logic::Bits& clean;  ///< The codeword of the payload.
  const typename Logic::Bits& flips;
  int errors = 0;  ///< In bits, or in symbols for a code that counts those.
};

/// Some bits of the decoder's result, with one meaning.
struct Output {
  std::string label;
  dut::Role role = dut::Role::unchecked;
  int lowest = 0;  ///< In the result.
  int width = 0;
  bool early = false;  ///< It comes before the result does, so only held words can judge it.

  // An output that is no flag is a sum of three terms: the payload, or some bits of the clean
  // codeword; `quiet`; and a column for each flip.
  std::vector<int> positions = {};  ///< The bit of the codeword behind each bit, or -1.
  std::vector<Word> columns = {};   ///< One for each position, or none.
  Word padding = {};                ///< Its bits that show the encoder's padding.
  Word quiet = {};                  ///< Its value on a clean word, if that is constant.
  Word unnumbered = {};             ///< Of a position: the flips for which any value will do.

  std::vector<FlagRule> rules = {};  ///< Of a flag, for each lane.

  [[nodiscard]] Word of(const Word& result) const { return result.slice(lowest, width); }
  [[nodiscard]] bool is_raised(const Frame& frame) const { return of(frame.got) != quiet; }
  [[nodiscard]] bool is_flag() const;
  [[nodiscard]] bool is_corrected() const;  ///< Data, a codeword, check bits or a mask.
  [[nodiscard]] bool is_raw() const;
  [[nodiscard]] bool shows_payload() const {
    return role == dut::Role::data || role == dut::Role::raw_data;
  }
  /// The corrected data follows from it.
  [[nodiscard]] bool gives_data() const { return is_corrected() && role != dut::Role::check; }

  /// Of a position: no bit has the number 0, so that stands for a clean word.
  [[nodiscard]] bool counts_from_one() const;

  /// What it must be, unless it is a flag.
  [[nodiscard]] Word value_for(const Frame& frame) const;

  /// The data that the decoder gives by way of this output.
  [[nodiscard]] Word data_in(const Word& result, const Word& rx, const linear::Code& code) const;
};

/// It is immutable, so threads may share it.
class Block {
public:
  Block(linear::Code code, int symbol_bits, std::vector<Lane> lanes, std::vector<Output> outputs,
        int result_width);

  [[nodiscard]] const linear::Code& code() const { return code_; }
  [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }

  /// Whether no lane has more errors than this part of its promise.
  [[nodiscard]] bool within(int Promise::*bound, const Frame& frame) const;

  /// Of one output, and of the whole result but for its early outputs.
  [[nodiscard]] Demand<Words> demand(const Output& output, const Frame& frame) const;
  template <class Logic>
  [[nodiscard]] Demand<Logic> demand(const Logic& logic, const Sent<Logic>& sent) const;

  /// Sets what the frame must give, from its payload and flips.
  void expect(Frame& frame) const;

  /// Whether the receiver takes the result to be right. It may be any value at all.
  template <class Logic>
  [[nodiscard]] typename Logic::Bit accepts(const Logic& logic,
                                            const typename Logic::Bits& result) const;

  /// That, and the data that the receiver then has.
  [[nodiscard]] Received read(const Word& rx, const Word& result) const;

  /// Of the payload, the flips and the result in a row: 0 if the receiver gets the payload.
  [[nodiscard]] dut::AffineMap misreading() const;

  /// Why no one result says whether a word is rejected, and with which data. Empty if it does.
  [[nodiscard]] std::string reception_obstacle(const std::string& decoder) const;

  /// For a frame whose result is wrong, and for one of its wrong outputs.
  [[nodiscard]] Finding diagnose(const Frame& frame, bool with_message) const;
  [[nodiscard]] std::string complaint(const Output& output, const Frame& frame) const;

private:
  template <class Logic>
  class Rules;

  // A result is rejected if it has this value in the judged bits.
  using Alarm = Demand<Words>;

  [[nodiscard]] const Output* output_with(dut::Role role) const;
  [[nodiscard]] std::vector<Alarm> find_alarms() const;
  void add_alarms_of_status(const Output& status, std::vector<Alarm>& alarms) const;
  [[nodiscard]] std::vector<Alarm> uncorrected_errors() const;
  [[nodiscard]] std::vector<Demand<Words>> correctable_syndromes() const;
  [[nodiscard]] Word corrected_by_receiver(const Word& rx, const Word& result) const;
  [[nodiscard]] Word misread(const Word& payload, const Word& flips, const Word& result) const;

  linear::Code code_;
  int symbol_bits_;
  std::vector<Lane> lanes_;
  std::vector<Output> outputs_;
  int result_width_;
  Word padding_;     // the positions that are in no lane
  Promise weakest_;  // what every lane promises
  std::vector<Alarm> alarms_;
  std::vector<Demand<Words>> correctable_;  // if not empty, any other result is rejected
};

}  // namespace eccsim::contract
