#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "analysis/distance.hpp"
#include "generate/generate.hpp"
#include "support/bits.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::generate {
namespace {

using dut::Role;

constexpr int kBit = Writer::kBit;
constexpr int kMostCheckBits = 32;

std::vector<Word> transposed(const std::vector<Word>& words, int width) {
  std::vector<Word> result(width);
  for (std::size_t i = 0; i < words.size(); ++i) {
    for (const int position : words[i].positions()) result[position].flip(static_cast<int>(i));
  }
  return result;
}

// The parity-check matrix, and how the data is read from a word.
struct Checks {
  int count = 0;
  std::vector<Word> columns = {};  // the syndrome of a flip at each position
  std::vector<Word> data = {};     // the positions whose sum is each bit of the data
};

// Where each data bit has a position of its own, each other position gives one check.
Checks checks_of(const linear::Code& code) {
  const std::vector<Word> sums = transposed(code.rows(), code.length());
  Checks checks{code.length() - code.data_bits(), std::vector<Word>(code.length()),
                std::vector<Word>(code.data_bits())};
  std::vector<int> others;
  for (int position = 0; position < code.length(); ++position) {
    const int bit = sums[position].bit_width() - 1;
    if (sums[position].weight() == 1 && !checks.data[bit].any()) {
      checks.data[bit] = Word::unit(position);
    } else {
      others.push_back(position);
    }
  }
  if (std::ssize(others) == checks.count) {
    for (int i = 0; i < code.data_bits(); ++i)
      checks.columns[checks.data[i].bit_width() - 1] = code.rows()[i].gather(others);
    for (int i = 0; i < checks.count; ++i) checks.columns[others[i]] = Word::unit(i);
    return checks;
  }
  std::vector<Word> feeds;
  feeds.reserve(code.length());
  for (int position = 0; position < code.length(); ++position)
    feeds.push_back(code.data_of(Word::unit(position)) ^ code.data_of({}));
  return {checks.count, code.columns(), transposed(feeds, code.data_bits())};
}

class PairWriter {
public:
  PairWriter(const linear::Code& code, int latency, const Style& style)
      : code_(code),
        checks_(checks_of(code)),
        latency_(latency),
        style_(style),
        distance_(analysis::distance_of(code).value) {
    if (distance_ < 3)
      throw Error("this code has the distance {}, so it cannot correct a flip", distance_);
  }

  Generated run() {
    const std::string expect = distance_ > 3 ? "1,2" : "1,1";
    Generated made{
        {encoder(), decoder()}, {.settings = {{"expect", expect}, {"symbol", "1"}}}, {}, {}};
    learn::Table& sender = made.binding.tables["encoder"] = {
        style_.name + "_enc", latency_, {pin("data", Role::data), pin("codeword", Role::codeword)}};
    learn::Table& receiver =
        made.binding.tables["decoder"] = {style_.name + "_dec", latency_, sender.pins};
    receiver.pins.insert(receiver.pins.end(),
                         {pin("syndrome", Role::syndrome), pin("corrected", Role::corrected),
                          pin("uncorrectable", Role::uncorrectable)});
    for (learn::Table* table : {&sender, &receiver}) {
      if (latency_ > 0) table->pins.push_back(pin("clk", Role::clock));
    }
    made.code = {"offset=" + hex(code_.offset(), code_.length())};
    for (int i = 0; i < code_.data_bits(); ++i)
      made.code.push_back(fmt::format("row{}={}", i, hex(code_.rows()[i], code_.length())));
    made.summary =
        fmt::format("{}; XORs of up to four inputs: {} in the encoder, {} for the syndrome",
                    title(), xors_[0], xors_[1]);
    return made;
  }

private:
  [[nodiscard]] std::string title() const {
    return fmt::format("({},{}) {}, latency {}", code_.length(), code_.data_bits(),
                       distance_ > 3 ? "SECDED" : "SEC", latency_);
  }

