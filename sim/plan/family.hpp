// A family is the cores of one code, and the suites that check them. The rest of the program knows
// the families only by what this header says of them.
#pragma once

#include "analysis/analysis.hpp"
#include "check/suite.hpp"
#include "contract/block.hpp"
#include "discover/discover.hpp"
#include "learn/verdict.hpp"
#include "prove/property.hpp"

namespace eccsim {

/// A flag of the command line that only some families take. The first of those gives its help.
struct Flag {
  std::string name;
  std::string kind = {};  ///< Stands for its value in the help.
  std::string help = {};
  std::string table = {};    ///< If set, it names the module of this table of a binding.
  std::string setting = {};  ///< If set, it is this setting of a binding.
  int most = 0;              ///< If not 0, it is a number from 1 to this.
  bool needs_rtl = true;
  bool for_analysis = false;  ///< Only `analyze` takes it.
  bool is_file = false;
  /// If set, an earlier family has the flag too, and this says which values are this one's.
  bool (*takes)(const std::string& value) = nullptr;
};

/// The value of each one that was given, by its name.
using Flags = std::map<std::string, std::string>;

struct PlanOptions {
  /// Gives the module of an instance, or null if the design lacks it.
  std::function<dut::ModulePtr(std::string_view instance)> modules = dut::builtin_module;
  bool user_rtl = false;
  bool strict = true;
  std::optional<int> max_flips = {};
  Flags flags = {};
  learn::Binding binding = {};  ///< For a family without fixed ports. It names the modules.
  bool for_analysis = false;
  bool one_of_many = false;   ///< Only sample what is reported and not judged.
  bool unsure = false;        ///< No name says ECC, so the modules may be other logic.
  bool guessed_jobs = false;  ///< The module may have just one of the jobs that it is given.
  bool on_trial = false;      ///< See Family::refines.

  /// Empty if it was not given.
  [[nodiscard]] std::string flag(const std::string& name) const {
    return flags.contains(name) ? flags.at(name) : "";
  }
};

/// An encoder and a decoder of whole words, for `encode`, `decode`, `vectors` and `channel`.
struct Pair {
  CorePtr encoder;
  CorePtr decoder;
  int data_bits = 0;
  int length = 0;
  /// The flips that the decoder corrects. Empty if its words are not those within such a distance
  /// of just one codeword, and `no_radius` then says why.
  std::optional<int> radius = 0;
  std::string no_radius = {};
  bool rtl_has_code = true;
  Word padding = {};  ///< The constant bits of a codeword.
  int symbol_bits = 1;
  std::function<std::string(const Word& data)> explain_encoding = {};
  std::function<std::string(const Word& rx)> explain_decoding = {};

  /// These two are for a decoder that is held only to a promise, and may do as it likes past it.
  /// Its reference needs Frame::flips, which the first finds in a word.
  std::function<void(Frame&)> locate = {};
  std::shared_ptr<const contract::Block> contract = {};

  /// Optional. For a decoder that gives any data on a word that it cannot correct.
  std::function<Received(const Word& rx)> decode = {};

  /// By the reference.
  [[nodiscard]] Word codeword_of(const Word& data) const;

  /// For words of unknown origin: sets what was sent, and the flips, of each that decodes.
  void find_flips(std::span<Frame> frames) const;
};

/// A way to send the RTL a payload with flips on it, and to read what it makes of that.
struct Gauge {
  CorePtr core;
  Word live;  ///< The positions that may flip.
  int data_bits = 0;
  int cycles = 1;                    ///< That a frame takes, roughly.
  std::function<void(Frame&)> send;  ///< Sets the input from Frame::sent and Frame::flips.
};

struct Plan {
  std::string title;
  std::vector<Suite> suites;
  std::optional<Pair> pair;
  std::function<Card()> card;  ///< Optional. It may run the design.

  /// Optional. What `prove` claims, each encoder ahead of its decoders; and what that leaves out.
  std::function<std::vector<prove::Property>()> properties;
  std::vector<std::string> unproved;

  /// Optional. What `analyze` reports, if that is not just the code of `pair`.
  std::function<analysis::Analysis()> study;

  std::optional<Gauge> gauge;    ///< For a design that is no pair.
  bool takes_max_flips = false;  ///< Its suites do.
  /// Optional. For --replay, if that is no counterexample to a property. Throws Error.
  std::function<Suite(const std::string&)> replay;

  std::optional<learn::Binding> binding;  ///< As it was learned.
  /// All that stored words depend on, as items of the form key=value with spaces between them.
  std::string code;
  /// Optional. For a run that failed, the guess that may be to blame, if there is one.
  std::function<std::optional<learn::Refusal>(const RunResult&)> doubt;

  std::string no_reference;  ///< If set, why the design's results cannot be judged.
  std::vector<std::string> unchecked;
  std::vector<std::string> notes;

  /// These are empty if the plan has no such function. Without a reference, nothing is claimed.
  [[nodiscard]] std::vector<prove::Property> claims() const;
  [[nodiscard]] std::optional<learn::Refusal> doubt_about(const RunResult& run) const;
};

/// For a design that failed so early that nothing could be learned of it.
Plan unlearned_plan(const std::string& family, const Finding& failure);

struct Family {
  std::string name;
  std::string summary;
  Plan (*own_plan)(const PlanOptions&) = nullptr;  ///< For fixed ports, as the project's RTL has.
  learn::Result<Plan> (*user_plan)(const PlanOptions&) = nullptr;  ///< For ports that are learned.
  bool has_claims = false;  ///< `prove` has claims on the project's RTL.
  bool unasked = true;      ///< --rtl looks for it without --core.
  /// If set, that family's designs are first tried as this one's, and are that family's only if
  /// this one finds no code in them.
  std::string refines = {};
  bool opens_arrays = false;  ///< Its modules are built so that Model::arrays() works.
  bool provable = true;
  std::vector<Flag> flags = {};
  /// Each -G that the project's `user_modules` are built with, and how those instances' names end.
  std::map<std::string, std::string> builds = {};
  /// Optional. Throws Error on bad flags, before anything is built.
  void (*check_flags)(const PlanOptions&) = nullptr;

  /// What --rtl looks for: these very modules,
  std::vector<dut::Interface> user_modules = {};
  /// or else what this finds, for `user_plan`.
  Propose* find = nullptr;
  std::string sought = {};  ///< Completes "found no".
  learn::Schema schema = {};
  std::string code_key = {};  ///< The setting of a binding that holds a design to its Plan::code.

  CardReaders cards = {};
  /// Optional. Adds to a run what follows from its suites.
  void (*conclude)(RunResult&) = nullptr;
  std::string (*listing)() = nullptr;  ///< Optional. What `list` adds.

  [[nodiscard]] bool built_in() const { return own_plan != nullptr; }
  [[nodiscard]] bool learns_ports() const { return find != nullptr; }

  /// A broken design is not refused: it gets a plan that fails.
  [[nodiscard]] learn::Result<Plan> plan(const PlanOptions& options) const;
};

}  // namespace eccsim
