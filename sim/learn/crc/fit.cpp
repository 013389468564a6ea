#include "learn/crc/fit.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "learn/crc/catalogue.hpp"
#include "reference/linear.hpp"
#include "support/bits.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

using Columns = std::vector<std::uint64_t>;

struct Order {
  bool refin = false;
  bool refout = false;
  bool swapped = false;
  bool appends_zeros = false;
};

// The commonest first, as the first of equals is taken.
constexpr auto kOrders = std::to_array<Order>({{false, false},
                                               {true, true},
                                               {false, false, true},
                                               {true, true, true},
                                               {true, false},
                                               {false, true},
                                               {true, false, true},
                                               {false, true, true},
                                               {false, false, false, true},
                                               {true, true, false, true},
                                               {true, false, false, true},
                                               {false, true, false, true}});

// Polynomials modulo the generator, and the order of their bits at the output.
struct Ring {
  const Model& model;

  [[nodiscard]] std::uint64_t shifted(std::uint64_t value, int times) const {
    for (; times > 0; --times)
      value =
          (value << 1 & low_bits(model.width)) ^ (value >> (model.width - 1) != 0 ? model.poly : 0);
    return value;
  }
  [[nodiscard]] std::uint64_t turned(std::uint64_t value) const {
    return model.refout ? reflect(value, model.width) : value;
  }

  /// A value that the linear `map` takes to `target`.
  template <class Map>
  [[nodiscard]] std::optional<std::uint64_t> solve(Map map, std::uint64_t target) const {
    linear::Span span;
    for (int i = 0; i < model.width; ++i) span.add(map(bit(i)), bit(i));
    const auto [left, value] = span.reduce(target);
    return left.any() ? std::nullopt : std::optional(value.narrow());
  }
};

// The places in Response::data, from the message's last bit back.
std::vector<int> backwards(const Wiring& wiring, const Fit& fit, std::size_t bits) {
  const auto order = order_of_bits(wiring.data.width, fit.model.refin, fit.swapped);
  std::vector<int> places(bits);
  for (std::size_t i = 0; i < bits; ++i)
    places[i] = static_cast<int>(i - i % order.size()) + order.rbegin()[i % order.size()];
  return places;
}

Response predicted(const Wiring& wiring, const Fit& fit, const Response& shape) {
  const Ring ring{fit.model};
  Response right = shape;
  std::uint64_t power = fit.appends_zeros ? 1 : fit.model.poly;
  for (const int place : backwards(wiring, fit, shape.data.size())) {
    right.data[place] = ring.turned(power);
    power = ring.shifted(power, 1);
  }
  for (int i = 0; i < std::ssize(right.state); ++i)
    right.state[i] = ring.turned(ring.shifted(ring.turned(bit(i)), wiring.data.width));
  return right;
}

// Each bit that shifts out of the register shows the polynomial, so a wrong tap is outvoted.
std::vector<std::uint64_t> likely_polys(const Wiring& wiring, const Fit& fit,
                                        const Response& response) {
  constexpr std::size_t kMostTried = 3;
  const Ring ring{fit.model};
  const int width = fit.model.width;
  std::map<std::uint64_t, int> votes;
  std::uint64_t before = bit(width - 1);
  for (const int place : backwards(wiring, fit, response.data.size())) {
    const std::uint64_t column = ring.turned(response.data[place]);
    if (before >> (width - 1) != 0) ++votes[column ^ (before << 1 & low_bits(width))];
    before = column;
  }
  std::vector<std::uint64_t> polys = {ring.turned(response.data[backwards(wiring, fit, 1)[0]])};
  if (!response.state.empty() && wiring.data.width <= width)
    polys.push_back(
        ring.turned(response.state[std::countr_zero(ring.turned(bit(width - wiring.data.width)))]));
  while (!votes.empty() && polys.size() <= kMostTried) {
    const auto best =
        std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
    polys.push_back(best->first);
    votes.erase(best);
  }
  return polys;
}

// The whole columns that are right, and then the single taps, as minus those that are wrong.
std::pair<int, int> agreement(const Response& seen, const Response& right, int data_bits) {
  std::pair<int, int> score;
  for (const auto columns : {&Response::data, &Response::state}) {
    for (int i = 0; i < std::ssize(seen.*columns); ++i) {
      const std::uint64_t wrong = (seen.*columns)[i] ^ (right.*columns)[i];
      score.first += wrong == 0 && (seen.*columns)[i] != 0 ? 1 : 0;
      score.second -= columns == &Response::state || i < data_bits ? std::popcount(wrong) : 0;
    }
  }
  return score;
}

