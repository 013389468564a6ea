// Yosys runs twice. The first run only elaborates, and chooses no value for any x. Then each x is
// made an input (free_x.cpp), so the second run, which makes the gates, has nothing to choose.
#include "import/netlist/synthesis.hpp"

#include <builtin_rtl.hpp>

#include "import/embedded.hpp"
#include "import/netlist/free_x.hpp"
#include "import/netlist/large_memories.hpp"
#include "import/netlist/old_reader.hpp"
#include "import/netlist/register_names.hpp"
#include "import/tools/cache.hpp"
#include "import/verilog/data_files.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::uint64_t kLargestNetlist = 512 * kMebibyte;
constexpr const char* kNetlistFile = "netlist.blif";
constexpr const char* kLabelsFile = "labels";

// Memories lose the sign of an index, and what an initial block reads back from them.
constexpr const char* kReadWithSlang =
    "read_slang -j 1 --single-unit --compat vcs --timescale 1ns/1ps --allow-use-before-declare "
    "--ignore-timing --ignore-assertions --unroll-limit 10000000 --max-constexpr-steps 100000000 "
    "--no-implicit-memories --no-proc -Wno-index-oob -Wno-range-oob -Wno-range-width-oob "
    "-f arguments.f\n";

// No opt_clean, which would settle two drivers in favour of a constant.
constexpr const char* kToWords = R"(
proc -norom -noopt
flatten
delete t:$print t:$check t:$assert t:$assume t:$cover t:$scopeinfo
write_rtlil words.il
)";

// No ABC, which would break up XORs. setundef takes the x's that were inside cells until then: the
// words of a memory that nothing sets, and reset values. Each flip-flop is named after the bit that
// it drives, before opt_clean gives that bit the name of a copy. Nothing merges equal flip-flops.
constexpr const char* kToGates = R"(
read_rtlil free.il
simplemap t:$*dff*
rename -wire t:$_*DFF*
opt_clean
memory_collect
memory_map
simplemap t:$*dff*
rename -wire t:$_*DFF*
async2sync
dffunmap
setundef -anyseq
opt_expr -keepdc
opt_clean
wreduce -keepdc
opt_clean
techmap
opt_expr -keepdc
opt_clean -purge
rename -enumerate -pattern $%
write_blif -noalias -iname netlist.blif
)";

/// Yosys gave an error, so another reader may do better.
class Unparsed : public Error {
public:
  using Error::Error;
};

std::string as_argument(const std::string& word) {
  return '"' + replace_all(replace_all(word, "\\", "\\\\"), "\"", "\\\"") + "\"\n";
}

std::string first_error(const std::string& output) {
  for (const std::string& line : split(output, '\n')) {
    if (lowercase(line).find("error:") != std::string::npos) return line;
  }
  return std::string(trim(output));
}

class Synthesis {
public:
  Synthesis(const Yosys& yosys, const SynthesisInput& input, Seconds time)
      : yosys_(yosys),
        staging_(input.staging),
        from_vhdl_(input.from_vhdl),
        time_(time),
        folder_(scratch_.path()) {
    place_data_files(input.data_files);
  }

  void write_to(const fs::path& entry) const {
    const YosysText text(staging_);
    rtlil::Module module = elaborate(text);
    Labels labels = from_vhdl_ ? user_signals_of(module) : Labels();
    labels.merge(forget_large_memories(module));
    labels.merge(free_every_x(module, text));
    std::string lines;
    for (const auto& [wire, label] : labels)
      lines += fmt::format("{} {} {}\n", marked(wire), marked(label.what), marked(label.place));
    write_file(entry / kLabelsFile, lines);
    write_file(folder_ / "free.il", rtlil::write(module));
    run(kToGates, text);
    fs::copy_file(folder_ / kNetlistFile, entry / kNetlistFile);
  }

private:
  // The design may work out a file's name, so each copy lies where that name leads. Yosys can
  // then open no file by a relative name that the model did not.
  void place_data_files(const std::map<std::string, fs::path>& files) {
    std::ptrdiff_t depth = 0;
    for (const auto& [name, path] : files)
      depth = std::max(depth, std::ranges::count(fs::path(name), fs::path("..")));
    for (; depth > 0; --depth) folder_ /= "eccsim.d";
    fs::create_directories(folder_);
    int number = 0;
    for (const auto& [name, path] : files) {
      fs::path copy = name;
      if (copy.is_absolute()) {
        copy = fmt::format("eccsim.{}", number++);
        const auto rename = [from = '"' + name + '"', to = '"' + copy.string() + '"'](auto& text) {
          text = replace_all(std::move(text), from, to);
        };
        // Where the file is just there, Yosys reads what the model read.
        if (path == name) continue;
        for (StagedFile& file : staging_.files) rename(file.text);
        for (auto& [parameter, value] : staging_.parameters) rename(value);
      }
      fs::create_directories((folder_ / copy).parent_path());
      write_file(folder_ / copy, read_bytes(path, kTotalLimit));
    }
  }

