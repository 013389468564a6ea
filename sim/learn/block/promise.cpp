// A promise is the most that names or behaviour show the decoder to be meant for. Behaviour only
// ever raises it, and a decoder that does a job badly is still held to that job.
#include <fmt/ranges.h>

#include <set>

#include "learn/block/outputs.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

class Inference {
public:
  Inference(const Design& design, const Samples& samples, std::size_t lane)
      : design_(design),
        samples_(samples),
        index_(lane),
        distance_(design.lanes[lane].distance),
        gives_data_(std::ranges::any_of(design.fields, &Field::is_corrected)),
        only_checks_(Name(design.link.decoder.module->name).has(Hint::checker)) {
    for (const Field& field : design.fields) {
      if (field.is_flag() && field.rules[lane].watches) flags_.push_back(&field);
    }
  }

  Promise run() {
    for (const learn::PortMap* side : {&design_.link.encoder, &design_.link.decoder})
      heed_module(side->module->name);
    for (const Field& field : design_.fields) heed_port(field);
    const int corrects = std::max(named_.corrects, corrected_by_behaviour());
    heed_alarms(corrects);
    const int detects = std::max({flagged_by_behaviour(corrects), named_.detects, 1});
    std::string source;
    if (!names_.empty())
      source =
          fmt::format("the name{} {}", names_.size() > 1 ? "s" : "", fmt::join(names_, " and "));
    if (corrects > named_.corrects || detects > named_.detects)
      source += source.empty() ? "its behaviour" : ", and its behaviour";
    return {corrects, detects, source};
  }

private:
  [[nodiscard]] Frames with(int weight) const { return samples_.with(weight, index_); }
  [[nodiscard]] int radius() const { return (distance_.value - 1) / 2; }
  [[nodiscard]] bool can(int corrects, int detects) const {
    return corrects + detects < distance_.value;
  }

  // A name speaks of bits, and of all the checks that the encoder makes.
  void raise(int corrects, int detects, const std::string& name) {
    const bool of_other_code = design_.link.drops_checks || design_.symbol_bits > 1;
    if (of_other_code && !can(std::max(corrects, named_.corrects), detects)) detects = corrects;
    if (corrects <= named_.corrects && detects <= named_.detects) return;
    named_ = {std::max(named_.corrects, corrects), std::max(named_.detects, detects)};
    if (std::ranges::count(names_, name) == 0) names_.push_back(name);
  }

  // Some flag lets single errors by, and rises for more.
  [[nodiscard]] bool trades_correction_for_alarm() const {
    return std::ranges::any_of(flags_, [&](const Field* flag) {
      const auto raised = [&](const Frame& frame) { return flag->is_raised(frame); };
      return flag->width > 1 || (!mostly(with(1), raised) && mostly(with(radius()), raised));
    });
  }

  void heed_module(const std::string& module) {
    const Name name(module);
    const bool tells = !flags_.empty() || design_.has(Role::syndrome);
    if (name.has(Hint::dected)) raise(2, tells ? 3 : 2, module);
    if (name.has(Hint::secded)) raise(1, tells ? 2 : 1, module);
    if (name.has(Hint::sec)) raise(1, 1, module);
    if (!gives_data_ || only_checks_) return;
    if (name.has_any({Hint::corrects_all, Hint::symbols}) ||
        (name.has(Hint::corrects) && design_.lanes[index_].has_room_to_correct()))
      raise(1, 1, module);
    if (name.has_any({Hint::corrects_all, Hint::symbols}) && distance_.exact &&
        (design_.symbol_bits > 1 || !name.has(Hint::symbols)) && !trades_correction_for_alarm())
      raise(radius(), radius(), module);
  }

  void heed_port(const Field& field) {
    const Name name = field.pin.hints();
    const bool lone_flag = field.is_flag() && field.width == 1;
    const bool says_corrected =
        name.has(Hint::corrected) && !name.has_any({Hint::uncorrectable, Hint::good});
    if (field.role == Role::corrected || field.role == Role::mask ||
        ((lone_flag || field.is_corrected()) && says_corrected))
      raise(1, 1, field.pin.name);
    if (lone_flag && name.errors() == 1 && can(1, 1) && (gives_data_ || !only_checks_))
      raise(1, 1, field.pin.name);
    if (lone_flag && name.errors() > 1) raise(0, name.errors(), field.pin.name);
  }

  // A flag for what cannot be corrected promises one error more, if the code allows that.
  void heed_alarms(int corrects) {
    for (const Field* flag : flags_) {
      const bool named =
          flag->role == Role::uncorrectable || flag->pin.hints().has(Hint::uncorrectable);
      const bool spare_value = flag->width > 1 && corrects == 1;
      if ((named || spare_value) && can(corrects, corrects + 1))
        raise(0, corrects + 1, flag->pin.name);
    }
  }

  // Flips in the check bits leave the data right without any correction, so those do not count.
  [[nodiscard]] bool often_corrects(const Field& view, int weight) const {
    std::vector<Frame> frames(with(weight).begin(), with(weight).end());
    const bool systematic = !design_.code.data_positions().empty();
    std::erase_if(frames, [&](const Frame& frame) {
      const Word spoilt = design_.code.data_of(frame.input) ^ frame.sent;
      return linear::symbol_weight(spoilt, design_.symbol_bits) <
             (systematic ? std::min(weight, 2) : 1);
    });
    return 3 * share_of(frames,
                        [&](const Frame& frame) {
                          return view.data_in(frame.got, frame.input, design_.code) == frame.sent;
                        }) >
           1;
  }

