#include "dut/vcd.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <sstream>

#include "dut/records.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::dut {
namespace {

// One design's signals. Its identifiers get a prefix, so that several designs fit in one VCD.
struct Scope {
  std::string prefix;
  std::string declarations;
  Control done;
  Ports outputs;
  bool declared = false;
  std::vector<std::string> shown;  // the last value written for each signal that we add

  void declare_ours(const std::string& begin_record) {
    const auto words = split(begin_record, ' ');
    done = {words.at(2) == "-" ? "" : words[2], words.at(3) == "1"};
    outputs.clear();
    for (std::size_t i = 5; i < words.size(); i += 2)
      outputs.push_back({words[i - 1], std::stoi(words[i])});
    Ports all = outputs;
    if (done) all.push_back({done.name});
    declarations = fmt::format(
        "$scope module {1} $end\n$var integer 64 {0}.0 frame $end\n"
        "$var integer 64 {0}.1 cycle $end\n",
        prefix, words[1]);
    shown.assign(2, "");
    for (const auto& [name, width] : all) {
      declarations +=
          fmt::format("$var wire {} {}.{} expected_{}{} $end\n", width, prefix, shown.size(), name,
                      width > 1 ? fmt::format(" [{}:0]", width - 1) : "");
      shown.emplace_back();
    }
  }

  void declare(const std::string& line, const std::string& begin_record) {
    const std::string_view text = trim(line);
    if (text.starts_with("$scope") && declarations.empty()) {
      declare_ours(begin_record);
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
    std::vector values = {fmt::format("b{:b} ", step.frame),
                          fmt::format("b{:b} ", step.time / kClockPeriod)};
    int lowest = 0;
    for (const Port& port : outputs) {
      std::string digits;
      for (int i = lowest + port.width - 1; i >= lowest; --i)
        digits += !step.matters.test(i) ? 'x' : "01"[step.expected.word.test(i) ? 1 : 0];
      values.push_back(port.width > 1 ? 'b' + digits + ' ' : digits);
      lowest += port.width;
    }
    values.emplace_back(done.level(step.expected.done) ? "1" : "0");
    for (std::size_t i = 0; i < shown.size(); ++i) {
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

bool write_vcd(const fs::path& spool, const fs::path& path, std::uint64_t limit) {
  constexpr std::uint64_t kLastLine = 32;
  auto scopes = read_scopes(spool);
  std::string header = "$version eccsim $end\n$timescale 1ns $end\n";
  for (const auto& [name, scope] : scopes) {
    if (scope.declared) header += scope.declarations;
  }
  header += "$enddefinitions $end\n";
  bool whole = true;
  write_file(path, [&](std::ostream& out) {
    out << header;
    const std::uint64_t room = limit - std::min(limit, header.size() + kLastLine);
    whole = write_changes(spool, scopes, out, room);
  });
  return whole;
}

}  // namespace eccsim::dut
