#include "dut/spool.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "dut/records.hpp"
#include "dut/vcd.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::dut {
namespace {

template <class StepType, class Visit>
void visit_fields(StepType& step, Visit visit) {
  visit(step.time, step.frame, step.clk, step.inputs.start, step.inputs.reset, step.inputs.enable,
        step.inputs.ready, step.got.done, step.got.ready, step.expected.done);
}

}  // namespace

std::string step_record(const Step& step) {
  std::string line(kStepRecord);
  visit_fields(step, [&](auto... fields) { ((line += fmt::format("{:d} ", fields)), ...); });
  for (const Word* word : {&step.inputs.word, &step.got.word, &step.expected.word, &step.matters})
    line += hex(*word, 0) + ' ';
  return line + '\n';
}

Step parse_step(const std::string& line) {
  Step step;
  std::istringstream in(line.substr(kStepRecord.size()));
  visit_fields(step, [&](auto&... fields) { (in >> ... >> fields); });
  for (Word* word : {&step.inputs.word, &step.got.word, &step.expected.word, &step.matters}) {
    std::string digits;
    in >> digits;
    *word = parse_word(digits, kAnyWidth);
  }
  return step;
}

Spool::Spool(std::uint64_t limit)
    : path_(folder_.path() / "spool"),
      file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR)),
      limit_(limit) {
  if (file_.get() < 0) throw Error("cannot write {}: {}", path_.string(), system_message());
}

void Spool::begin(const std::string& name, const Interface& interface) const {
  const Control& done = interface.controls.done;
  std::string line =
      fmt::format("\n{}{} {} {:d}", kBeginRecord, name, done ? done.name : "-", done.active_low);
  for (const Port& port : interface.outputs) line += fmt::format(" {} {}", port.name, port.width);
  append(line + '\n');
}

void Spool::append(std::string_view vcd) const {
  if (!file_.write(vcd)) throw Error("cannot write {}: {}", path_.string(), system_message());
}

void Spool::append(const Step& step) const { append(step_record(step)); }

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
  return dut::write_vcd(path_, path, limit_) && !full();
}

}  // namespace eccsim::dut