// What an accumulator's output must do to itself, to give these columns. Empty if nothing can.
Columns implied_state(const Response& response, int width, int data_bits) {
  linear::Span span;
  for (std::size_t i = 0; i + data_bits < response.data.size(); ++i) {
    if (span.add(response.data[i], response.data[i + data_bits]).value_or(0).any()) return {};
  }
  Columns columns;
  for (int i = 0; i < width && static_cast<int>(span.size()) == width; ++i)
    columns.push_back(span.reduce(bit(i)).second.narrow());
  return columns;
}

// A wrong form gets about half of its taps wrong, and a typo few.
bool has_few_wrong_taps(const Response& seen, const Response& right) {
  int taps = 0;
  int wrong = 0;
  for (const auto columns : {&Response::data, &Response::state}) {
    for (std::size_t i = 0; i < (seen.*columns).size(); ++i) {
      taps += std::popcount((right.*columns)[i]);
      wrong += std::popcount((seen.*columns)[i] ^ (right.*columns)[i]);
    }
  }
  return 4 * wrong <= taps;
}

// One wrong tap of an accumulator spreads through the words after it, so that is also judged by
// what one clock does. An output that lacks the last word altogether is a half of something.
bool is_near(const Wiring& wiring, const Fit& fit, const Response& whole) {
  Response one_clock{{whole.data.begin(), whole.data.begin() + wiring.data.width},
                     implied_state(whole, fit.model.width, wiring.data.width),
                     {}};
  if (std::ranges::count(one_clock.data, 0) == wiring.data.width) return false;
  return 2 * fit.likeness > 1 || has_few_wrong_taps(whole, predicted(wiring, fit, whole)) ||
         (!one_clock.state.empty() &&
          has_few_wrong_taps(one_clock, predicted(wiring, fit, one_clock)));
}

std::string difference_of(const Wiring& wiring, const Fit& fit, Response seen) {
  constexpr std::size_t kMostTold = 3;
  const int width = fit.model.width;
  const bool same = seen.data == predicted(wiring, fit, seen).data;
  const Response whole = seen;
  seen.data.resize(wiring.data.width);
  if (!wiring.is_step() && !same && seen.data == predicted(wiring, fit, seen).data)
    seen.state = implied_state(whole, width, wiring.data.width);
  const Response right = predicted(wiring, fit, seen);
  std::vector<std::string> taps;
  for (const auto& [columns, what] :
       {std::pair{&Response::data, "data"}, {&Response::state, "CRC"}}) {
    for (std::size_t i = 0; i < (seen.*columns).size(); ++i) {
      for (const int out : positions_of((seen.*columns)[i] ^ (right.*columns)[i])) {
        taps.push_back(((seen.*columns)[i] >> out & 1) != 0
                           ? fmt::format("output bit {} has {} bit {} too many", out, what, i)
                           : fmt::format("output bit {} lacks {} bit {}", out, what, i));
      }
    }
  }
  if (taps.empty())
    return same ? "" : "the last word counts rightly, and the ones before it do not";
  const std::size_t more = taps.size() - std::min(taps.size(), kMostTold);
  taps.resize(taps.size() - more);
  return fmt::format("{}{}", fmt::join(taps, "; "),
                     more == 0 ? "" : "; and " + counted(more, "more tap"));
}

// What all zeros give.
std::uint64_t constant_of(const Wiring& wiring, const Model& model, int bits) {
  const Ring ring{model};
  return ring.turned(
             ring.shifted(wiring.takes_old_crc() ? ring.turned(model.xorout) : model.init, bits)) ^
         model.xorout;
}

// With a factor x + 1, several pairs of init and xorout give the same CRCs. So the usual ones go
// first.
std::vector<Model> likely_constants(const Model& taps, const Response& response,
                                    const std::optional<Model>& hint) {
  const Ring ring{taps};
  std::vector<Model> models;
  const auto add = [&](std::optional<std::uint64_t> init, std::uint64_t xorout) {
    if (init) models.push_back({taps.width, taps.poly, *init, taps.refin, taps.refout, xorout});
  };
  if (hint && hint->width == taps.width) add(hint->init, hint->xorout);
  for (const Named& named : catalogue()) {
    if (named.model.width == taps.width && named.model.poly == taps.poly)
      add(named.model.init, named.model.xorout);
  }
  const int bits = response.constants.rbegin()->first;
  const std::uint64_t constant = response.constants.rbegin()->second;
  const auto with_init = [&](std::uint64_t init) {
    add(init, constant ^ ring.turned(ring.shifted(init, bits)));
  };
  for (const std::uint64_t xorout : {std::uint64_t{0}, low_bits(taps.width)})
    add(ring.solve([&](std::uint64_t init) { return ring.shifted(init, bits); },
                   ring.turned(constant ^ xorout)),
        xorout);
  with_init(0);
  with_init(low_bits(taps.width));
  for (const auto& other : response.constants) {
    const auto between = [&](std::uint64_t init) {
      return ring.shifted(init, bits) ^ ring.shifted(init, other.first);
    };
    if (const auto init = ring.solve(between, ring.turned(constant ^ other.second)))
      with_init(*init);
  }
  return models;
}

}  // namespace

