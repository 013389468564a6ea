#include "dut/waveform.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <sstream>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::dut {
namespace {

// Our records start with '@', which no line of a VCD does.
constexpr std::string_view kBeginRecord = "@begin ";
constexpr std::string_view kStepRecord = "@step ";

template <class StepType, class Visit>
void visit_fields(StepType& step, Visit visit) {
  visit(step.time, step.frame, step.clk, step.inputs.word, step.inputs.aux, step.inputs.start,
        step.inputs.rst_n, step.got.word, step.got.done, step.got.valid, step.expected.word,
        step.expected.done, step.expected.valid, step.valid_matters, step.word_matters);
}

Step parse_step(const std::string& line) {
  Step step;
  std::istringstream in(line.substr(kStepRecord.size()));
  visit_fields(step, [&](auto&... fields) { (in >> ... >> fields); });
  return step;
}

// A last line without its line feed was cut off by a crash, and is left out.
bool whole_line(std::istream& in, std::string& line) { return std::getline(in, line) && !in.eof(); }

// One design's signals. Its identifiers get a prefix, so that several designs fit in one VCD.
struct Scope {
  std::string prefix;
  std::string declarations;
  bool has_valid = false;
  bool declared = false;
  std::array<std::string, 5> shown;  // the last value written for each signal that we add

  void declare(const std::string& line, const std::string& begin_record) {
    const std::string_view text = trim(line);
    if (text.starts_with("$scope") && declarations.empty()) {
      const auto words = split(begin_record, ' ');  // @begin, name, output, width, valid
      has_valid = words.size() > 4;
      declarations = fmt::format(
          "$scope module {1} $end\n$var integer 64 {0}.0 frame $end\n"
          "$var integer 64 {0}.1 cycle $end\n$var wire 1 {0}.2 expected_done $end\n"
          "$var wire {3} {0}.3 expected_{2} [{4}:0] $end\n",
          prefix, words[1], words[2], words[3], std::stoi(words[3]) - 1);
      if (has_valid) {
        declarations += fmt::format("$var wire 1 {}.4 expected_{} $end\n", prefix, words[4]);
      }
    } else if (text.starts_with("$var")) {
      std::istringstream in(line);
      std::array<std::string, 5> words;
      in >> words[0] >> words[1] >> words[2] >> words[3];
      std::getline(in, words[4]);
      declarations +=
          fmt::format("$var {} {} {}_{}{}\n", words[1], words[2], prefix, words[3], words[4]);
    } else if (text.starts_with("$scope") || text.starts_with("$upscope")) {
      declarations.append(text) += '\n';
    }
  }

  void add_change(std::string& out, std::string_view line) const {
    const auto space = line.find(' ');
    const std::size_t id = space == std::string_view::npos ? 1 : space + 1;
    out.append(line.substr(0, id)).append(prefix).append("_").append(line.substr(id)) += '\n';
  }

  void add_step(std::string& out, const Step& step) {
    const auto scalar = [](bool value) { return std::string(value ? "1" : "0"); };
    const std::array values = {
        fmt::format("b{:b} ", step.frame), fmt::format("b{:b} ", step.time / kClockPeriod),
        scalar(step.expected.done),
        step.word_matters ? fmt::format("b{:b} ", step.expected.word) : std::string("bx "),
        step.valid_matters ? scalar(step.expected.valid) : std::string("x")};
    for (std::size_t i = 0; i < values.size() - (has_valid ? 0 : 1); ++i) {
      if (shown[i] == values[i]) continue;
      shown[i] = values[i];
      out += fmt::format("{}{}.{}\n", values[i], prefix, i);
    }
  }
};

std::map<std::string, Scope> read_scopes(const fs::path& spool) {
  std::map<std::string, Scope> scopes;
  Scope* scope = nullptr;
  std::string begin_record;
  std::ifstream in(spool);
  for (std::string line; whole_line(in, line);) {
    if (line.starts_with(kBeginRecord)) {
      begin_record = line;
      const auto [entry, added] = scopes.try_emplace(split(line, ' ')[1]);
      scope = &entry->second;
      if (added) scope->prefix = fmt::format("m{}", scopes.size());
      if (!scope->declared) scope->declarations.clear();
    } else if (scope != nullptr && !scope->declared) {
      scope->declared = line.starts_with("$enddefinitions");
      scope->declare(line, begin_record);
    }
  }
  return scopes;
}

bool write_changes(const fs::path& spool, std::map<std::string, Scope>& scopes, std::ostream& out,
                   std::uint64_t room) {
  Scope* scope = nullptr;
  std::string changes;
  std::uint64_t offset = 0;  // instances follow one another in time
  std::uint64_t end = 0;
  bool whole = true;
  std::ifstream in(spool);
  for (std::string line; whole && whole_line(in, line);) {
    if (line.starts_with(kBeginRecord)) {
      scope = &scopes.at(split(line, ' ')[1]);
      offset = end;
      changes.clear();
    } else if (scope == nullptr || line.empty()) {
      continue;
    } else if (line.starts_with(kStepRecord)) {
      const Step step = parse_step(line);
      scope->add_step(changes, step);
      changes.insert(0, fmt::format("#{}\n", offset + step.time));
      whole = changes.size() <= room;
      if (!whole) break;
      room -= changes.size();
      out << changes;
      changes.clear();
      end = offset + (step.time / kClockPeriod + 1) * kClockPeriod;
    } else if (std::string_view("01xzbr").find(line[0]) != std::string_view::npos) {
      scope->add_change(changes, line);
    }
  }
  out << '#' << end << '\n';
  return whole;
}

}  // namespace

Spool::Spool(std::uint64_t limit)
    : path_(folder_.path() / "spool"),
      file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR)),
      limit_(limit) {
  if (file_.get() < 0) throw Error("cannot write {}: {}", path_.string(), system_message());
}

void Spool::begin(const std::string& name, const Interface& interface) const {
  append(fmt::format("\n{}{} {} {}{}\n", kBeginRecord, name, interface.output.name,
                     interface.output.width, interface.valid ? " " + interface.valid->name : ""));
}

void Spool::append(std::string_view vcd) const {
  if (!file_.write(vcd)) throw Error("cannot write {}: {}", path_.string(), system_message());
}

void Spool::append(const Step& step) const {
  std::string line(kStepRecord);
  visit_fields(step, [&](auto... fields) { ((line += fmt::format("{:d} ", fields)), ...); });
  append(line + '\n');
}

bool Spool::full() const {
  return static_cast<std::uint64_t>(lseek(file_.get(), 0, SEEK_END)) >= limit_;
}

std::vector<Step> Spool::steps() const {
  std::vector<Step> steps;
  std::ifstream in(path_);
  for (std::string line; whole_line(in, line);) {
    if (line.starts_with(kStepRecord)) steps.push_back(parse_step(line));
  }
  return steps;
}

bool Spool::write_vcd(const fs::path& path) const {
  constexpr std::uint64_t kLastLine = 32;
  auto scopes = read_scopes(path_);
  std::string header = "$version eccsim $end\n$timescale 1ns $end\n";
  for (const auto& [name, scope] : scopes) {
    if (scope.declared) header += scope.declarations;
  }
  header += "$enddefinitions $end\n";
  bool whole = !full();
  write_file(path, [&](std::ostream& out) {
    out << header;
    const std::uint64_t room = limit_ - std::min(limit_, header.size() + kLastLine);
    whole = write_changes(path_, scopes, out, room) && whole;
  });
  return whole;
}

}  // namespace eccsim::dut