  // The code stands in the header as its matrix.
  [[nodiscard]] Writer begin(const std::string& job) const {
    Writer out(style_, style_.name + '_' + job.substr(0, 3));
    out.describe(fmt::format("The {} of a {}.", job, title()));
    out.describe(fmt::format("A codeword, XOR {}, has even parity under each of these masks:",
                             hex(code_.offset(), code_.offset().any() ? code_.length() : 1)));
    for (const Word& row : transposed(checks_.columns, checks_.count))
      out.describe("  " + hex(row, code_.length()));
    if (latency_ > 0) out.input("clk", kBit);
    return out;
  }

  static std::string registered(Writer& out, const std::string& name, int width,
                                const std::string& value) {
    const Writer::Flop flop{name + "_q", width, value};
    out.declare(flop);
    out.clocked("clk", flop);
    return flop.name;
  }

  // The name to assign the value of an output to.
  [[nodiscard]] std::string target(Writer& out, const std::string& port, int width) const {
    if (latency_ > 0) out.wire(port + "_d", width);
    return latency_ > 0 ? port + "_d" : port;
  }

  void finish(Writer& out, const std::string& port, int width) const {
    if (latency_ > 0) out.assign(port, registered(out, port + "_out", width, port + "_d"));
  }

  // Bit i of `name` becomes output i of a network on `inputs`. A run of plain copies is one line.
  int add_sums(Writer& out, const std::string& name, const std::vector<Word>& rows,
               const Word& inverted, const std::string& input, int inputs) const {
    const Network network = xor_network(rows, inputs, style_.progress);
    const Terms values = out.add(network, out.bits(input, inputs), name.substr(0, 1));
    const auto is_copy = [&](int i, int of) {
      return i < std::ssize(rows) && rows[i] == Word::unit(of) && !inverted.test(i);
    };
    for (int i = 0, run = 0; i < std::ssize(rows); i += std::max(run, 1)) {
      const int from = std::max(rows[i].bit_width() - 1, 0);
      for (run = 0; is_copy(i + run, from + run);) ++run;
      if (run > 1) out.assign(out.slice(name, i, run), out.slice(input, from, run));
      if (run <= 1) out.assign(out.bit(name, i), out.inverse(values[i], inverted.test(i)));
    }
    return network.luts();
  }

  File encoder() {
    Writer out = begin("encoder");
    out.input("data", code_.data_bits());
    out.output("codeword", code_.length());
    const std::string data =
        latency_ > 1 ? registered(out, "data", code_.data_bits(), "data") : "data";
    xors_[0] =
        add_sums(out, target(out, "codeword", code_.length()),
                 transposed(code_.rows(), code_.length()), code_.offset(), data, code_.data_bits());
    finish(out, "codeword", code_.length());
    return out.file();
  }

  [[nodiscard]] Word syndrome_of(const Word& word) const {
    Word syndrome;
    for (const int position : (word ^ code_.offset()).positions())
      syndrome ^= checks_.columns[position];
    return syndrome;
  }

  // Terms that are all true if one flip has this syndrome, and not if another one flip has. Where
  // no column has more than three ones, those say it all. Else a third of the syndrome at a time is
  // decoded, so that a LUT4 can take a bit of the word with the three.
  Terms match(Writer& out, const std::string& syndrome, const Word& column, bool exact) {
    Terms terms;
    if (!exact && column.weight() == 3 &&
        std::ranges::all_of(checks_.columns, [](const Word& each) { return each.weight() <= 3; })) {
      for (const int row : column.positions()) terms.push_back(out.bit(syndrome, row));
      return terms;
    }
    for (int part = 0, lowest = 0; part < 3 && lowest < checks_.count; ++part) {
      const int width = (checks_.count - lowest + 2 - part) / (3 - part);
      const Word value = column.slice(lowest, width);
      terms.push_back(
          fmt::format("{}_is_{}", std::array{"low", "middle", "high"}.at(part), hex(value, width)));
      if (decoded_.insert(terms.back()).second)
        out.let(terms.back(), kBit,
                out.equals(out.slice(syndrome, lowest, width), out.constant(value, width)));
      lowest += width;
    }
    return terms;
  }

