// A family is the cores of one code, and the suites that check them.
#pragma once

#include "check/suite.hpp"
#include "formats/binding.hpp"
#include "prove/subject.hpp"
#include "reference/polar.hpp"
#include "result/result.hpp"
#include "support/error.hpp"

namespace eccsim {

namespace block {
struct Design;
}

/// The roles of a user's ports cannot be told. The draft is a file for the user to complete.
struct NeedsBinding : Error {
  NeedsBinding(const std::string& why, binding::Binding known)
      : Error("{}", why), draft(std::move(known)) {}
  binding::Binding draft;
};

struct PlanOptions {
  /// Gives the module of an instance, or null if the design lacks it.
  std::function<dut::ModulePtr(std::string_view instance)> modules = dut::builtin_module;
  bool user_rtl = false;
  bool strict = true;
  std::optional<int> max_flips = {};
  std::optional<polar::Code> code = {};  ///< Pins the polar code.
  binding::Binding binding = {};  ///< For a family without fixed ports. It names the modules.
  std::string model = {};         ///< The CRC to expect, or empty.
};

struct Plan {
  std::vector<Suite> suites;

  /// The main pair, which `encode`, `decode`, `vectors`, `analyze` and `channel` use.
  CorePtr encoder;
  CorePtr decoder;
  std::string title;
  int data_bits = 0;
  int length = 0;
  /// The flips that the decoder corrects. Empty if its words are not those within such a distance
  /// of just one codeword, and `no_radius` then says why.
  std::optional<int> radius = 0;
  std::string no_radius;
  bool rtl_has_code = true;
  std::function<std::string(const Word& data)> explain_encoding;
  std::function<std::string(const Word& rx)> explain_decoding;

  /// Optional, for a decoder whose reference needs Frame::flips. Finds them in a word.
  std::function<void(Frame&)> locate;

  /// Optional. What `prove` claims, each encoder ahead of its decoders; and what that leaves out.
  std::function<std::vector<prove::Subject>()> subjects;
  std::vector<std::string> unproved;

  std::optional<PolarCard> code;
  std::optional<BlockCard> block_code;
  std::optional<CrcCard> crc_model;
  std::shared_ptr<const block::Design> block;
  std::optional<binding::Binding> binding;  ///< As it was learned.
  std::string no_reference;                 ///< If set, why the design's results cannot be judged.
  std::vector<std::string> unchecked;
  std::vector<std::string> notes;

  /// By the reference.
  [[nodiscard]] Word codeword_of(const Word& data) const;
};

/// For a design that stopped, crashed or hung while it was learned.
Plan unlearned_plan(const std::string& family, const Finding& death);

/// For received words of unknown origin: sets what was sent, and the flips, of each that decodes.
void find_flips(const Plan& plan, std::span<Frame> frames);

struct Family {
  std::string name;
  std::string summary;
  std::vector<dut::Interface>
      user_modules;  ///< What --rtl looks for. If none, the ports are learned.
  std::function<Plan(const PlanOptions&)> plan;
  /// Optional. Adds to a run what follows from its suites and its code.
  std::function<void(RunResult&)> conclude = {};
  bool built_in = true;  ///< The project has RTL of this family.
};

const std::vector<Family>& families();

/// Lets each family conclude.
void conclude(RunResult& run);

/// Throws Error if there is no such family.
const Family& family_named(std::string_view name);

}  // namespace eccsim
