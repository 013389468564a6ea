// Gives each output of a decoder the role that it comes nearest to, among those that its name or
// width claims. So a wrong output keeps a role, and fails in it.
#include <set>

#include "learn/block/steps.hpp"
#include "learn/block/views.hpp"

namespace eccsim::block {
namespace {

Field part_of(const Field& whole, int lowest, int width) {
  return {whole.pin.slice(lowest, width), whole.lowest + lowest};
}

bool is_named_corrected(const Field& field) {
  const Name name = field.pin.hints();
  return name.has(Hint::corrected) && !name.has(Hint::raw);
}

// 1 for those that can be corrected, 2 for the others, and 0 if the name says neither.
int kind_of_error(const Name& name) {
  if (name.has(Hint::uncorrectable) || name.errors() > 1) return 2;
  return name.has(Hint::corrected) || name.errors() == 1 ? 1 : 0;
}

class Namer {
public:
  Namer(const Link& link, const LanedCode& laned, const Samples& samples, const Word& by_ties)
      : link_(link),
        laned_(laned),
        map_(link.decoder),
        samples_(samples),
        by_ties_(by_ties),
        matcher_(laned, samples.clean(), width_of(map_.results)),
        k_(laned.code.data_bits()) {}

  learn::Result<Fields> run() {
    for (const Pin& pin : map_.outputs()) {
      if (pin.role == Role::valid) continue;
      const Field whole{pin, map_.offset_of(pin)};
      if (pin.given()) {
        add_given(whole);
      } else if (pin.bits) {
        add_pieces(whole, 0, pin.width, Role::tied);
      } else {
        add_learned(whole);
      }
    }
    excuse_logs();
    demand_correction();
    mark_early_outputs();
    if (const std::string why = why_ambiguous(); !why.empty()) return learn::ambiguous(why);
    return fields_;
  }

private:
  struct Fit {
    Field field;
    double mismatch = 1;
  };

  [[nodiscard]] Field in_role(const Field& field, Role role) const {
    return as_view(laned_, samples_, matcher_, field, role);
  }

  [[nodiscard]] Fit fit(const Field& field, Role role) const {
    constexpr double kKindsOfSingle = 3;  // in the data, the check bits and the overall parity
    Fit tried{in_role(field, role)};
    if (!samples_.reacts(field)) return tried;
    if (!tried.field.is_flag()) return {tried.field, mismatch_of(laned_, samples_, tried.field)};
    const Word usual = commonest(field, samples_.clean());
    std::set<Word> values;
    for (const Frame& frame : samples_.singles()) values.insert(field.of(frame.got));
    const double unsteady =
        share_of(samples_.clean(), [&](const Frame& f) { return field.of(f.got) != usual; });
    return {tried.field,
            std::max(unsteady, 1 - kKindsOfSingle / static_cast<double>(values.size()))};
  }

  // Empty if neither its name nor its width claims a role.
  [[nodiscard]] std::optional<Fit> best_fit(const Field& field) const {
    const auto slots = map_.form->slots_for(field.pin, laned_.sizes());
    const bool may_have_none = !slots.empty() && slots.back()->role == Role::unchecked;
    std::optional<Fit> best;
    for (const learn::Slot* slot : slots) {
      if (slot->role == Role::valid || slot->role == Role::unchecked) continue;
      if (slot->role == Role::status && is_named_and_sized_as_checks(field)) continue;
      Fit tried = fit(field, slot->role);
      const bool named = slot->is_named_by(field.pin.meaning());
      if (named) tried.field.pin.basis = Basis::named;
      if (may_have_none && tried.mismatch > 0 && !(named && !counts_up(field))) continue;
      if (!best || tried.mismatch < best->mismatch) best = tried;
    }
    return best;
  }

  // Only a narrower `ecc_result` may be a status.
  [[nodiscard]] bool is_named_and_sized_as_checks(const Field& field) const {
    return field.pin.meaning() == Hint::check && field.width > 2 &&
           field.width + 1 >= laned_.sizes()[Role::check];
  }

  // A count of this word's errors is a status, and one of all errors so far is not.
  [[nodiscard]] bool counts_up(const Field& field) const {
    constexpr int kWidestCountOfErrors = 3;
    return map_.input(Role::clock) != nullptr &&
           (samples_.remembers(field) || field.width > kWidestCountOfErrors);
  }

  void add(Field field) { fields_.push_back(std::move(field)); }
  void leave(const Field& field) { add(in_role(field, Role::unchecked)); }