  void run(const std::string& script, const YosysText& text) const {
    write_file(folder_ / "script.ys", script);
    std::vector<std::string> command = yosys_.command;
    command.emplace_back("script.ys");
    const Outcome outcome =
        run_program(command, folder_, time_ - watch_.elapsed(), 0, kYosysMemory);
    if (outcome.ok()) return;
    if (outcome.killed) throw Error("Yosys did not read it within --time");
    if (outcome.output.find("bad_alloc") != std::string::npos ||
        outcome.output.find("MemoryError") != std::string::npos)
      throw Error("Yosys did not read it within its {} GiB of memory", kYosysMemory >> 30);
    throw Unparsed("{}", cannot_read(outcome.signal != 0
                                         ? "it crashed"
                                         : text.reworded(abridged(first_error(outcome.output)))));
  }

  [[nodiscard]] std::string cannot_read(const std::string& why) const {
    return fmt::format("Yosys {} cannot read it: {}{}", yosys_.version, printable(why),
                       yosys_.has_slang ? "" : "; a newer one may: eccsim setup");
  }

  [[nodiscard]] rtlil::Module words_from(const std::string& reader, const YosysText& text) const {
    run(reader + kToWords, text);
    return rtlil::read(read_bytes(folder_ / "words.il", kLargestNetlist), staging_.module);
  }

  [[nodiscard]] rtlil::Module with_slang(const YosysText& text) const {
    std::string arguments = "--top " + as_argument(staging_.module);
    for (const auto& [name, value] : staging_.parameters)
      arguments += "-G " + as_argument(fmt::format("{}={}", name, value));
    for (const StagedFile& file : text.files()) {
      write_file(folder_ / file.name, file.text);
      arguments += as_argument(file.name);
    }
    write_file(folder_ / "arguments.f", arguments);
    return words_from(kReadWithSlang, text);
  }

  [[nodiscard]] rtlil::Module with_old_reader(const YosysText& text) const {
    const auto or_unreadable = [&](auto step) {
      try {
        return step();
      } catch (const Error& error) {
        throw Unparsed("{}", cannot_read(error.what()));
      }
    };
    rtlil::Module module =
        words_from(or_unreadable([&] { return old_reader_script(text, staging_, folder_); }), text);
    or_unreadable([&] { refuse_cut_indexes(module, text); });
    return module;
  }

  [[nodiscard]] rtlil::Module elaborate(const YosysText& text) const {
    if (!yosys_.has_slang) return with_old_reader(text);
    try {
      return with_slang(text);
    } catch (const Unparsed& first) {
      try {
        return with_old_reader(text);
      } catch (const Unparsed&) {
        throw first;
      }
    }
  }

  const Yosys& yosys_;
  Staging staging_;
  bool from_vhdl_;
  Seconds time_;
  Stopwatch watch_;
  TempDir scratch_;
  fs::path folder_;
};

Labels labels_in(const fs::path& file) {
  Labels labels;
  for (const std::string& line : split(read_bytes(file, kLargestNetlist), '\n')) {
    const auto words = split(line, ' ');
    if (words.size() == 3) labels[unmarked(words[0])] = {unmarked(words[1]), unmarked(words[2])};
  }
  return labels;
}

// Without the wrappers and suffixes that we added.
void restore_names(const SynthesisInput& input, dut::Netlist& netlist) {
  for (auto& flop : netlist.registers) {
    for (std::string* name : {&flop.name, &flop.variable}) {
      if (name->starts_with(input.staging.scope)) name->erase(0, input.staging.scope.size());
      if (input.from_vhdl) *name = replace_all(*name, kRenamedSuffix, "");
    }
  }
}

}  // namespace

SynthesisInput builtin_sources(std::string_view instance) {
  for (const auto& [name, top, files, options] : embedded::kInstances) {
    if (name != instance) continue;
    Staging staging;
    staging.module = top;
    staging.options = split(options, ' ');
    staging.parameters = take_parameters(staging.options);
    for (const std::string& wanted : split(files, ' ')) {
      for (const auto& [file, text] : embedded::kRtlFiles) {
        if (file == wanted) staging.files.push_back({file, text});
      }
    }
    return {staging};
  }
  throw Error("there is no built-in instance {}", instance);
}

dut::Netlist synthesize(const Yosys& yosys, const SynthesisInput& input, const dut::Module& module,
                        Seconds time) {
  for (const auto& [name, value] : input.staging.parameters) {
    if (is_left_to_verilator(value))
      throw Error("Yosys may misread -G {}={}; give a sized number, or a plain string", name,
                  value);
  }
  std::vector<std::string> pieces = {yosys.identity, yosys.has_slang ? "slang" : "",
                                     embedded::kNetlistRecipe, input.staging.hash(true)};
  for (const auto& [name, path] : input.data_files) append(pieces, {name, hash_of_files({path})});
  const Cache cache;
  const Cache::Entry entry = cache.get("netlist-" + hash_of(pieces), [&](const fs::path& folder) {
    Synthesis(yosys, input, time).write_to(folder);
    return std::vector<fs::path>{kNetlistFile, kLabelsFile};
  });
  try {
    const Labels labels = labels_in(entry.folder / kLabelsFile);
    dut::Netlist netlist =
        read_blif(read_bytes(entry.folder / kNetlistFile, kLargestNetlist), module, labels);
    for (const auto& [key, label] : labels) {
      if (key.starts_with(kMemoryKey)) netlist.memories[label.what] = std::stoull(label.place);
    }
    restore_names(input, netlist);
    netlist.doubt = input.doubt;
    return netlist;
  } catch (const Error& error) {
    throw Error("its netlist cannot be used: {}", error.what());
  }
}

}  // namespace eccsim::rtl