  void add_flags(Writer& out, const std::string& syndrome) {
    const Terms bits = out.bits(syndrome, checks_.count);
    std::string one_flip;
    if (std::ranges::all_of(checks_.columns,
                            [](const Word& column) { return column.weight() % 2 == 1; })) {
      out.comment("One flip gives a syndrome of odd weight, and two give one of even weight.");
      Terms terms = {out.sum(bits)};
      for (const Word& stuck : {Word(), Word::ones(code_.length())}) {
        const Word own = syndrome_of(stuck);
        if (code_.offset().any() && own.weight() % 2 == 1 &&
            std::ranges::count(checks_.columns, own) == 0)
          terms.push_back(
              out.inverse(out.let(stuck.any() ? "all_ones" : "all_zeros", kBit,
                                  out.equals(syndrome, out.constant(own, checks_.count)))));
      }
      one_flip = out.all(terms);
    } else {
      Terms matches;
      for (const Word& column : checks_.columns)
        matches.push_back(out.all(match(out, syndrome, column, true)));
      one_flip = out.any(matches);
    }
    out.let("one_flip", kBit, one_flip);
    out.assign(target(out, "corrected", kBit), "one_flip");
    out.assign(target(out, "uncorrectable", kBit),
               out.all({out.any(bits), out.inverse("one_flip")}));
  }

  void add_correction(Writer& out, const std::string& word, const std::string& syndrome,
                      const std::vector<int>& used) {
    out.comment("A bit is flipped back if the syndrome is its column.");
    std::vector<Terms> matches;
    matches.reserve(used.size());
    for (const int position : used)
      matches.push_back(match(out, syndrome, checks_.columns[position], false));
    const auto count = static_cast<int>(used.size());
    out.wire("fixed", count);
    for (int i = 0; i < count; ++i)
      out.assign(out.bit("fixed", i),
                 out.sum({out.bit(word, latency_ > 1 ? i : used[i]), out.all(matches[i])}));
    std::vector<Word> rows;
    Word inverted;
    for (const Word& positions : checks_.data) {
      if ((positions & code_.offset()).weight() % 2 == 1)
        inverted.flip(static_cast<int>(rows.size()));
      rows.push_back(positions.gather(used));
    }
    add_sums(out, target(out, "data", code_.data_bits()), rows, inverted, "fixed", count);
  }

  File decoder() {
    Writer out = begin("decoder");
    out.input("codeword", code_.length());
    out.output("data", code_.data_bits(), "any value, if it is uncorrectable");
    out.output("syndrome", checks_.count, "0 for a codeword");
    out.output("corrected", kBit, "one flip");
    out.output("uncorrectable", kBit,
               distance_ > 3 ? "two flips" : "no one flip explains the syndrome");
    out.wire("sums", checks_.count);
    xors_[1] = add_sums(out, "sums", transposed(checks_.columns, checks_.count), syndrome_of({}),
                        "codeword", code_.length());
    Word needed;
    for (const Word& positions : checks_.data) needed |= positions;
    const std::vector<int> used = needed.positions();
    std::string word = "codeword";
    std::string syndrome = "sums";
    if (latency_ > 1) {
      std::vector<Word> copies;
      copies.reserve(used.size());
      for (const int position : used) copies.push_back(Word::unit(position));
      out.wire("raw", needed.weight());
      add_sums(out, "raw", copies, {}, word, code_.length());
      word = registered(out, "raw", needed.weight(), "raw");
      syndrome = registered(out, syndrome, checks_.count, syndrome);
    }
    out.assign(target(out, "syndrome", checks_.count), syndrome);
    add_correction(out, word, syndrome, used);
    add_flags(out, syndrome);
    for (const auto& [port, width] : {std::pair{"data", code_.data_bits()},
                                      {"syndrome", checks_.count},
                                      {"corrected", kBit},
                                      {"uncorrectable", kBit}})
      finish(out, port, width);
    return out.file();
  }

  const linear::Code& code_;
  Checks checks_;
  int latency_;
  const Style& style_;
  int distance_;
  std::array<int, 2> xors_ = {};
  std::set<std::string> decoded_;
};

}  // namespace

Generated secded(const linear::Code& code, int latency, const Style& style) {
  if (code.length() - code.data_bits() > kMostCheckBits)
    throw Error("this code has {} check bits, past the limit of {}",
                code.length() - code.data_bits(), kMostCheckBits);
  return PairWriter(code, latency, style).run();
}

}  // namespace eccsim::generate
