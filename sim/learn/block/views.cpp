#include "learn/block/views.hpp"

#include <numeric>

#include "learn/bench.hpp"
#include "learn/block/steps.hpp"

namespace eccsim::block {
namespace {

// For each data bit, the position that carries it. Where a check bit is a copy of a data bit, the
// output says which of the two it takes for the data.
std::vector<int> homes_of_data(const LanedCode& laned, const Samples& samples, const Field& field) {
  std::vector<int> homes = laned.code.data_positions();
  homes.resize(laned.code.data_bits(), -1);
  for (const Frame& frame : samples.singles()) {
    const Word changed = field.of(frame.got) ^ (field.shows_payload() ? frame.sent : Word());
    const int bit = changed.bit_width() - 1;
    if (changed.weight() != 1 || homes[bit] < 0) continue;
    const auto alike = [&](const Word& row) {
      return row.test(flipped(frame)) == row.test(homes[bit]);
    };
    if (std::ranges::all_of(laned.code.rows(), alike)) homes[bit] = flipped(frame);
  }
  return homes;
}

std::vector<int> in_word_order(const LanedCode& laned, int width, bool checks_only) {
  std::vector<int> positions = laned.live.positions();
  if (checks_only) {
    const auto& data = laned.code.data_positions();
    std::erase_if(positions, [&](int position) { return std::ranges::count(data, position) != 0; });
  } else if (width == laned.code.length()) {
    positions.assign(width, -1);
    for (const int position : laned.live.positions()) positions[position] = position;
  }
  positions.resize(width, -1);
  return positions;
}

// Each bit changes with the flip of its own position.
std::vector<Word> own_flips(const LanedCode& laned, const std::vector<int>& positions) {
  std::vector<Word> columns(laned.code.length());
  for (int i = 0; i < std::ssize(positions); ++i) {
    if (positions[i] >= 0) columns[positions[i]].flip(i);
  }
  return columns;
}

std::vector<Word> recomputed_columns(const LanedCode& laned, std::vector<int> positions) {
  const linear::Code& code = laned.code;
  std::ranges::replace(positions, -1, code.length());
  std::vector<Word> columns;
  columns.reserve(code.length());
  for (int i = 0; i < code.length(); ++i) {
    const Word data = code.data_of(code.offset() ^ Word::unit(i));
    columns.push_back((code.encode(data) ^ code.offset()).gather(positions));
  }
  return columns;
}

Field as_syndrome(const LanedCode& laned, const Samples& samples, Field field) {
  field.set_role(Role::syndrome);
  field.columns.assign(laned.code.length(), {});
  for (const Frame& frame : samples.singles())
    field.columns[flipped(frame)] = field.of(frame.got) ^ field.quiet;
  return field;
}

// The usual ways to number the positions: along the word from either end, along the payload, and as
// Hamming did; each from 0 or from 1. A position without a number has -1.
std::vector<std::vector<int>> numberings_of(const linear::Code& code) {
  const int n = code.length();
  std::vector<std::vector<int>> numberings;
  for (const int first : {0, 1}) {
    std::vector<int> upward(n);
    std::iota(upward.begin(), upward.end(), first);
    std::vector<int> in_payload(n, -1);
    std::vector<int> hamming(n, -1);
    int index = first;
    unsigned place = 2;
    for (const int position : code.data_positions()) {
      in_payload[position] = index++;
      place += std::has_single_bit(place + 1) ? 2 : 1;
      hamming[position] = static_cast<int>(place) - 1 + first;
    }
    numberings.insert(numberings.end(),
                      {upward, {upward.rbegin(), upward.rend()}, in_payload, hamming});
  }
  return numberings;
}

// It takes the numbering that it comes nearest to. Designs differ in what they give for a check
// bit, so those are judged only if all of them follow the numbering.
Field as_position(const LanedCode& laned, const Samples& samples, Field field) {
  Word data;
  for (const int position : laned.code.data_positions()) data.flip(position);
  const auto missed_by = [&](const std::vector<int>& numbers) {
    Word missed;
    for (const Frame& frame : samples.singles()) {
      const int number = numbers[flipped(frame)];
      if (number < 0 || field.of(frame.got) != Word(number)) missed |= frame.flips;
    }
    return missed;
  };
  const std::vector<int> numbers =
      std::ranges::min(numberings_of(laned.code), {}, [&](const std::vector<int>& each) {
        const Word missed = missed_by(each);
        return std::pair((missed & data).weight(), missed.weight());
      });
  field.unnumbered = laned.padding();
  if (data.any() && missed_by(numbers).without(data).any())
    field.unnumbered = Word::ones(laned.code.length()).without(data);
  field.columns.clear();
  for (const int number : numbers)
    field.columns.push_back(Word(std::max(number, 0)) & Word::ones(field.width));
  return field;
}

std::vector<Word> joined_columns(const LanedCode& laned, const Fields& syndromes) {
  std::vector<Word> columns(laned.code.length());
  for (const Field& field : syndromes) {
    for (std::size_t i = 0; i < columns.size(); ++i)
      columns[i] = columns[i] << field.width | field.columns[i];
  }
  return columns;
}

Fields syndromes_of(Fields fields) {
  std::erase_if(fields, [](const Field& field) { return field.role != Role::syndrome; });
  return fields;
}

}  // namespace

Matcher::Matcher(const LanedCode& laned, Frames clean, int result_width)
    : laned_(laned),
      data_(learn::signatures_of(words_of(clean, &Frame::sent), laned.code.data_bits())),
      word_(learn::signatures_of(words_of(clean, &Frame::input), laned.code.length())),
      results_(learn::signatures_of(words_of(clean, &Frame::got), result_width)) {}

std::optional<int> Matcher::payload_in(const Field& field) const {
  const auto bits = bits_of(field);
  std::optional<int> best;
  std::size_t most = data_.size() / 2;
  for (std::size_t at = 0; at + data_.size() <= bits.size(); ++at) {
    const std::size_t right = std::transform_reduce(data_.begin(), data_.end(), bits.begin() + at,
                                                    std::size_t{0}, std::plus(), std::equal_to());
    if (right > most) best = at;
    most = std::max(most, right);
  }
  return best;
}

bool Matcher::is_steady(const Field& field) const {
  return std::ranges::all_of(bits_of(field), learn::is_constant);
}

std::vector<int> Matcher::positions_of(const Field& field, bool checks_only) const {
  const auto bits = bits_of(field);
  std::vector<int> usual = in_word_order(laned_, field.width, checks_only);
  // The check bits of a code that is not systematic are none in particular.
  const bool any_will_do = checks_only && laned_.code.data_positions().empty();
  std::vector<int> left = any_will_do ? laned_.live.positions() : usual;
  std::vector<int> found;
  bool in_order = true;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    const auto shows = [&](int position) {
      return position < 0 ? learn::is_constant(bits[i]) : word_[position] == bits[i];
    };
    in_order = in_order && (usual[i] < 0 || shows(usual[i]));
    const auto position = std::ranges::find_if(left, shows);
    if (position == left.end()) continue;
    found.push_back(*position);
    left.erase(position);
  }
  const bool rearranged = found.size() == bits.size() && (checks_only || payload_in(field));
  return rearranged && !in_order ? found : usual;
}

