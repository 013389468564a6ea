#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "app/commands.hpp"
#include "check/common_suites.hpp"
#include "check/session.hpp"
#include "formats/vector_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

void refuse_second_operand(const Pair& pair) {
  if (pair.encoder->operand.any())
    throw Error("vectors have no column for this core's {}",
                pair.encoder->interface.inputs[1].name);
}

// The smoke cases, then the module's other kinds of stimulus in turn.
std::vector<Frame> golden_frames(Plan plan, const CorePtr& core, const VectorOptions& options) {
  std::vector<Frame> frames;
  std::vector<const Part*> kinds;
  const auto take = [&](const Part& part, std::uint64_t index) {
    part.fill(part.key, index, {&frames.emplace_back(), 1});
  };
  for (Suite& suite : plan.suites) {
    lay_out(suite, options.seed);
    for (const Part& part : suite.parts) {
      if (part.chain != std::vector{core}) continue;
      for (std::uint64_t i = 0; suite.name == suite_name::kSmoke && i < part.frames; ++i)
        take(part, i);
      if (suite.name == suite_name::kSafety) kinds.push_back(&part);
      if (suite.name == suite_name::kRandom)
        kinds.insert(kinds.end(), std::max<std::size_t>(kinds.size(), 1), &part);
    }
  }
  if (kinds.empty()) throw Error("the design has no module {}", core->interface.module);
  std::map<const Part*, std::uint64_t> taken;
  for (std::size_t turn = 0; frames.size() < options.frames; ++turn) {
    const Part* part = kinds.at(turn % kinds.size());
    take(*part, taken[part]++);
  }
  frames.resize(options.frames);
  core->reference(frames);
  return frames;
}

// What a file should hold for a frame that has been through the reference.
Received golden(const Pair& pair, const Core& core, const Frame& frame) {
  if (core.role == Role::decoder && pair.decode) return pair.decode(frame.input);
  if (core.role != Role::decoder || !pair.contract)
    return core.received(frame.input, frame.expected);
  if (!pair.contract->within(&contract::Promise::corrects, frame)) return {false, {}};
  return {true, frame.sent};
}

std::string vector_text(const Pair& pair, const Core& core, const std::vector<Frame>& frames,
                        bool csv) {
  const bool decoding = core.role == Role::decoder;
  const int in = decoding ? pair.length : pair.data_bits;
  const int out = decoding ? pair.data_bits : pair.length;
  std::string text = decoding ? "rx,valid,data\n" : "data,codeword\n";
  if (!csv) {
    const auto digits = [](int width) { return (width + 3) / 4; };
    const int bits = 4 * (digits(in) + digits(out)) + (decoding ? 4 : 0);
    text = fmt::format("// logic [{}:0] vectors[{}]; each is {}\n", bits - 1, frames.size(),
                       decoding ? "{rx, 3'b0, valid, data}" : "{data, codeword}");
    if (in % 4 != 0 || out % 4 != 0)
      text += "// each word is padded at its top to whole hex digits\n";
  }
  const char separator = csv ? ',' : '_';
  for (const Frame& frame : frames) {
    const auto [valid, word] = golden(pair, core, frame);
    text += hex(frame.input, in) + separator;
    if (decoding) text += fmt::format("{:d}{}", valid, separator);
    text += hex(word, out) + '\n';
  }
  return text;
}

std::string expectation_text(const Pair& pair, const Core& core, std::optional<bool> valid,
                             const std::optional<Word>& word) {
  std::vector<std::string> values;
  if (valid && core.role == Role::decoder) values.push_back(fmt::format("valid={:d}", *valid));
  if (word && valid != false)
    values.push_back(
        fmt::format("{}={}", core.role == Role::decoder ? "data" : "codeword",
                    hex(*word, core.role == Role::decoder ? pair.data_bits : pair.length)));
  return fmt::format("{}", fmt::join(values, " "));
}

}  // namespace

int run_vectors(const VectorOptions& options) {
  Target target(options.target);
  check_outputs(std::array{options.output, options.target.save_binding}, target.inputs());
  const Plan plan = target.ready_plan();
  const Pair& pair = *plan.pair;
  refuse_second_operand(pair);
  const CorePtr core = options.module == "decoder" ? pair.decoder : pair.encoder;
  const std::string text =
      vector_text(pair, *core, golden_frames(plan, core, options), options.format == "csv");
  if (options.output.empty()) {
    std::cout << text;
  } else {
    write_file(options.output, text);
  }
  return 0;
}

Suite vector_suite(const fs::path& path, const std::string& family, const Plan& plan,
                   RunResult& run) {
  const Pair& pair = *plan.pair;
  refuse_second_operand(pair);
  const VectorFile file = read_vector_file(path, pair.data_bits, pair.length);
  if (!file.ignored_columns.empty()) {
    run.notes.push_back(fmt::format("{}: ignored the columns {}", path.string(),
                                    fmt::join(file.ignored_columns, ", ")));
  }
  const CorePtr core = file.for_decoder ? pair.decoder : pair.encoder;
  if (core->module == nullptr)
    throw Error("{} is for {}, which is not in the design", path.string(), core->interface.module);
  std::vector<Frame> frames;
  frames.reserve(file.vectors.size());
  std::uint64_t digest = 0;
  for (const Vector& row : file.vectors) {
    frames.push_back({.input = row.input});
    for (const Word& word : {row.input, row.output.value_or(~0ULL)}) {
      for (std::size_t i = 0; i < word.limbs(); ++i) digest = mix(digest + word.limb(i));
    }
    digest += row.valid == true ? 1 : 0;
  }
  run.settings["vectors"] = hex(digest, 64);
  if (file.for_decoder) pair.find_flips(frames);
  core->reference(frames);

  // No design can satisfy both a row and a reference that disagree, so such rows fail unplayed.
  Part disputed{.name = "rows that contradict the reference", .frames = 0};
  std::vector<Frame> agreed;
  auto lines = std::make_shared<std::vector<std::size_t>>();
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Vector& row = file.vectors[i];
    const Frame& frame = frames[i];
    const auto [valid, word] = golden(pair, *core, frame);
    if (row.valid.value_or(valid) == valid && row.output.value_or(word) == word) {
      agreed.push_back(frame);
      lines->push_back(row.line);
    } else if (disputed.frames++ == 0) {
      disputed.finding = {
          Cause::vector,
          fmt::format(
              "{}, line {}: for {} the file expects {}, but the reference for this code gives {}",
              path.string(), row.line, hex(frame.input, core->word_width()),
              expectation_text(pair, *core, row.valid, row.output),
              expectation_text(pair, *core, valid, word))};
    }
  }
  Suite suite{family, "vectors", "the rows of " + path.string()};
  suite.replay_flags = {"--vectors", path.string()};
  if (!plan.no_reference.empty()) suite.skip_reason = "the code could not be learned";
  if (!agreed.empty()) {
    suite.parts.push_back(listed_part(core->name + ", " + path.string(), core, std::move(agreed)));
    suite.parts.back().label = [lines](std::uint64_t index) {
      return fmt::format("line {}", lines->at(index));
    };
  }
  if (disputed.finding) suite.parts.push_back(std::move(disputed));
  return suite;
}

}  // namespace eccsim