  void add_given(const Field& field) {
    const Role role = field.role;
    const bool fits = map_.form->slot(role, false)->fits(field.width, laned_.sizes());
    if (!fits && !(role == Role::status && field.width == 1) && role != Role::check) {
      throw Error(
          "{}: {} has {} bits, which cannot be the {} of a code with {} bits of data and {} in all",
          field.pin.remark, field.label, field.width, learn::name_of(role), k_,
          laned_.code.length());
    }
    add(in_role(field, role));
  }

  [[nodiscard]] bool belongs_elsewhere(const Field& field) const {
    const bool dead = !samples_.reacts(field);
    const Name name = field.pin.hints();
    if (dead && field.pin.meaning() == Hint::none && field.of(by_ties_).any()) return true;
    if (!link_.shared()) return false;
    const bool encodes = std::ranges::any_of(link_.encoder->map.outputs(), [&](const Pin& pin) {
      return pin.name == field.pin.name && pin.role != Role::unchecked;
    });
    const bool own_input = map_.input(Role::data) == nullptr || dead;
    const auto best = best_fit(field);
    const bool other_port = link_.encoder->map.word != map_.word;
    return (name.has(Hint::writing) && !name.has(Hint::reading)) ||
           (encodes && other_port && (dead || (!own_input && best && best->mismatch > 0)));
  }

  void add_learned(const Field& whole) {
    if (belongs_elsewhere(whole)) return leave(whole);
    if (add_lane_flags(whole)) return;
    const auto best = best_fit(whole);
    if (best && best->mismatch == 0) return add(best->field);
    const Name name = whole.pin.hints();
    if (whole.pin.meaning() == Hint::log) {
      // An interrupt may well be the plain flag of each word.
      const bool plain = whole.width == 1 && fit(whole, Role::error).mismatch == 0 &&
                         !samples_.remembers(whole) && !is_late(whole);
      return plain ? add(in_role(whole, Role::error)) : leave(whole);
    }
    if (add_position(whole) || split(whole, best.has_value())) return;
    if (best) return add(best->field);
    const Fit sum = fit(whole, Role::syndrome);
    if (sum.mismatch == 0 && whole.width > 1) return add(sum.field);
    leave(whole);
  }

  // Its value tells most flips apart, so it is no status and no view, whatever its name says.
  [[nodiscard]] bool locates_flips(const Field& field) const {
    constexpr std::array kMeanings = {Hint::position, Hint::corrected, Hint::one_error,
                                      Hint::count,    Hint::error,     Hint::status};
    std::set<Word> values;
    for (const Frame& frame : samples_.singles()) values.insert(field.of(frame.got));
    return std::ranges::count(kMeanings, field.pin.meaning()) > 0 && field.width < k_ &&
           laned_.lanes.size() == 1 && matcher_.is_steady(field) && values.size() > 3 &&
           2 * std::ssize(values) > k_;
  }

  bool add_position(Field whole) {
    if (!locates_flips(whole)) return false;
    whole.pin.basis = Basis::named;
    if (const Fit sum = fit(whole, Role::syndrome); sum.mismatch == 0) {
      add(sum.field);
      return true;
    }
    const Field position = in_role(whole, Role::position);
    const auto missed = std::ranges::count_if(samples_.singles(), [&](const Frame& frame) {
      return !(frame.flips & position.unnumbered).any() &&
             position.of(frame.got) != position.value_for(frame);
    });
    const bool fits_clean =
        !position.counts_from_one() || !commonest(whole, samples_.clean()).any();
    if (4 * missed <= k_ && fits_clean) {
      add(position);
      return true;
    }
    // Under these names it may also be a faulty syndrome, or a struct.
    if (whole.pin.meaning() == Hint::error || whole.pin.meaning() == Hint::status) return false;
    leave(whole);
    return true;
  }

