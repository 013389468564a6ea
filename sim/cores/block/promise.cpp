#include <fmt/ranges.h>

#include "cores/block/outputs.hpp"
#include "cores/names.hpp"

namespace eccsim::block {
namespace {

// Flips in the check bits alone leave the data right without any correction.
bool mostly_corrects(const Design& design, const Field& view, std::span<const Frame> frames) {
  int tried = 0;
  int right = 0;
  for (const Frame& frame : frames) {
    if (design.code.data_of(frame.input) == frame.sent) continue;
    ++tried;
    right += design.data_by(view, frame.input, frame.got) == frame.sent ? 1 : 0;
  }
  return 2 * right > tried;
}

// A decoder that changes the data at all means to correct one error, however badly it does.
int corrected_by_behaviour(const Design& design, const Samples& samples) {
  int most = 0;
  for (const Field& view : design.fields) {
    if (!view.is_view() || view.role() == Role::check) continue;
    const auto changes = [&](const Frame& frame) {
      const Word data = design.data_by(view, frame.input, frame.got);
      return data != design.code.data_of(frame.input) && data.any();  // not just blanked
    };
    int weight =
        !design.code.data_positions().empty() && std::ranges::any_of(samples.singles, changes) ? 1
                                                                                               : 0;
    // Past the code's own radius, only luck with a tiny payload can look like correction.
    const int radius = std::max(1, (design.distance.value - 1) / 2);
    while ((weight < radius || !design.distance.exact) &&
           mostly_corrects(design, view, samples.with(weight + 1)))
      ++weight;
    most = std::max(most, weight);
  }
  return most;
}

bool mostly_flags(const Design& design, const Samples& samples, int weight, int corrects) {
  return mostly(samples.with(weight), [&](const Frame& frame) {
    return std::ranges::any_of(design.fields, [&](const Field& field) {
      const Word value = field.of(frame.got);
      if (field.role() == Role::syndrome) return corrects == 0 && value.any();
      const Name name(field.port.name);
      const bool for_corrected =
          field.given ? field.role() == Role::corrected || field.role() == Role::check_error
                      : field.width == 1 &&
                            (name.corrected() || (name.errors() > 0 && name.errors() <= corrects));
      if (!field.is_flag() || (for_corrected && corrects > 0)) return false;
      for (int known = 0; known <= (field.width > 1 ? corrects : 0); ++known) {
        if (value == commonest(field, samples.with(known))) return false;
      }
      return true;
    });
  });
}

class NamedPromise {
public:
  explicit NamedPromise(const Design& design) : design_(design) {
    const bool gives_data = std::ranges::any_of(design.fields, &Field::is_view);
    for (const Side* side : {&design.link.encoder, &design.link.decoder}) {
      const std::string& module = side->module->name;
      const Name name(module);
      const bool has_flags = std::ranges::any_of(
          design.fields, [](const Field& f) { return f.is_flag() || f.role() == Role::syndrome; });
      if (name.has("*dected")) raise(2, has_flags ? 3 : 2, module);
      if (name.has("*secded *hsiao")) raise(1, has_flags ? 2 : 1, module);
      const bool only_detects =
          Name(design.link.decoder.module->name).has("det* check* chk sed ded");
      if (name.has("sec") ||
          (name.has("*hamming ecc edac bch") && gives_data && can(1, 1) && !only_detects))
        raise(1, 1, module);
    }
    for (const Field& field : design.fields) {
      const Name name(field.port.name);
      const bool lone_flag = field.is_flag() && field.width == 1;
      if (field.role() == Role::corrected || ((lone_flag || field.is_view()) && name.corrected()))
        raise(1, 1, field.port.name);
      if (lone_flag && name.errors() == 1 && can(1, 1)) raise(1, 1, field.port.name);
      if (lone_flag && name.errors() > 1) raise(0, name.errors(), field.port.name);
    }
  }

  // A flag for what cannot be corrected promises one error more, if the code allows that.
  void add_uncorrectable(int corrects, const Samples& samples) {
    for (const Field& field : design_.fields) {
      const bool named = field.role() == Role::uncorrectable ||
                         (field.is_flag() && Name(field.port.name).uncorrectable());
      const bool spare_value = field.role() == Role::status && field.width > 1 && corrects == 1 &&
                               !samples.with(2).empty();
      if ((named || spare_value) && can(corrects, corrects + 1))
        raise(0, corrects + 1, field.port.name);
    }
  }

  Promise promise;
  std::vector<std::string> names;

private:
  [[nodiscard]] bool can(int corrects, int detects) const {
    return corrects + detects < design_.distance.value;
  }

  void raise(int corrects, int detects, const std::string& name) {
    if (corrects <= promise.corrects && detects <= promise.detects) return;
    promise = {std::max(promise.corrects, corrects), std::max(promise.detects, detects)};
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }

  const Design& design_;
};

}  // namespace

Promise infer_promise(const Design& design, const Samples& samples) {
  NamedPromise named(design);
  const int corrects = std::max(named.promise.corrects, corrected_by_behaviour(design, samples));
  named.add_uncorrectable(corrects, samples);
  const int most =
      design.distance.exact ? design.distance.value - 1 - corrects : design.patterns.symbols();
  int detects = corrects;
  while (detects < most && mostly_flags(design, samples, detects + 1, corrects)) ++detects;
  detects = std::max({detects, named.promise.detects, 1});

  std::string source;
  if (!named.names.empty())
    source = fmt::format("the name{} {}", named.names.size() > 1 ? "s" : "",
                         fmt::join(named.names, " and "));
  if (corrects > named.promise.corrects || detects > named.promise.detects)
    source += source.empty() ? "its behaviour" : ", and its behaviour";
  return {corrects, detects, source};
}

}  // namespace eccsim::block
