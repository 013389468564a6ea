#include "plan/crc/suites.hpp"

#include "check/common_suites.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// Each frame is a beat, and they follow one another from power-up.
void expect(const Wiring& wiring, const contract::Crc& rules, std::span<Frame> frames) {
  Script script;
  std::vector<Word> pins;
  for (const Frame& frame : frames) {
    script.push_back(wiring.beat_in(frame.input));
    pins.push_back(frame.input);
  }
  const auto truths = rules.follow(script, pins);
  for (int i = 0; i < std::ssize(frames); ++i) {
    Frame& frame = frames[i];
    frame.transfer = wiring.transfer_of(script[i], wiring.map.answers_each_word);
    frame.expected = 0;
    frame.ignored = Word::ones(width_of(wiring.map.results));
    for (const contract::CrcOutput& output : rules.outputs) {
      const auto value = rules.demand_at(output, truths, i);
      if (!value) continue;
      frame.expected |= *value << output.lowest;
      frame.ignored ^= Word::ones(output.width) << output.lowest;
    }
  }
}

class Writer {
public:
  Writer(const Design& design, Rng& rng) : design_(design), wiring_(design.wiring), rng_(rng) {}

  void add(const std::vector<Word>& words, int bytes = 0, std::optional<Start> start = {}) {
    if (!wiring_.is_step())
      return wiring_.add_message(script, start.value_or(design_.wiring.starts[0]), words, bytes);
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

  void add_random(std::size_t cycles) { script = wiring_.random_script(cycles, rng_); }

  void draw_seeds() {
    for (Beat& beat : script) beat.state = rng_.bits(wiring_.state.width);
  }

  // A word that is not taken, with any value on all the pins that go with it.
  Beat junk() {
    return {.data = words(1)[0],
            .state = rng_.bits(design_.model.width),
            .bytes = rng_.between(0, wiring_.sizes - 1),
            .valid = false,
            .last = rng_.below(2) == 0};
  }

  Script script;

private:
  const Design& design_;
  const Wiring& wiring_;
  Rng& rng_;
};

// Each batch is one script, so every frame is essential: a CRC makes no sense without its message.
Part scripted_part(const DesignPtr& design, const std::string& name, const std::string& when,
                   std::uint64_t batches, const std::function<void(Writer&)>& write,
                   bool random_traffic = false) {
  const auto script_of = [design, write](Rng rng) {
    Writer writer(*design, rng);
    write(writer);
    if (design->wiring.clear_gap > 0) design->wiring.add_rest(writer.script, 1);
    return writer.script;
  };
  const std::uint64_t cycles = script_of({0, 0}).size();
  const auto fill = [=](std::uint64_t key, std::uint64_t first, std::span<Frame> frames) {
    Script script;
    for (Frame& frame : frames) {
      if (script.empty() || first % cycles == 0) script = script_of({key, first / cycles});
      frame.input = design->wiring.word_of(script.at(first++ % cycles));
      pace_fast(frame, Protocol::pipeline(0));
      frame.random_traffic = random_traffic;
    }
  };
  const CorePtr core = core_of(design, when);
  return {.name = core->name + ", " + name,
          .chain = {core},
          .frames = batches * cycles,
          .fill = fill,
          .batch = cycles,
          .essential = first_indices(batches * cycles)};
}

Suite bits_suite(const DesignPtr& design) {
  const int data_bits = design->wiring.data.width;
  const auto each_data_bit = [=](Writer& writer) {
    for (int i = 0; i <= data_bits; ++i) writer.add({Word::unit(i) & Word::ones(data_bits)});
  };
  const auto each_state_bit = [=, words = design->spanning_words()](Writer& writer) {
    for (int i = 0; i < design->model.width; ++i)
      writer.script.insert(writer.script.end(), words == 0 ? 1 : 0,
                           {.state = bit(i), .last = true});
    for (int i = 0; i < words * data_bits; ++i) {
      std::vector<Word> message(words + 1);
      message[i / data_bits] = Word::unit(i % data_bits);
      writer.add(message);
    }
  };
  Suite suite{kFamily,
              "bits",
              "each data bit and each bit of the CRC alone",
              {scripted_part(design, "each data bit", "for one word", 1, each_data_bit)}};
  if (!design->wiring.is_one_word())
    suite.parts.push_back(
        scripted_part(design, "each bit of the CRC", "for one bit", 1, each_state_bit));
  return suite;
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
  suite.parts.push_back(
      scripted_part(design, "each size of last word", "", 4, [design](Writer& writer) {
        for (int bytes = 1; bytes < design->wiring.lanes(); ++bytes) {
          for (int count = 1; count <= 4; ++count) writer.add(writer.words(count), bytes);
        }
      }));
  if (!design->wiring.takes_no_bytes) return suite;
  suite.parts.push_back(
      scripted_part(design, "a count of 0", "after a count of 0", 4, [](Writer& writer) {
        for (int count = 2; count <= 8; ++count) {
          writer.add(writer.words(count));
          if (count > 2) writer.script.end()[-2].bytes = kNoBytes;
          writer.script.back().bytes = count % 2 == 0 ? kNoBytes : 0;
        }
      }));
  return suite;
}

// Messages that end in their own CRC, in each size, and those that miss it by one bit. They follow
// one another by each start, as a flag may remember an earlier message.
Part residue_part(const DesignPtr& design, const Extra& flag) {
  const auto write = [design, residue = flag.residue](Writer& writer) {
    const Wiring& wiring = design->wiring;
    const int words = design->spanning_words() + 1;
    const auto add = [&](int bytes, int misses, Start start) {
      std::vector<std::uint64_t> crcs = {residue};
      for (int i = 0; i < misses; ++i) crcs.insert(crcs.end(), {residue ^ bit(i), residue});
      Script all = std::exchange(writer.script, {});
      writer.add(writer.words(words), bytes, start);
      for (const Script& message : design->steered(writer.script, crcs)) {
        if (!wiring.is_step()) wiring.begin_message(all, start);
        all.insert(all.end(), message.end() - wiring.beats_for(words), message.end());
        wiring.add_rest(all, std::max(wiring.latency, kLongestDelay) + 1);
      }
      writer.script = std::move(all);
    };
    const Start first = wiring.is_step() ? Start::reset : wiring.starts[0];
    for (int bytes = 0; bytes < wiring.sizes; ++bytes)
      add(bytes, bytes == 0 ? design->model.width : 1, first);
    for (const Start start : wiring.starts) add(0, 1, start);
  };
  return scripted_part(design, "messages for " + flag.label, "for a message that ends in its CRC",
                       2, write);
}

void add_paused_message(Writer& writer, const Wiring& wiring, int words, int longest) {
  writer.add(writer.words(words));
  const int count = wiring.beats_for(words);
  Script paused(writer.script.begin(), writer.script.end() - count);
  for (int i = 0; i < count; ++i) {
    paused.push_back(writer.script.end()[i - count]);
    for (int left = i == 0 ? longest : (count + i) % 3; left > 0; --left)
      paused.push_back(writer.junk());
  }
  writer.script = paused;
  wiring.add_rest(writer.script, 1);
}

Part shifting_part(const DesignPtr& design) {
  const contract::Shifting shifting = design->shifting.value();
  const std::string when = shifting.by_pin ? design->wiring.shift.name + " is on"
                                           : design->wiring.valid.name + " is off";
  return scripted_part(design, "shifting out", "as it shifts out while " + when, 4,
                       [design, shifting](Writer& writer) {
                         for (int count = 1; count <= 12; ++count) {
                           writer.add(writer.words(count + design->spanning_words()));
                           for (int i = 0; i < design->model.width + shifting.bits;
                                i += shifting.bits) {
                             writer.script.push_back(writer.junk());
                             writer.script.back().shift = shifting.by_pin;
                             if (shifting.by_pin) design->wiring.add_rest(writer.script, count % 3);
                           }
                         }
                       });
}

Part pauses_part(const DesignPtr& design) {
  const std::string& valid = design->wiring.valid.name;
  return scripted_part(
      design, "pauses", "after a pause: the module does not wait while " + valid + " is off", 4,
      [design](Writer& writer) {
        for (int count = 2; count <= 12; ++count)
          add_paused_message(writer, design->wiring, count, count == 12 ? 300 : count - 1);
      });
}

Part starting_part(const DesignPtr& design, Start start) {
  const Wiring& wiring = design->wiring;
  const std::map<Start, std::string> names = {
      {Start::reset, wiring.reset.name},
      {Start::clear_alone, wiring.clear.name},
      {Start::clear_with_word, wiring.clear.name + " with the first word"},
      {Start::clear_over_word, wiring.clear.name + " over a word"},
      {Start::after_last, wiring.last.name}};
  return scripted_part(design, "starting by " + names.at(start),
                       "for a message that starts by " + names.at(start), 4,
                       [design, start, sizes = wiring.sizes](Writer& writer) {
                         for (int count = 1; count <= std::max(24, 3 * sizes); ++count) {
                           writer.add(writer.words(1 + count % 5), count % sizes, start);
                           if (count % 7 == 0 && start != Start::after_last) {  // cut short
                             writer.script.back().last = false;
                             writer.script.back().bytes = 0;
                           }
                           design->wiring.add_rest(writer.script, count % 11 < 2 ? 2 : 0);
                         }
                         if (design->wiring.state.width > 0) writer.draw_seeds();
                       });
}

Suite control_suite(const DesignPtr& design) {
  Suite suite{kFamily, suite_name::kProtocol,
              "pauses, each way to start a message, and random controls"};
  if (design->wiring.valid && (!design->shifting || design->shifting->by_pin))
    suite.parts.push_back(pauses_part(design));
  if (design->shifting) suite.parts.push_back(shifting_part(design));
  for (const Start start : design->wiring.starts)
    suite.parts.push_back(starting_part(design, start));
  constexpr std::size_t kCycles = 400;
  if (design->wiring.map.input(Role::clock) != nullptr)
    suite.parts.push_back(scripted_part(
        design, "random controls", "with every control drawn at random in every cycle", 8,
        [](Writer& writer) { writer.add_random(kCycles); }, true));
  return suite;
}

}  // namespace

