// A promise is the most that names or behaviour show the decoder to be meant for. Behaviour only
// ever raises it, and a decoder that does a job badly is still held to that job.
#include <fmt/ranges.h>

#include <set>

#include "learn/block/likeness.hpp"
#include "learn/block/steps.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

class Inference {
public:
  Inference(const Link& link, const LanedCode& laned, const Fields& fields, const Samples& samples,
            std::size_t lane)
      : link_(link),
        laned_(laned),
        fields_(fields),
        samples_(samples),
        index_(lane),
        distance_(laned.lanes[lane].distance),
        gives_data_(std::ranges::any_of(fields, &Field::is_corrected)),
        only_checks_(Name(link.decoder.module->name).has(Hint::checker)) {
    for (const Field& field : fields) {
      if (field.is_flag() && field.rules[lane].watches) flags_.push_back(&field);
    }
  }

  Promise run() {
    if (link_.encoder) heed_module(link_.encoder->map.module->name);
    heed_module(link_.decoder.module->name);
    for (const Field& field : fields_) heed_port(field);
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
    if (laned_.is_parity_beside_code(laned_.lanes[index_])) return;
    const bool of_other_code = link_.drops_checks() || laned_.symbol_bits > 1;
    if (of_other_code && !can(std::max(corrects, named_.corrects), detects)) detects = corrects;
    if (corrects <= named_.corrects && detects <= named_.detects) return;
    named_ = {std::max(named_.corrects, corrects), std::max(named_.detects, detects)};
    if (std::ranges::count(names_, name) == 0) names_.push_back(name);
  }

  // Some flag lets single errors by, and rises for more.
  [[nodiscard]] bool trades_correction_for_alarm(int radius) const {
    return std::ranges::any_of(flags_, [&](const Field* flag) {
      const auto raised = [&](const Frame& frame) { return flag->is_raised(frame); };
      return flag->width > 1 || (!mostly(with(1), raised) && mostly(with(radius), raised));
    });
  }

  void heed_module(const std::string& module) {
    const Name name(module);
    const bool reports = !flags_.empty() || has_role(fields_, Role::syndrome);
    if (name.has(Hint::dected)) raise(2, reports ? 3 : 2, module);
    if (name.has(Hint::secded)) raise(1, reports ? 2 : 1, module);
    if (name.has(Hint::sec)) raise(1, 1, module);
    const Lane& lane = laned_.lanes[index_];
    const bool corrects_one =
        name.has(Hint::corrects_all) || (name.has(Hint::corrects) && laned_.has_room(lane));
    const int designed = link_.drops_checks() ? 0 : designed_distance(name, laned_, lane);
    if (!gives_data_ || only_checks_) {
      // It leaves the correction to other logic, but its code must be the one that is named.
      const int needed = std::max(designed, corrects_one && laned_.has_room(lane) ? 3 : 0);
      if (distance_.exact && distance_.value < needed) raise(0, needed - 1, module);
      return;
    }
    if (corrects_one || name.has(Hint::symbols)) raise(1, 1, module);
    const int most = std::max(radius(), (designed - 1) / 2);
    if (name.has_any({Hint::corrects_all, Hint::symbols}) && distance_.exact &&
        (laned_.symbol_bits > 1 || !name.has(Hint::symbols)) && !trades_correction_for_alarm(most))
      raise(most, most, module);
    if (distance_.exact && distance_.value < designed)
      raise(0, designed - 1 - named_.corrects, module);
  }

  void heed_port(const Field& field) {
    if (field.is_flag() && !field.rules[index_].watches) return;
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
    const bool systematic = !laned_.code.data_positions().empty();
    std::erase_if(frames, [&](const Frame& frame) {
      const Word spoilt = laned_.code.data_of(frame.input) ^ frame.sent;
      return linear::symbol_weight(spoilt, laned_.symbol_bits) <
             (systematic ? std::min(weight, 2) : 1);
    });
    return 3 * share_of(frames,
                        [&](const Frame& frame) {
                          return view.data_in(frame.got, frame.input, laned_.code) == frame.sent;
                        }) >
           1;
  }

