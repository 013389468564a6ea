#include "cores/crc/suites.hpp"

#include "check/common_suites.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// `when` says what sets the part's frames apart from those of the parts before it.
CorePtr core_of(const DesignPtr& design, const std::string& when) {
  const Wiring& wiring = design->wiring;
  const auto diagnose = [design, when](const Frame& frame, bool with_message) {
    const int width = design->model.width;
    if (!frame.wrong_bits().slice(0, width).any())
      return Finding{Cause::flag,
                     design->wiring.done.name + " does not mark just the cycles with a CRC"};
    const int bytes = with_message ? design->wiring.cycle_of(frame.input).bytes : 0;
    return Finding{
        Cause::crc,
        "the CRC is wrong " + (bytes > 0 ? "with " + counted(bytes, "byte") + " enabled" : when)};
  };
  return std::make_shared<Core>(
      Core{.name = wiring.module->name,
           .interface = wiring.interface(),
           .timing = Timing::after(wiring.latency),
           .module = wiring.module,
           .reference = [design](std::span<Frame> frames) { design->expect(frames); },
           .sample = {},
           .diagnose = diagnose,
           .read =
               [](const Word&, const Word& result) {
                 return Reading{true, result};
               },
           .idle = wiring.word_of({.valid = false, .reset = true})});
}

class Writer {
public:
  Writer(const Design& design, Rng& rng) : design_(design), wiring_(design.wiring), rng_(rng) {}

  void add(const std::vector<Word>& words, int bytes = 0, std::optional<Start> start = {}) {
    if (!wiring_.is_step())
      return wiring_.add_message(script, start.value_or(design_.starts[0]), words, bytes);
    for (const Word& word : words)
      script.push_back({.data = word,
                        .state = sample_word(rng_, design_.model.width).narrow(),
                        .bytes = bytes,
                        .last = true});
  }

  std::vector<Word> words(int count) {
    std::vector<Word> message(count);
    for (Word& word : message) word = sample_word(rng_, wiring_.data.width);
    return message;
  }

  Script script;

private:
  const Design& design_;
  const Wiring& wiring_;
  Rng& rng_;
};

// Each block is one script, so every frame is essential: a CRC makes no sense without its message.
Part scripted_part(const DesignPtr& design, const std::string& name, const std::string& when,
                   std::uint64_t blocks, const std::function<void(Writer&)>& write) {
  const auto script_of = [design, write](Rng rng) {
    Writer writer(*design, rng);
    write(writer);
    return writer.script;
  };
  const std::uint64_t cycles = script_of({0, 0}).size();
  const auto fill = [=](std::uint64_t key, std::uint64_t first, std::span<Frame> frames) {
    Script script;
    for (Frame& frame : frames) {
      if (script.empty() || first % cycles == 0) script = script_of({key, first / cycles});
      frame.input = design->wiring.word_of(script.at(first++ % cycles));
      pace_fast(frame, Timing::after(0));
    }
  };
  const CorePtr core = core_of(design, when);
  return {.name = core->name + ", " + name,
          .chain = {core},
          .frames = blocks * cycles,
          .fill = fill,
          .block = cycles,
          .essential = first_indices(blocks * cycles)};
}

// So many words reach every value of the CRC.
int spanning_words(const Design& design) {
  return design.wiring.is_step()
             ? 0
             : (design.model.width + design.wiring.data.width - 1) / design.wiring.data.width;
}

Suite bits_suite(const DesignPtr& design) {
  const int data_bits = design->wiring.data.width;
  const auto each_data_bit = [=](Writer& writer) {
    for (int i = 0; i <= data_bits; ++i) writer.add({Word::unit(i) & Word::ones(data_bits)});
  };
  const auto each_state_bit = [=, words = spanning_words(*design)](Writer& writer) {
    for (int i = 0; i < design->model.width; ++i)
      writer.script.insert(writer.script.end(), words == 0 ? 1 : 0,
                           {.state = bit(i), .last = true});
    for (int i = 0; i < words * data_bits; ++i) {
      std::vector<Word> message(words + 1);
      message[i / data_bits] = Word::unit(i % data_bits);
      writer.add(message);
    }
  };
  return {kFamily,
          "bits",
          "each data bit and each bit of the CRC alone",
          {scripted_part(design, "each data bit", "for one word", 1, each_data_bit),
           scripted_part(design, "each bit of the CRC", "for one bit", 1, each_state_bit)}};
}