CorePtr core_of(const DesignPtr& design, const std::string& when) {
  const Wiring& wiring = design->wiring;
  const auto rules = std::make_shared<const contract::Crc>(design->contract());
  const auto diagnose = [design, rules, when](const Frame& frame, bool /*with_message*/) {
    const int bytes = design->wiring.beat_in(frame.input).bytes;
    return rules->diagnose(frame,
                           when.empty() ? "with " + counted(bytes, "byte") + " enabled" : when);
  };
  const Word resting = wiring.word_of({.valid = false});
  const Word controls = resting ^ wiring.word_of({.valid = false, .reset = true, .clear = true});
  return std::make_shared<Core>(Core{
      .name = wiring.map.module->name,
      .interface = wiring.interface(),
      .protocol = wiring.map.protocol(),
      .module = wiring.map.module,
      .reference = [design,
                    rules](std::span<Frame> frames) { expect(design->wiring, *rules, frames); },
      .sample = {},
      .diagnose = diagnose,
      .read =
          [](const Word&, const Word& result) {
            return Received{true, result};
          },
      .idle = wiring.word_of({.valid = false, .reset = true}),
      .steady = {controls, resting & controls}});
}

std::vector<Suite> suites_of(const DesignPtr& design) {
  Suite code{kFamily, suite_name::kCode, "the taps are those of a CRC, and of the model"};
  for (const auto& [name, finding] : design->findings)
    code.parts.push_back({.name = name, .finding = finding});
  std::vector<Suite> suites = {code, bits_suite(design), messages_suite(design)};
  for (const Extra& extra : design->extras) {
    if (extra.pin.role == Role::match || extra.pin.role == Role::error)
      suites.back().parts.push_back(residue_part(design, extra));
  }
  if (Suite control = control_suite(design); !control.parts.empty())
    suites.push_back(std::move(control));
  return suites;
}

}  // namespace eccsim::crc