Response measure(const Wiring& wiring, Start start) {
  const int data_bits = wiring.data.width;
  const int words =
      wiring.is_step() ? 1 : 1 + (2 * wiring.output.width + data_bits - 1) / data_bits;
  std::vector<Script> scripts;
  const auto add = [&](const std::vector<Word>& message, std::uint64_t state) {
    Script& script = scripts.emplace_back(wiring.is_step() ? 1 : 0,
                                          Beat{.data = message[0], .state = state, .last = true});
    if (!wiring.is_step()) wiring.add_message(script, start, message);
  };
  for (int count = 1; count <= words; ++count) add(std::vector<Word>(count), 0);
  for (int i = 0; i < words * data_bits; ++i) {
    std::vector<Word> message(words);
    message.rbegin()[i / data_bits] = Word::unit(i % data_bits);
    add(message, 0);
  }
  for (int i = 0; wiring.is_step() && i < wiring.state.width; ++i) add({0}, bit(i));
  const auto crcs = wiring.crcs(scripts);
  Response response;
  for (int i = 0; i < std::ssize(crcs); ++i) {
    if (i < words) response.constants[(i + 1) * data_bits] = crcs[i];
    if (i >= words)
      (i < words + words * data_bits ? response.data : response.state)
          .push_back(crcs[i] ^ crcs[words - 1]);
  }
  return response;
}

Fit fit_taps(const Wiring& wiring, const Response& response, const std::optional<Model>& hint) {
  std::vector<Fit> fits;
  for (const auto& [refin, refout, swapped, appends_zeros] : kOrders) {
    Fit fit{.model = {.width = wiring.output.width, .refin = refin, .refout = refout},
            .swapped = swapped,
            .appends_zeros = appends_zeros};
    const bool of_bytes = wiring.data.width % 8 == 0 && wiring.lanes() > 1;
    const char* order = fit.model.refin != fit.swapped ? "little" : "big";
    if (of_bytes ? !wiring.map.input(Role::data)->allows("order", order) : fit.swapped) continue;
    for (const std::uint64_t poly : likely_polys(wiring, fit, response)) {
      fit.model.poly = poly;
      fits.push_back(fit);
    }
  }
  const auto alike = [](const Model& a, const Model& b) {
    return a.width == b.width && a.poly == b.poly && a.refin == b.refin && a.refout == b.refout;
  };
  std::vector<std::tuple<std::pair<int, int>, bool, bool>> ranks;
  ranks.reserve(fits.size());
  for (const Fit& fit : fits) {
    ranks.emplace_back(agreement(response, predicted(wiring, fit, response), wiring.data.width),
                       hint && alike(*hint, fit.model),
                       std::ranges::any_of(catalogue(), [&](const Named& named) {
                         return alike(named.model, fit.model);
                       }));
  }
  const auto best = std::ranges::max_element(ranks);
  Fit fit = fits[best - ranks.begin()];
  fit.likeness =
      std::get<0>(*best).first / static_cast<double>(response.data.size() + response.state.size());
  fit.difference = difference_of(wiring, fit, response);
  fit.near = is_near(wiring, fit, response);
  return fit;
}

void fit_constants(const Wiring& wiring, const Response& response, const std::optional<Model>& hint,
                   Fit& fit) {
  std::vector<Model> models(2, fit.model);
  models[0].xorout = 0;
  models[1].xorout = low_bits(fit.model.width);
  if (!wiring.takes_old_crc()) models = likely_constants(fit.model, response, hint);
  const auto matches = [&](const Model& model) {
    return std::ranges::count_if(response.constants, [&](const auto& seen) {
      return constant_of(wiring, model, seen.first) == seen.second;
    });
  };
  fit.model = *std::ranges::max_element(models, {}, matches);
  const auto [bits, constant] = *response.constants.begin();
  if (wiring.takes_old_crc() && fit.difference.empty() && matches(fit.model) == 0)
    fit.difference = fmt::format("output {} inverted",
                                 bit_list(constant ^ constant_of(wiring, fit.model, bits)) +
                                     (std::popcount(constant) == 1 ? " is" : " are"));
}

}  // namespace eccsim::crc