  // A view that is neither raw nor blanked means to correct one error, however badly it does.
  [[nodiscard]] bool alters_words(const Field& view) const {
    // Of a bit and its copy, either may be the data.
    const bool twins = radius() == 0 && laned_.lanes[index_].data_bits == 1;
    if (laned_.code.data_positions().empty() || twins) return false;
    return std::ranges::any_of(with(1), [&](const Frame& frame) {
      const Word value = view.of(frame.got);
      return value.any() && value != commonest(view, with(1)) &&
             value !=
                 view.value_for({.input = frame.input, .sent = laned_.code.data_of(frame.input)});
    });
  }

  [[nodiscard]] int corrected_by_behaviour() const {
    int most = 0;
    for (const Field& view : fields_) {
      if (!view.is_corrected()) continue;
      int weight = alters_words(view) ? 1 : 0;
      // Past the code's own radius, only luck with a tiny payload can look like correction.
      const int limit = laned_.lanes[index_].data_bits > 2 ? std::max(1, radius()) : radius();
      while (view.gives_data() && (weight < limit || !distance_.exact) &&
             often_corrects(view, weight + 1))
        ++weight;
      most = std::max(most, weight);
    }
    return most;
  }

  // The share of such words for which some output says more than it does of lighter ones.
  [[nodiscard]] double share_flagged(int weight, int corrects) const {
    std::vector<std::pair<const Field*, std::set<Word>>> reporters;
    for (const Field& field : fields_) {
      if (field.role == Role::syndrome && corrects == 0)
        reporters.push_back({&field, {field.quiet}});
    }
    for (const Field* flag : flags_) {
      const Name name = flag->pin.hints();
      const bool for_corrected =
          flag->pin.given()
              ? flag->role == Role::corrected || flag->role == Role::check_error
              : flag->width == 1 && !name.has(Hint::uncorrectable) &&
                    flag->pin.basis != Basis::contrary &&
                    (name.has(Hint::corrected) || (name.errors() > 0 && name.errors() <= corrects));
      if (for_corrected && corrects > 0) continue;
      reporters.push_back({flag, {commonest(*flag, with(0))}});
      for (int known = 1; flag->width > 1 && known <= corrects; ++known)
        reporters.back().second.insert(commonest(*flag, with(known)));
    }
    return share_of(with(weight), [&](const Frame& frame) {
      return std::ranges::any_of(reporters, [&](const auto& reporter) {
        return !reporter.second.contains(reporter.first->of(frame.got));
      });
    });
  }

  [[nodiscard]] int flagged_by_behaviour(int corrects) const {
    const int most = distance_.exact ? distance_.value - 1 - corrects : laned_.patterns.symbols();
    const auto is_plain = [](const Field* flag) {
      return flag->width == 1 && flag->pin.hints().errors() == 0;
    };
    // The one job of a detector's only flag is to tell codewords from other words.
    if (corrects == 0 && distance_.exact && flags_.size() == 1 && is_plain(flags_[0]) &&
        !has_role(fields_, Role::syndrome))
      return most;
    int detects = corrects;
    while (detects < most && share_flagged(detects + 1, corrects) >
                                 (detects == corrects && distance_.exact ? 0 : 0.5))
      ++detects;
    return detects;
  }