  // A port with one flag or status for each lane.
  bool add_lane_flags(const Field& whole) {
    const auto lanes = static_cast<int>(laned_.lanes.size());
    const int width = whole.width / lanes;
    const Hint meaning = whole.pin.meaning();
    const bool named = map_.form->slot(Role::status, false)->is_named_by(meaning);
    if (lanes == 1 || whole.width % lanes != 0 || width > 2 || (!named && meaning != Hint::none))
      return false;
    int apart = 0;
    for (int at = 0; at < whole.width; at += width) {
      const Field part = part_of(whole, at, width);
      const Word usual = commonest(part, samples_.clean());
      int watched = 0;
      for (int lane = 0; lane < lanes; ++lane) {
        const auto differs = [&](const Frame& frame) { return part.of(frame.got) != usual; };
        watched += std::ranges::any_of(samples_.with(1, lane), differs) ||
                           std::ranges::any_of(samples_.with(2, lane), differs)
                       ? 1
                       : 0;
      }
      apart += watched == 1 ? 1 : 0;
    }
    const bool of_one_kind = named && meaning != Hint::error && meaning != Hint::status &&
                             meaning != Hint::count && width == 1;
    if (2 * apart < lanes && !of_one_kind) return false;
    for (int at = 0; at < whole.width; at += width) {
      Field part = in_role(part_of(whole, at, width), width == 1 ? Role::error : Role::status);
      part.pin.keeps_name = true;
      if (named) part.pin.basis = Basis::named;
      add(part);
    }
    return true;
  }

  // A packed struct: the payload, and beside it a syndrome, flags or constants. A port as wide as
  // the codeword has constants beside the payload only if the encoder's input has too.
  bool split(const Field& whole, bool claimed) {
    if (whole.width == 1) return false;
    auto payload = whole.width > k_ ? matcher_.payload_in(whole) : std::nullopt;
    if (!payload && !claimed && whole.width > k_ && whole.pin.meaning() == Hint::data) payload = 0;
    if (!payload &&
        (!matcher_.is_steady(whole) || (claimed && whole.pin.meaning() == Hint::syndrome)))
      return false;
    const std::size_t before = fields_.size();
    add_pieces(whole, 0, payload.value_or(whole.width), Role::unchecked);
    if (payload) {
      add(in_role(part_of(whole, *payload, k_), Role::data));
      if (whole.pin.meaning() == Hint::data) fields_.back().pin.basis = Basis::named;
      add_pieces(whole, *payload + k_, whole.width, Role::unchecked);
    }
    const auto pieces = std::span(fields_).subspan(before);
    const bool has_syndrome = std::ranges::count(pieces, Role::syndrome, &Field::role) > 0;
    const bool whole_and_live = std::ranges::count(pieces, Role::unchecked, &Field::role) == 0;
    const bool alike = link_.encoder && link_.encoder->map.input(Role::data)->bits.has_value() &&
                       whole.pin.meaning() != Hint::codeword;
    if (payload ? !claimed || alike || (has_syndrome && whole_and_live)
                : has_syndrome && (!claimed || whole_and_live) && pieces.size() > 1)
      return true;
    fields_.erase(fields_.begin() + static_cast<std::ptrdiff_t>(before), fields_.end());
    return false;
  }

  // Runs of constant bits, of bits that follow the payload, and of three or more that are sums of
  // flips. The others are flags.
  void add_pieces(const Field& whole, int begin, int end, Role for_constants) {
    constexpr int kNarrowestSyndrome = 3;
    enum class Kind : std::uint8_t { constant, view, sum, flag };
    const auto kind_of = [&](int i) {
      const Field bit = part_of(whole, i, 1);
      if (!samples_.reacts(bit)) return Kind::constant;
      if (!matcher_.is_steady(bit)) return Kind::view;
      return fit(bit, Role::syndrome).mismatch == 0 ? Kind::sum : Kind::flag;
    };
    for (int at = begin, run = 1; at < end; at += run) {
      const Kind kind = kind_of(at);
      for (run = 1; at + run < end && kind_of(at + run) == kind;) ++run;
      if (kind == Kind::flag || (kind == Kind::sum && run < kNarrowestSyndrome)) run = 1;
      Field piece = part_of(whole, at, run);
      if (kind == Kind::constant) {
        if (for_constants == Role::tied) piece.pin.value = commonest(piece, samples_.clean());
        add(in_role(piece, for_constants));
      } else if (kind == Kind::view) {
        const auto best = best_fit(piece);
        add(best && !best->field.is_flag() ? best->field : in_role(piece, Role::unchecked));
      } else {
        add(in_role(piece, run == 1 ? Role::error : Role::syndrome));
      }
    }
  }

  [[nodiscard]] bool has_memory(const Field& field) const {
    const auto changes = map_.changes.find(field.pin.name);
    return samples_.remembers(field) ||
           (changes != map_.changes.end() && changes->second.last > map_.form->longest_latency);
  }

