#include <set>

#include "cores/block/outputs.hpp"
#include "cores/names.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

class FlagRules {
public:
  FlagRules(Design& design, const Samples& samples)
      : design_(design),
        samples_(samples),
        corrects_(design.promise.corrects),
        detects_(design.promise.detects),
        live_(design.code.varying()) {
    for (Field& field : design.fields) {
      if (field.is_flag()) flags_.push_back(&field);
    }
  }

  Finding run() {
    for (Field* flag : flags_) {
      set_quiet(*flag);
      if (!flag->given && flag->width == 1) flag->port.role = role_of(*flag);
    }
    // A plain `err` that is the only flag must speak for all errors.
    for (Field* flag : flags_) {
      const Name name(flag->port.name);
      if (flag->role() == Role::corrected && !flag->given && !name.corrected() &&
          name.errors() == 0 && detects_ > corrects_ && !design_.has(Role::uncorrectable) &&
          !design_.has(Role::error) && !design_.has(Role::status))
        flag->port.role = Role::error;
      if (flag->role() == Role::check_error) covered_ |= raised_by(*flag);
    }
    for (Field* flag : flags_) {
      flag->by_weight.resize(detects_ + 1);
      if (flag->role() == Role::status) {
        set_status_values(*flag);
      } else {
        set_flag_values(*flag);
      }
    }
    return check_coverage();
  }

private:
  void set_quiet(Field& flag) const {
    const Name name(flag.port.bits ? "" : flag.port.name);
    const bool clear_name = name.error() || name.errors() > 0 || name.uncorrectable() ||
                            name.corrected() || name.all_is_well();
    flag.quiet = commonest(flag, samples_.with(0)).narrow();
    if (flag.width > 1) return;
    // The meaning of a name such as `status` or `correctable` may go either way.
    const bool either = name.has("status flag* correctable") && !name.has("*err");
    if (flag.given && flag.role() != Role::status) flag.quiet = flag.port.active_low ? 1 : 0;
    if (!flag.given && clear_name && !either)
      flag.quiet = (name.all_is_well() && !name.uncorrectable() &&
                    (!name.error() || name.has("*noerr"))) != name.active_low()
                       ? 1
                       : 0;
    flag.port.active_low = flag.quiet == 1;
  }

  // The positions whose flip raises it.
  [[nodiscard]] Word raised_by(const Field& flag) const {
    Word positions;
    for (const Frame& frame : samples_.singles) {
      if (flag.of(frame.got) != flag.quiet) positions |= frame.flips;
    }
    return positions;
  }

  // Whether the payload lies in just these positions, a bit in each.
  [[nodiscard]] bool is_the_data(const Word& positions) const {
    std::set<Word> seen;
    for (const Word& row : design_.code.rows()) {
      if ((row & positions).weight() == 1) seen.insert(row & positions);
    }
    return positions.weight() == design_.code.data_bits() &&
           std::ssize(seen) == design_.code.data_bits();
  }

  [[nodiscard]] Word data_bits() const {
    Word positions;
    for (const int position : design_.code.data_positions()) positions.flip(position);
    return positions;
  }

  [[nodiscard]] Role role_of(const Field& flag) const {
    const Name name(flag.port.bits ? "" : flag.port.name);
    const int errors = name.errors();
    if (errors > 0 && (corrects_ > 1 ? errors <= corrects_ : corrects_ == 0)) return Role::status;
    if (name.uncorrectable() || errors > corrects_) return Role::uncorrectable;
    if ((name.corrected() && flag.quiet == (name.active_low() ? 1 : 0)) || errors > 0)
      return Role::corrected;
    if (corrects_ == 0) return Role::error;
    const Word raised = raised_by(flag);
    const auto is_raised = [&](const Frame& frame) { return flag.of(frame.got) != flag.quiet; };
    const bool past = mostly(samples_.with(corrects_ + 1), is_raised);
    if (is_the_data(raised)) return past && detects_ > corrects_ ? Role::error : Role::corrected;
    if (is_the_data(live_.without(raised)) ||
        (raised.weight() == 1 && (!past || name.check()) && flags_.size() > 1))
      return Role::check_error;
    if (2 * raised.weight() < live_.weight()) return Role::uncorrectable;
    return past ? Role::error : Role::corrected;
  }

