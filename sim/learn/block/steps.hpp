// The steps from a wiring to a Design. Each makes a new value of earlier ones, and changes none.
#pragma once

#include "learn/block/samples.hpp"
#include "learn/verdict.hpp"

namespace eccsim::block {

/// Finds the lanes and their distances. `lanes` is their number by the binding.
LanedCode with_lanes(const Link& link, int symbol_bits, std::optional<int> lanes);

struct NamedEncoder {
  Link link;               ///< Each output of its encoder, if it has one, has a role.
  Finding finding = {};    ///< Set if those outputs do not all show one codeword.
  std::string guess = {};  ///< A role that may be to blame for the finding.
};
NamedEncoder name_encoder_outputs(const Link& link, const LanedCode& laned);

/// A flag whose kind depends on the promise is left as Role::error. `by_ties` has the bits of the
/// result that depend on tied inputs. Throws Error if a role that the user gave does not fit.
learn::Result<Fields> name_decoder_outputs(const Link& link, const LanedCode& laned,
                                           const Samples& samples, const Word& by_ties);

/// The bits in a symbol, if the decoder corrects whole symbols or is meant to; or else 1.
int find_symbols(const learn::PortMap& decoder, const LanedCode& laned, const Fields& fields);

/// The runs of adjacent flips that the design corrects or is meant to. `symbol_bits` is what
/// find_symbols() gave, and `given` the longest run by the binding.
Runs find_runs(const Link& link, const LanedCode& laned, const Fields& fields, int symbol_bits,
               std::optional<int> given);

/// Says what is wrong if the code cannot tell its runs apart.
Finding check_runs(const LanedCode& laned);

/// With each flag's value on a clean word, and the lanes that it watches.
Fields scope_flags(Fields fields, const LanedCode& laned, const Samples& samples);

/// From the names of modules and flags, and from what the decoder does.
Promises infer_promises(const Link& link, const LanedCode& laned, const Fields& scoped,
                        const Samples& samples);

/// For an encoder alone: from its name or its matrix, or else from the distance.
Promises infer_promises(const Encoder& encoder, const LanedCode& laned);

/// What the code could do and the decoder does not promise. That may be a choice or a fault.
std::vector<std::string> unpromised(const std::string& decoder, const LanedCode& laned,
                                    const Fields& fields, const Promises& promises);

Promise weakest_of(const Promises& promises);

/// For Design::heaviest.
int heaviest_tried(const LanedCode& laned, const Promises& promises);

/// Says what is wrong if the code cannot keep its promises.
Finding check_distance(const LanedCode& laned, const Promises& promises);

struct Review {
  Finding finding = {};
  std::vector<std::string> notes = {};
};

struct RuledFlags {
  Fields fields;       ///< Each flag has its final role and its values.
  Review review = {};  ///< It fails if no output reports some errors, or a flag never rises.
};
RuledFlags rule_flags(const std::string& decoder, const LanedCode& laned, const Fields& scoped,
                      const Promises& promises, const Samples& samples);

/// It fails if a syndrome is 0 for a word that is no codeword.
Review check_syndromes(const LanedCode& laned, const Fields& fields);

/// For each tied input of `side` that matters, the bits of the result that depend on it. A port
/// that the module's other job drives is left out.
using Reach = std::map<std::string, Word>;
Reach ties_of(const Link& link, const learn::PortMap& side, std::vector<Word> words);

/// Says which output nothing drives, if any.
std::string find_undriven(const Link& link, const contract::Block& contract,
                          const Samples& samples);

Habits habits_of(const Design& design, const Samples& samples);

/// How the design fares on the samples. `encoder_guess` is that of NamedEncoder.
learn::Fitness judge(const Design& design, const Samples& samples, const Reach& decoder_ties,
                     const std::string& encoder_guess);

}  // namespace eccsim::block
