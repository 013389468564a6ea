#include "plan/crc/family.hpp"

#include "plan/crc/card.hpp"
#include "plan/crc/study.hpp"
#include "plan/crc/suites.hpp"
#include "plan/crc/user.hpp"

namespace eccsim::crc {
namespace {

void check_flags(const PlanOptions& options) {
  if (!options.user_rtl && options.flags.contains("--model") && !options.for_analysis)
    throw Error("--model needs --rtl here");
  if (options.flags.contains("--model")) model_named(options.flag("--model"));
}

Flag analysis_flag(const char* name, const char* kind, const char* help, int most) {
  return {.name = name,
          .kind = kind,
          .help = help,
          .most = most,
          .needs_rtl = false,
          .for_analysis = true};
}

}  // namespace

Family family(Plan (*own_plan)(const PlanOptions&)) {
  return {.name = kFamily,
          .summary = "parallel, serial and streaming CRC circuits; or your own CRC (--rtl)",
          .own_plan = own_plan,
          .user_plan = user_plan,
          .flags = {{"--top", "MODULE",
                     "The module of a memory, or the module or the function of a CRC", kTable},
                    {.name = "--model",
                     .kind = "NAME",
                     .help = "A code of `eccsim list`, such as CRC-32 or DVB",
                     .needs_rtl = false},
                    analysis_flag("--poly", "G", "The generator of a CRC, as for `eccsim crc`", 0),
                    analysis_flag("--width", "N", "--poly is hex, for a CRC of this many bits",
                                  kWidestCrc),
                    analysis_flag("--length", "N",
                                  "Bits in a CRC's message (with --model, default 12112)",
                                  analysis::kLongestCrcMessage)},
          .check_flags = check_flags,
          .find = find_candidates,
          .sought = "module that may be a CRC",
          .schema = schema(),
          .code_key = kCodeKey,
          .cards = {{kCardKey, card_from}},
          .listing = catalogue_text};
}

}  // namespace eccsim::crc