  void set_flag_values(Field& flag) {
    const Role role = flag.role();
    const std::uint64_t raised = flag.quiet ^ 1;
    const Word speaks = raised_by(flag);
    for (int weight = 1; weight <= detects_; ++weight) {
      const bool on = role == Role::error || (weight <= corrects_) == (role == Role::corrected);
      if (role != Role::check_error) flag.by_weight[weight] = on ? raised : flag.quiet;
    }
    if (role == Role::check_error) {
      if (corrects_ > 0) flag.by_weight[1] = flag.quiet;
      flag.excused = speaks;
      for (const int position : speaks.positions()) flag.lone[position] = raised;
    } else if (role != Role::uncorrectable && is_the_data(speaks)) {
      flag.excused = live_.without(speaks);
      for (const int position : flag.excused.positions()) flag.lone[position] = flag.quiet;
      note_silence(flag);
    } else if (role != Role::uncorrectable) {
      flag.excused = covered_;
    }
  }

  void note_silence(const Field& flag) {
    design_.notes.push_back(fmt::format(
        "{} is silent for an error in the check bits, and tells only of the data", flag.label()));
  }

  // Each kind of error has the value that it mostly shows.
  void set_status_values(Field& status) {
    const Word data = data_bits();
    for (int weight = 1; weight <= detects_; ++weight) {
      std::vector<Frame> frames(samples_.with(weight).begin(), samples_.with(weight).end());
      if (data.any() && weight <= corrects_)
        std::erase_if(frames, [&](const Frame& f) { return !(f.flips & data).any(); });
      if (weight <= corrects_ || !design_.has(Role::uncorrectable))
        status.by_weight[weight] = commonest(status, frames).narrow();
    }
    if (corrects_ == 0 || !data.any()) return;
    std::vector<Frame> checks = samples_.singles;
    std::erase_if(checks, [&](const Frame& frame) { return (frame.flips & data).any(); });
    std::uint64_t usual = commonest(status, checks).narrow();
    const auto value_of = [&](const Frame& frame) { return status.of(frame.got).narrow(); };
    const auto odd =
        std::ranges::count_if(checks, [&](const Frame& frame) { return value_of(frame) != usual; });
    const auto means_failure = [&](std::uint64_t value) {
      return detects_ > corrects_ && value != status.quiet &&
             status.by_weight[corrects_ + 1] == value;
    };
    if (means_failure(usual) || (usual == status.quiet && odd > 0))
      usual = status.by_weight[1].value();
    if (usual == status.quiet && status.by_weight[1] != usual) note_silence(status);
    for (const Frame& frame : checks) {
      // The overall parity bit may have a value of its own.
      const std::uint64_t value = value_of(frame);
      const bool own = odd == 1 && !means_failure(value) &&
                       (value != status.quiet || (frame.flips & covered_).any());
      status.lone[frame.flips.bit_width() - 1] = own ? value : usual;
      status.excused |= frame.flips;
    }
  }

  [[nodiscard]] bool tells(const Field& flag, int weight) const {
    const auto value = flag.by_weight[weight];
    if (!value || *value == flag.quiet) return false;
    return weight <= corrects_ || flag.role() != Role::status ||
           std::count(flag.by_weight.begin(), flag.by_weight.begin() + corrects_ + 1, value) == 0;
  }

  [[nodiscard]] Finding check_coverage() const {
    const bool tells_corrections = design_.has(Role::status) || design_.has(Role::check_error);
    const bool by_syndrome = flags_.empty() && design_.has(Role::syndrome);
    for (int weight = tells_corrections ? 1 : corrects_ + 1; weight <= detects_ && !by_syndrome;
         ++weight) {
      if (std::ranges::any_of(flags_, [&](const Field* flag) { return tells(*flag, weight); }))
        continue;
      const std::string errors =
          counted(weight, design_.symbol_bits == 1 ? "flip" : "wrong symbol");
      return {Cause::flag,
              fmt::format("no output of {} tells a word with {} from {}",
                          design_.link.decoder.module->name, errors,
                          weight > corrects_ && corrects_ > 0 ? "a clean or a corrected one"
                                                              : "a clean one")};
    }
    return {};
  }

  Design& design_;
  const Samples& samples_;
  int corrects_;
  int detects_;
  Word live_;
  Word covered_;  // by a flag for the check bits
  std::vector<Field*> flags_;
};

}  // namespace

Finding set_flag_rules(Design& design, const Samples& samples) {
  return FlagRules(design, samples).run();
}

}  // namespace eccsim::block