Suite messages_suite(const DesignPtr& design) {
  Suite suite{kFamily, "messages", "messages of many lengths, and every size of last word"};
  suite.parts.push_back(scripted_part(design, "1 to 40 words, and 1,100", "for a whole message", 4,
                                      [](Writer& writer) {
                                        for (int count = 1; count <= 40; ++count)
                                          writer.add(writer.words(count));
                                        writer.add(writer.words(1100));
                                      }));
  if (design->wiring.size.width == 0) return suite;
  suite.parts.push_back(scripted_part(
      design, "each size of last word", "after a part of a word", 4, [design](Writer& writer) {
        for (int bytes = 1; bytes < design->wiring.lanes(); ++bytes) {
          for (int count = 1; count <= 4; ++count) writer.add(writer.words(count), bytes);
        }
      }));
  return suite;
}

void add_paused_message(Writer& writer, const Wiring& wiring, int count, int longest) {
  writer.add(writer.words(count));
  Script paused(writer.script.begin(), writer.script.end() - count);
  for (int i = 0; i < count; ++i) {
    paused.push_back(writer.script.end()[i - count]);
    for (const Word& junk : writer.words(i == 0 ? longest : (count + i) % 3))
      paused.push_back({.data = junk, .valid = false});
  }
  writer.script = paused;
  wiring.add_rest(writer.script, 1);
}

Suite control_suite(const DesignPtr& design) {
  const Wiring& wiring = design->wiring;
  Suite suite{kFamily, suite_name::kProtocol, "pauses, and each way to start a message"};
  if (wiring.valid) {
    suite.parts.push_back(scripted_part(
        design, "pauses",
        "after a pause: the module does not wait while " + wiring.valid.name + " is off", 4,
        [design](Writer& writer) {
          for (int count = 2; count <= 12; ++count)
            add_paused_message(writer, design->wiring, count, count == 12 ? 300 : count - 1);
        }));
  }
  const std::map<Start, std::string> names = {
      {Start::reset, wiring.reset.name},
      {Start::clear_alone, wiring.clear.name},
      {Start::clear_with_word, wiring.clear.name + " with the first word"},
      {Start::clear_over_word, wiring.clear.name + " over a word"},
      {Start::after_last, wiring.last.name}};
  for (const Start start : design->starts) {
    suite.parts.push_back(scripted_part(
        design, "starting by " + names.at(start), "for a message that starts by " + names.at(start),
        4, [design, start](Writer& writer) {
          for (int count = 1; count <= 24; ++count) {
            writer.add(writer.words(1 + count % 5), 0, start);
            if (count % 3 == 0 && start != Start::after_last)
              writer.script.back().last = false;  // cut short
            design->wiring.add_rest(writer.script, count % 4 == 0 ? 2 : 0);
          }
        }));
  }
  return suite;
}

}  // namespace

std::vector<Suite> suites_of(const DesignPtr& design) {
  Suite code{kFamily, suite_name::kCode, "the taps are those of a CRC, and of the model"};
  for (const auto& [name, finding] : design->findings)
    code.parts.push_back({.name = name, .finding = finding});
  std::vector<Suite> suites = {code, bits_suite(design), messages_suite(design)};
  if (!design->wiring.is_step()) suites.push_back(control_suite(design));
  return suites;
}

std::vector<prove::Subject> subjects_of(const DesignPtr& design, const std::string& title) {
  const Wiring& wiring = design->wiring;
  const CorePtr core = core_of(design, "for this input");
  const int width = width_of(core->interface.inputs);
  const int words = spanning_words(*design) + 1;
  std::vector<prove::Subject> subjects;
  for (int bytes = 0; bytes < (wiring.size.width > 0 ? wiring.lanes() : 1); ++bytes) {
    Script script(wiring.is_step() ? 1 : 0, {.bytes = bytes, .last = true});
    if (!wiring.is_step())
      wiring.add_message(script, design->starts[0], std::vector<Word>(words), bytes);
    prove::Subject subject{.core = core,
                           .instance = core->name,
                           .title = title,
                           .label = bytes == 0 ? "" : counted(bytes, "byte"),
                           .cycles = static_cast<int>(script.size())};
    for (int i = 0; i < subject.cycles; ++i)
      subject.offset |= wiring.word_of(script[i]) << i * width;
    for (int i = subject.cycles - words; i < subject.cycles; ++i) {
      for (int position = 0; position < wiring.data.width + wiring.state.width; ++position)
        subject.rows.push_back(Word::unit(i * width + position));
    }
    subjects.push_back(claim_affine(std::move(subject)));
  }
  return subjects;
}

}  // namespace eccsim::crc
