#include <iostream>

#include "app/commands.hpp"
#include "check/common_suites.hpp"
#include "check/explain.hpp"
#include "check/supervisor.hpp"
#include "report/text.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

Word parse_flips(const std::string& text, int width) {
  Word flips;
  if (text.empty()) return flips;
  for (const std::string& number : split(text, ',')) {
    const auto position = static_cast<int>(parse_count(number, "a bit for --flip", 0, width - 1));
    if (flips.test(position)) throw Error("--flip names bit {} twice", position);
    flips.flip(position);
  }
  return flips;
}

std::string result_line(const Pair& pair, const Core& core, const Word& input,
                        const dut::Outputs& outputs) {
  if (!outputs.done) return "no result";
  const dut::Ports& ports = core.outputs();
  const auto [accepted, word] = core.received(input, outputs.word);
  if (core.role == Role::plain) return hex(word, pair.length);
  if (core.role == Role::checker)
    return fmt::format("{}={:d} {}", ports[1].name, accepted, ports_text({ports[0]}, word));
  // Where the verdict is derived from other ports, they are shown too.
  const int tracks = core.format ? static_cast<int>(core.format->out.tracks.size()) : 0;
  const Word shown = Word::ones(dut::width_of({ports.begin(), ports.begin() + tracks}));
  std::string pins = core.read ? ports_text(ports, outputs.word, shown) : "";
  if (!pins.empty()) pins = "  (" + pins + ")";
  return (accepted ? "valid=1 data=" + hex(word, pair.data_bits) : "valid=0") + pins;
}

int run_direction(const WordOptions& options, bool decoding) {
  Target target(options.target);
  check_outputs(std::array{options.vcd, options.target.save_binding}, target.inputs());
  const Pair pair = *target.ready_plan().pair;
  const CorePtr core = decoding ? pair.decoder : pair.encoder;
  if (core->module == nullptr) throw Error("the design has no module {}", core->interface.module);

  const int width = decoding ? pair.length : pair.data_bits;
  const Word flips = parse_flips(options.flips, width);
  std::vector<Frame> frames;
  frames.reserve(options.words.size());
  for (const std::string& word : options.words)
    frames.push_back({.input = (parse_word(word, width) ^ flips) | core->operand});
  if (decoding) pair.find_flips(frames);

  const PartResult result = run_words(core, frames, options.vcd);
  for (std::size_t i = 0; i < result.outputs.size(); ++i) {
    std::cout << result_line(pair, *core, frames[i].input, result.outputs[i]) << '\n';
    if (options.explain)
      std::cout << (decoding ? pair.explain_decoding
                             : pair.explain_encoding)(frames[i].input.slice(0, width));
  }
  if (!result.first_failure) return 0;
  const SuiteResult suite{target.family().name, decoding ? "decode" : "encode", {}, false, {}};
  std::cerr << printable(target.reworded(failure_text(told_of(suite, result), false)));
  return exit_code(Verdict::fail);
}

}  // namespace

int run_encode(const WordOptions& options) { return run_direction(options, false); }

int run_decode(const WordOptions& options) { return run_direction(options, true); }

PartResult run_words(const CorePtr& core, const std::vector<Frame>& frames, const fs::path& vcd) {
  Part part = listed_part(core->name, core, frames);
  part.keep_outputs = true;
  std::optional<dut::Spool> spool;
  Job job{.slice = {.frames = part.frames}};
  if (!vcd.empty()) job.recording.spool = &spool.emplace();
  PartResult result = supervise(part, job).result;
  result.name = part.name;
  if (spool && !spool->write_vcd(vcd)) {
    std::cerr << fmt::format("note: {} ends early, at the limit of {} MiB\n", vcd.string(),
                             dut::kWaveformLimit / kMebibyte);
  }
  throw_if_interrupted();
  return result;
}

}  // namespace eccsim