  // What depends on earlier words is a log, if another output does its job for each word. A plain
  // name for a word, or for the only flag of its kind, allows no such excuse.
  void excuse_logs() {
    for (Field& field : fields_) {
      const Name name = field.pin.hints();
      const Hint meaning = field.pin.meaning();
      const bool plain_word = meaning == Hint::data || meaning == Hint::codeword ||
                              meaning == Hint::check || meaning == Hint::syndrome;
      if (field.pin.given() || !has_memory(field) ||
          (field.width > 1 && plain_word && !name.has_any({Hint::first, Hint::last})))
        continue;
      const auto stands_in = [&](const Field& other) {
        if (has_memory(other)) return false;
        if (!field.is_flag()) return other.gives_data();
        return other.is_flag() && (kind_of_error(name) == 0 || other.width > 1 ||
                                   kind_of_error(name) == kind_of_error(other.pin.hints()));
      };
      if (meaning == Hint::count || std::ranges::any_of(fields_, stands_in))
        field = in_role(field, Role::unchecked);
    }
  }

  void hold_to_correction(Field& field) const {
    static const std::map<Role, Role> kCorrected = {{Role::raw_data, Role::data},
                                                    {Role::raw_codeword, Role::codeword},
                                                    {Role::raw_check, Role::check},
                                                    {Role::recomputed_check, Role::check}};
    if (field.is_raw() && !field.pin.given())
      field = in_role({field.pin, field.lowest}, kCorrected.at(field.role));
  }

  // The output that is most plainly the data must be corrected, whatever the others are.
  void demand_correction() {
    const auto named_data = [](const Field& field) {
      return field.pin.meaning() == Hint::data && !field.pin.hints().has(Hint::raw);
    };
    const auto plainness = [&](const Field& field) {
      return std::tuple(field.pin.given() && field.is_corrected(), is_named_corrected(field),
                        named_data(field), named_data(field) && field.shows_payload(),
                        field.is_corrected(), field.shows_payload());
    };
    Field* plainest = nullptr;
    for (Field& field : fields_) {
      if (is_named_corrected(field)) hold_to_correction(field);
      const bool has_data =
          field.gives_data() || field.role == Role::raw_data || field.role == Role::raw_codeword;
      if (has_data && (plainest == nullptr || plainness(field) > plainness(*plainest)))
        plainest = &field;
    }
    if (plainest != nullptr) hold_to_correction(*plainest);
    main_ = plainest;
  }

  [[nodiscard]] bool is_late(const Field& field) const {
    const auto changes = map_.changes.find(field.pin.name);
    return changes != map_.changes.end() && changes->second.last > map_.latency;
  }

  // A pipeline may show its first stage's syndrome or word. A flag is no use unless it is on time.
  void mark_early_outputs() {
    for (Field& field : fields_) {
      const auto changes = map_.changes.find(field.pin.name);
      field.early = !map_.handshake() && changes != map_.changes.end() &&
                    changes->second.last < map_.latency && main_ != nullptr && &field != main_ &&
                    (field.is_raw() || field.role == Role::syndrome);
    }
  }

  [[nodiscard]] std::string why_ambiguous() const {
    for (const Field& field : fields_) {
      const Hint meaning = field.pin.meaning();
      const bool may_be_data =
          meaning == Hint::data || (field.width >= k_ && field.width > 1 &&
                                    (meaning == Hint::none || meaning == Hint::sideband));
      if (main_ == nullptr && field.role == Role::unchecked && !field.pin.given() && may_be_data &&
          !field.pin.bits && !belongs_elsewhere(field))
        return fmt::format("{} of {} is no view of the payload of {} bits", field.label,
                           map_.module->name, k_);
    }
    const auto judged = [](const Field& field) { return field.role != Role::unchecked; };
    if (!laned_.live.any() || std::ranges::any_of(fields_, judged)) return {};
    return fmt::format("no output of {} looks like data, a syndrome or a flag", map_.module->name);
  }

  const Link& link_;
  const LanedCode& laned_;
  const learn::PortMap& map_;
  const Samples& samples_;
  const Word& by_ties_;
  Matcher matcher_;
  int k_;
  Fields fields_;  // the outputs that have been named so far
  const Field* main_ = nullptr;
};

}  // namespace

learn::Result<Fields> name_decoder_outputs(const Link& link, const LanedCode& laned,
                                           const Samples& samples, const Word& by_ties) {
  return Namer(link, laned, samples, by_ties).run();
}

}  // namespace eccsim::block