  const Link& link_;
  const LanedCode& laned_;
  const Fields& fields_;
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

Finding check_distance(const LanedCode& laned, const Promises& promises) {
  if (const auto& twin = laned.code.collision())
    return {Cause::code, fmt::format("dmin is 0: the payloads 0 and {} have the same codeword",
                                     hex(*twin, laned.code.data_bits()))};
  for (std::size_t i = 0; i < promises.size(); ++i) {
    const auto& [corrects, detects, source] = promises[i];
    const analysis::Distance& distance = laned.lanes[i].distance;
    if (distance.value > corrects + detects || !distance.exact) continue;
    return {
        Cause::code,
        fmt::format("dmin is {}, but to correct {} and flag {} needs {}: a lightest codeword is "
                    "{} ({}), for the payload {}",
                    distance.value, corrects, detects, corrects + detects + 1,
                    hex(distance.lightest, laned.code.length()), bit_list(distance.lightest),
                    hex(laned.code.data_of(distance.lightest ^ laned.code.offset()),
                        laned.code.data_bits()))};
  }
  return check_runs(laned);
}

Promise weakest_of(const Promises& promises) {
  return {std::ranges::min(promises, {}, &Promise::corrects).corrects,
          std::ranges::min(promises, {}, &Promise::detects).detects, promises[0].source};
}

// With several lanes: two errors at least, and all that is promised at once if that is cheap.
int heaviest_tried(const LanedCode& laned, const Promises& promises) {
  constexpr std::uint64_t kCheap = 1 << 20;
  int heaviest = std::ranges::max(promises, {}, &Promise::detects).detects;
  int at_once = 0;
  for (const Promise& promise : promises) at_once += promise.detects;
  while (heaviest < at_once && (heaviest < 2 || laned.patterns.count(heaviest + 1) <= kCheap))
    ++heaviest;
  return std::max(heaviest, laned.runs.longest);
}

Promises infer_promises(const Link& link, const LanedCode& laned, const Fields& scoped,
                        const Samples& samples) {
  const std::vector<Lane>& lanes = laned.lanes;
  Promises promises(lanes.size());
  for (std::size_t i = 0; i < lanes.size(); ++i)
    promises[i] = Inference(link, laned, scoped, samples, i).run();
  // Lanes of one size are copies, so a fault in one must not earn it a weaker promise.
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    for (std::size_t j = 0; j < lanes.size(); ++j) {
      if (lanes[j].has_size_of(lanes[i]) &&
          std::pair(promises[j].corrects, promises[j].detects) >
              std::pair(promises[i].corrects, promises[i].detects))
        promises[i] = promises[j];
    }
  }
  return promises;
}

Promises infer_promises(const Encoder& encoder, const LanedCode& laned) {
  const Name name(encoder.map.module->name);
  const std::string source = "the name " + encoder.map.module->name;
  const auto allowed_by = [](int distance, const std::string& why) {
    const int corrects = std::max(0, distance - 1) / 2;
    return Promise{corrects, std::max(1, distance - 1 - corrects), why};
  };
  const bool near_miss = check_bits_of(encoder).likeness == Likeness::near_miss;
  const auto promise_of = [&](const Lane& lane) -> Promise {
    const int distance = lane.distance.value;
    if (laned.is_parity_beside_code(lane)) return allowed_by(distance, "its distance");
    if (const int designed = designed_distance(name, laned, lane); designed > std::max(distance, 4))
      return allowed_by(designed, source);
    if (name.has(Hint::dected)) return {2, 3, source};
    if (name.has(Hint::secded)) return {1, 2, source};
    const bool must_correct = name.has_any({Hint::sec, Hint::corrects_all}) ||
                              (name.has(Hint::corrects) && laned.has_room(lane));
    if (must_correct && distance < 3) return {1, 1, source};
    if (near_miss && distance < 3) return {1, 1, "its matrix, which is nearly that of such a code"};
    return allowed_by(distance, "its distance");
  };
  Promises promises;
  std::ranges::transform(laned.lanes, std::back_inserter(promises), promise_of);
  return promises;
}

std::vector<std::string> unpromised(const std::string& decoder, const LanedCode& laned,
                                    const Fields& fields, const Promises& promises) {
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < promises.size(); ++i) {
    const auto& [corrects, detects, source] = promises[i];
    const analysis::Distance& distance = laned.lanes[i].distance;
    std::string line;
    if (corrects == 0 && distance.value > 2 && !Name(decoder).has(Hint::checker) &&
        std::ranges::any_of(fields, &Field::gives_data)) {
      line = "correction, which the code allows and the decoder never does (--expect settles it)";
    } else if (distance.exact && corrects + detects + 1 < distance.value && corrects > 0 &&
               std::ranges::any_of(fields, &Field::is_flag)) {
      line = fmt::format("{}, which the code could flag and no flag does (--expect settles it)",
                         counted(detects + 1, laned.error_noun()));
    } else if (corrects > 0 && has_role(fields, Role::corrected) &&
               std::ranges::none_of(fields, [&](const Field& field) {
                 return field.is_flag() && field.rules[i].watches &&
                        field.role != Role::uncorrectable;
               })) {
      line = fmt::format(
          "a flag for corrections in lane {}, as other lanes have (--expect settles it)", i);
    }
    if (!line.empty() && std::ranges::count(lines, line) == 0) lines.push_back(line);
  }
  return lines;
}

}  // namespace eccsim::block