  // A view that is neither raw nor blanked means to correct one error, however badly it does.
  [[nodiscard]] bool alters_words(const Field& view) const {
    // Of a bit and its copy, either may be the data.
    const bool twins = radius() == 0 && design_.lanes[index_].data_bits == 1;
    if (design_.code.data_positions().empty() || twins) return false;
    return std::ranges::any_of(with(1), [&](const Frame& frame) {
      const Word value = view.of(frame.got);
      return value.any() && value != commonest(view, with(1)) &&
             value !=
                 view.value_for({.input = frame.input, .sent = design_.code.data_of(frame.input)});
    });
  }

  [[nodiscard]] int corrected_by_behaviour() const {
    int most = 0;
    for (const Field& view : design_.fields) {
      if (!view.is_corrected()) continue;
      int weight = alters_words(view) ? 1 : 0;
      // Past the code's own radius, only luck with a tiny payload can look like correction.
      const int limit = design_.lanes[index_].data_bits > 2 ? std::max(1, radius()) : radius();
      while (view.gives_data() && (weight < limit || !distance_.exact) &&
             often_corrects(view, weight + 1))
        ++weight;
      most = std::max(most, weight);
    }
    return most;
  }

  // The share of such words for which some output says more than it does of lighter ones.
  [[nodiscard]] double share_flagged(int weight, int corrects) const {
    std::vector<std::pair<const Field*, std::set<Word>>> tellers;
    for (const Field& field : design_.fields) {
      if (field.role == Role::syndrome && corrects == 0) tellers.push_back({&field, {field.quiet}});
    }
    for (const Field* flag : flags_) {
      const Name name = flag->pin.hints();
      const bool for_corrected =
          flag->pin.given()
              ? flag->role == Role::corrected || flag->role == Role::check_error
              : flag->width == 1 && !name.has(Hint::uncorrectable) &&
                    (name.has(Hint::corrected) || (name.errors() > 0 && name.errors() <= corrects));
      if (for_corrected && corrects > 0) continue;
      tellers.push_back({flag, {commonest(*flag, with(0))}});
      for (int known = 1; flag->width > 1 && known <= corrects; ++known)
        tellers.back().second.insert(commonest(*flag, with(known)));
    }
    return share_of(with(weight), [&](const Frame& frame) {
      return std::ranges::any_of(tellers, [&](const auto& teller) {
        return !teller.second.contains(teller.first->of(frame.got));
      });
    });
  }

  [[nodiscard]] int flagged_by_behaviour(int corrects) const {
    const int most = distance_.exact ? distance_.value - 1 - corrects : design_.patterns.symbols();
    const auto is_plain = [](const Field* flag) {
      return flag->width == 1 && flag->pin.hints().errors() == 0;
    };
    // The one job of a detector's only flag is to tell codewords from other words.
    if (corrects == 0 && distance_.exact && flags_.size() == 1 && is_plain(flags_[0]) &&
        !design_.has(Role::syndrome))
      return most;
    int detects = corrects;
    while (detects < most && share_flagged(detects + 1, corrects) >
                                 (detects == corrects && distance_.exact ? 0 : 0.5))
      ++detects;
    return detects;
  }

  const Design& design_;
  const Samples& samples_;
  std::size_t index_;
  const analysis::Distance& distance_;
  bool gives_data_;
  bool only_checks_;
  std::vector<const Field*> flags_;
  Promise named_;
  std::vector<std::string> names_;
};

}  // namespace

Finding check_distance(const Design& design) {
  if (const auto& twin = design.code.collision())
    return {Cause::code, fmt::format("dmin is 0: the payloads 0 and {} have the same codeword",
                                     hex(*twin, design.code.data_bits()))};
  for (const Lane& lane : design.lanes) {
    const auto& [corrects, detects, source] = lane.promise;
    const analysis::Distance& distance = lane.distance;
    if (distance.value > corrects + detects || !distance.exact) continue;
    return {
        Cause::code,
        fmt::format("dmin is {}, but to correct {} and flag {} needs {}: a lightest codeword is "
                    "{} ({}), for the payload {}",
                    distance.value, corrects, detects, corrects + detects + 1,
                    hex(distance.lightest, design.code.length()), bit_list(distance.lightest),
                    hex(design.code.data_of(distance.lightest ^ design.code.offset()),
                        design.code.data_bits()))};
  }
  return {};
}

// With several lanes: two errors at least, and all that is promised at once if that is cheap.
void set_whole_promise(Design& design) {
  constexpr std::uint64_t kCheap = 1 << 20;
  design.promise = design.lanes[0].promise;
  int at_once = 0;
  for (const Lane& lane : design.lanes) {
    design.promise.corrects = std::min(design.promise.corrects, lane.promise.corrects);
    design.promise.detects = std::min(design.promise.detects, lane.promise.detects);
    design.heaviest = std::max(design.heaviest, lane.promise.detects);
    at_once += lane.promise.detects;
  }
  while (design.heaviest < at_once &&
         (design.heaviest < 2 || design.patterns.count(design.heaviest + 1) <= kCheap))
    ++design.heaviest;
}

void infer_promises(Design& design, const Samples& samples) {
  for (std::size_t i = 0; i < design.lanes.size(); ++i)
    design.lanes[i].promise = Inference(design, samples, i).run();
  // Lanes of one size are copies, so a fault in one must not earn it a weaker promise.
  for (Lane& lane : design.lanes) {
    for (const Lane& other : design.lanes) {
      if (other.data_bits == lane.data_bits &&
          other.positions.weight() == lane.positions.weight() &&
          std::pair(other.promise.corrects, other.promise.detects) >
              std::pair(lane.promise.corrects, lane.promise.detects))
        lane.promise = other.promise;
    }
  }
}

}  // namespace eccsim::block