Word Matcher::strangers_in(const Field& field) const {
  Word strangers;
  for (int i = 0; i < field.width; ++i) {
    const std::uint64_t signature = bits_of(field)[i];
    if (!learn::is_constant(signature) && std::ranges::count(word_, signature) == 0)
      strangers.flip(i);
  }
  return strangers;
}

Field as_view(const LanedCode& laned, const Samples& samples, const Matcher& matcher, Field field,
              Role role) {
  field.set_role(role);
  if (role == Role::tied) field.quiet = field.pin.value;
  if (role == Role::position) return as_position(laned, samples, field);
  if (role == Role::syndrome) {
    if (!field.pin.given()) field.pin.active_low = field.pin.hints().has(Hint::low);
    field.quiet = field.pin.active_low ? Word::ones(field.width) : Word();
    return as_syndrome(laned, samples, field);
  }
  if (role == Role::raw_data)
    field.columns = own_flips(laned, homes_of_data(laned, samples, field));
  if (field.shows_payload() || (!field.is_corrected() && !field.is_raw())) return field;
  if (role != Role::mask) {
    field.positions =
        matcher.positions_of(field, role != Role::codeword && role != Role::raw_codeword);
  } else if (field.width == laned.code.data_bits()) {
    field.positions = homes_of_data(laned, samples, field);
  } else {
    field.positions = in_word_order(laned, field.width, false);
  }
  for (int i = 0; i < field.width; ++i) {
    if (field.positions[i] < 0) field.padding.flip(i);
  }
  if (role == Role::recomputed_check) {
    field.columns = recomputed_columns(laned, field.positions);
  } else if (role == Role::mask || field.is_raw()) {
    field.columns = own_flips(laned, field.positions);
  }
  return field;
}

double mismatch_of(const LanedCode& laned, const Samples& samples, const Field& field) {
  const auto is_wrong = [&](const Frame& frame) {
    return (field.of(frame.got) ^ field.value_for(frame)).without(field.padding).any();
  };
  if (field.padding.weight() == field.width) return 1;
  // The columns of a syndrome come from the single flips, so only double flips test them.
  double errors = share_of(samples.singles(), is_wrong);
  for (std::size_t lane = 0; field.role == Role::syndrome && lane < laned.lanes.size(); ++lane)
    errors = std::max(errors, share_of(samples.with(2, lane), is_wrong));
  return (share_of(samples.clean(), is_wrong) + errors) / 2;
}

Review check_syndromes(const LanedCode& laned, const Fields& fields) {
  const int needed = laned.sizes()[Role::check];
  std::string label;
  int width = 0;
  for (const Field& field : syndromes_of(fields)) {
    label += (label.empty() ? "" : " with ") + field.label;
    width += field.width;
  }
  const std::vector<Word> columns = joined_columns(laned, syndromes_of(fields));
  const int rank = linear::rank(columns);
  if (rank < std::min(width, needed)) {
    return {
        {Cause::syndrome, fmt::format("{} is 0 for some words that are no codewords: only {} of "
                                      "its bits are independent, and the code has {} checks",
                                      label, rank, needed)}};
  }
  for (const int position : width < needed ? std::vector<int>() : laned.live.positions()) {
    if (!columns[position].any())
      return {{Cause::syndrome,
               fmt::format("{} is 0 for a flip of bit {}, as for a clean word", label, position)}};
  }
  if (width >= needed) return {};
  return {.notes = {fmt::format("{} shows {} of the code's {} checks, so it is 0 for some errors",
                                label, width, needed)}};
}

bool syndromes_are_complete(const LanedCode& laned, const Fields& fields, const Samples& samples) {
  Fields sums = syndromes_of(fields);
  if (sums.empty()) return false;
  for (const Field& flag : fields) {
    if (!flag.is_flag()) continue;
    const Field sum = as_syndrome(laned, samples, flag);
    if (mismatch_of(laned, samples, sum) == 0) sums.push_back(sum);
  }
  return linear::rank(joined_columns(laned, sums)) >= laned.sizes()[Role::check];
}

}  // namespace eccsim::block
