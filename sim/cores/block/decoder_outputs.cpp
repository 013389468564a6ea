#include <numeric>
#include <set>

#include "cores/block/matcher.hpp"
#include "cores/block/outputs.hpp"
#include "cores/names.hpp"

namespace eccsim::block {
namespace {

constexpr int kWidestStatus = 6;

class Namer {
public:
  Namer(Design& design, const Samples& samples)
      : design_(design),
        side_(design.link.decoder),
        samples_(samples),
        matcher_(design, samples.with(0)),
        k_(design.code.data_bits()),
        n_(design.code.length()) {
    std::vector<Word> results;
    for (const Frame& frame : samples.with(0)) results.push_back(frame.got);
    clean_ = signatures_of(results, width_of(side_.interface.outputs));
  }

  void run() {
    for (const dut::Port& port : side_.interface.outputs) {
      const Field whole{
          .port = {port.name}, .lowest = side_.offset_of(port.name), .width = port.width};
      if (side_.given_port(port.name) != nullptr) {
        add_given(whole);
      } else if (const Role role = role_of(whole); role != Role::unchecked || !split(whole)) {
        add(whole, role);
      }
    }
    settle_views();
  }

private:
  [[nodiscard]] std::span<const std::uint64_t> clean_bits(const Field& field) const {
    return std::span(clean_).subspan(field.lowest, field.width);
  }

  [[nodiscard]] bool is_steady(const Field& field) const {
    return std::ranges::all_of(clean_bits(field),
                               [](std::uint64_t s) { return s == 0 || s == ~0ULL; });
  }

  [[nodiscard]] bool reacts(const Field& field) const {
    const Word quiet = field.of(samples_.with(0)[0].got);
    const auto differs = [&](const Frame& frame) { return field.of(frame.got) != quiet; };
    return std::ranges::any_of(samples_.singles, differs) ||
           std::ranges::any_of(samples_.by_weight, [&](const auto& frames) {
             return std::ranges::any_of(frames, differs);
           });
  }

  [[nodiscard]] std::vector<Word> columns_of(const Field& field) const {
    std::vector<Word> columns(n_);
    for (const Frame& frame : samples_.singles)
      columns[frame.flips.bit_width() - 1] = field.of(frame.got);
    return columns;
  }

  [[nodiscard]] bool is_linear(Field field) const {
    field.port.role = Role::syndrome;
    field.columns = columns_of(field);
    return std::ranges::all_of(samples_.with(2), [&](const Frame& frame) {
      return field.of(frame.got) == Design::view_value(field, {}, {}, frame.flips);
    });
  }

  // An output that is the same for every clean word.
  [[nodiscard]] Role role_of_steady(const Field& field, const Name& name) const {
    const auto columns = columns_of(field);
    const std::set<Word> values(columns.begin(), columns.end());
    const auto lone_ones =
        std::ranges::count_if(values, [](const Word& value) { return value.weight() == 1; });
    const bool mask_sized = field.width == n_ || field.width == k_;
    if (!reacts(field)) return name.data() && field.width == k_ ? Role::data : Role::unchecked;
    if (field.width == 1) return Role::error;
    if (mask_sized && (name.has("mask* vec* flip* pattern") ||
                       (2 * lone_ones > field.width && lone_ones + 1 >= std::ssize(values) &&
                        !is_status_like(name))))
      return Role::mask;
    if (values.size() > 3 && is_linear(field)) return Role::syndrome;
    return values.size() <= 3 && field.width <= kWidestStatus ? Role::status : Role::unchecked;
  }

  static bool is_status_like(const Name& name) { return name.has("status num* count cnt"); }

  [[nodiscard]] Role role_of(const Field& field) const {
    const Name name(field.port.bits ? "" : field.port.name);
    const bool remembers = !std::ranges::equal(
        samples_.with(0), samples_.clean_again,
        [&](const Frame& a, const Frame& b) { return field.of(a.got) == field.of(b.got); });
    if (remembers &&
        (name.has("sticky *count cnt* total* seen log* latch* last") || !name.error()) &&
        !name.data() && !names_flag(name))
      return Role::unchecked;
    if (name.syndrome()) return Role::syndrome;
    if (field.width == 1 && (names_flag(name) || name.error()) &&
        (k_ > 1 || is_steady(field) || !name.data()))
      return Role::error;
    if (field.width == 1 && name.all_is_well() &&
        (reacts(field) || !side_.interface.controls.clock) && k_ > 1)
      return Role::error;
    if (is_steady(field)) {
      const Role role = role_of_steady(field, name);
      const bool dead_status =
          !reacts(field) && field.width == 2 && (name.error() || is_status_like(name));
      return dead_status && role == Role::unchecked ? Role::status : role;
    }
    return role_of_varying(field, name);
  }

  static bool names_flag(const Name& name) {
    return name.errors() > 0 || name.uncorrectable() || name.corrected();
  }

  [[nodiscard]] Role role_of_varying(const Field& field, const Name& name) const {
    const auto positions = matcher_.positions(clean_bits(field));
    const auto shown = std::ranges::count_if(positions, [](int position) { return position >= 0; });
    const bool mapped = std::ranges::count(positions, -2) == 0;
    const auto payload = matcher_.payload_in(clean_bits(field));
    if (field.width == k_ && payload) return Role::data;
    if (payload && shown <= k_ && field.width != n_) return Role::unchecked;  // to be split
    if (payload && shown == k_ && mapped) return Role::unchecked;
    if (field.width == k_ && !name.check() && !name.error() &&
        (name.data() || !mapped || !has_twin(field)))
      return Role::data;
    if (mapped && shown > k_ && field.width >= design_.code.varying().weight())
      return Role::codeword;
    if (mapped && (k_ > 1 || field.width > 1)) return Role::check;
    if (name.has("mask* vec*") && (field.width == n_ || field.width == k_)) return Role::mask;
    if (field.width == n_ && !payload) return Role::codeword;
    if (field.width == n_ && (name.codeword() || name.corrected() || name.data()))
      return Role::codeword;
    if (field.width == 1 && side_.interface.outputs.size() == 1) return Role::error;
    return field.width == 2 && (name.error() || is_status_like(name)) ? Role::status
                                                                      : Role::unchecked;
  }

  [[nodiscard]] bool has_twin(const Field& field) const {
    return std::ranges::count(side_.interface.outputs, field.width, &dut::Port::width) > 1;
  }

  static Field part_of(Field whole, int lowest, int width) {
    whole.port.bits = {lowest, width};
    whole.lowest += lowest;
    whole.width = width;
    return whole;
  }

  // A packed struct: the payload, and beside it a syndrome, flags or padding.
  bool split(const Field& whole) {
    const auto payload = matcher_.payload_in(clean_bits(whole));
    if (!payload && !is_steady(whole)) return false;
    if (payload) add(part_of(whole, *payload, k_), Role::data);
    const int end = payload ? *payload + k_ : whole.width;
    std::vector<Field> rest = pieces_of(whole, 0, payload.value_or(end));
    for (Field& piece : pieces_of(whole, end, whole.width)) rest.push_back(std::move(piece));
    const bool has_syndrome =
        std::ranges::any_of(rest, [&](const Field& f) { return role_of(f) == Role::syndrome; });
    if (!payload && !has_syndrome) return false;
    for (const Field& piece : rest) {
      if (reacts(piece)) add(piece, role_of(piece));
    }
    return true;
  }

  // Runs of three or more linear bits, and runs of the others.
  [[nodiscard]] std::vector<Field> pieces_of(const Field& whole, int begin, int end) const {
    constexpr int kNarrowestSyndrome = 3;
    std::vector<Field> pieces;
    int loose = begin;
    const auto add_loose = [&](int until) {
      for (const int width = until - loose == 2 ? 2 : 1; loose < until; loose += width)
        pieces.push_back(part_of(whole, loose, width));
    };
    for (int at = begin, run = 0; at < end; at += std::max(run, 1)) {
      const auto linear = [&](int i) {
        return reacts(part_of(whole, i, 1)) && is_linear(part_of(whole, i, 1));
      };
      for (run = 0; at + run < end && linear(at + run);) ++run;
      if (run < kNarrowestSyndrome) continue;
      add_loose(at);
      pieces.push_back(part_of(whole, at, run));
      loose = at + run;
    }
    add_loose(end);
    return pieces;
  }

  void add_given(const Field& whole) {
    for (const binding::Port& port : side_.given.ports) {
      if (port.name != whole.port.name || port.role == Role::open) continue;
      Field field = port.bits ? part_of(whole, port.bits->lowest, port.bits->width) : whole;
      field.given = true;
      field.port.active_low = port.active_low;
      const int width = field.width;
      if ((port.role == Role::data && width != k_) ||
          (port.role == Role::mask && width != k_ && width != n_) ||
          (port.role == Role::status && width > kWidestStatus)) {
        throw Error(
            "{}: {} has {} bits, which cannot be the {} of a code with {} bits of data and {} in "
            "all",
            port.remark, field.label(), width, name_of(port.role), k_, n_);
      }
      add(field, port.role);
    }
  }

  // Where a check bit is a copy of a data bit, the decoder's mask says which of the two is data.
  [[nodiscard]] std::vector<int> data_positions_for(const Field& mask) const {
    std::vector<int> positions = design_.code.data_positions();
    positions.resize(k_, -1);
    for (const Frame& frame : samples_.singles) {
      const int bit = mask.of(frame.got).bit_width() - 1;
      const int position = frame.flips.bit_width() - 1;
      if (bit < 0 || positions[bit] < 0) continue;
      const auto alike = [&](const Word& row) {
        return row.test(position) == row.test(positions[bit]);
      };
      if (std::ranges::all_of(design_.code.rows(), alike)) positions[bit] = position;
    }
    return positions;
  }

  void add(Field field, Role role) {
    field.port.role = role;
    if (role == Role::syndrome) field.columns = columns_of(field);
    if (role == Role::mask && field.width != n_) {
      field.positions = data_positions_for(field);
    } else if (field.is_view() && role != Role::data) {
      field.positions = matcher_.positions(clean_bits(field));
      if (role == Role::mask || std::ranges::count(field.positions, -2) != 0) place_in_order(field);
    }
    design_.fields.push_back(std::move(field));
  }

  // For a view whose bits cannot be matched, because they are wrong: where they ought to be.
  void place_in_order(Field& field) const {
    std::vector<int> positions(n_);
    std::iota(positions.begin(), positions.end(), 0);
    const std::vector<int>& data = design_.code.data_positions();
    if (field.role() == Role::check)
      std::erase_if(positions, [&](int p) { return std::ranges::count(data, p) != 0; });
    if (std::ssize(positions) != field.width)
      throw Error("{} has {} bits, but should have {}", field.label(), field.width,
                  positions.size());
    const Word live = design_.code.varying();
    std::ranges::replace_if(
        positions, [&](int position) { return !live.test(position); }, -1);
    field.positions = positions;
  }

  // Beside a view that is corrected and on time, one that is not is taken to be for debugging.
  void settle_views() {
    const auto on_time = [&](const Field& field) {
      const auto change = side_.changes.find(field.port.name);
      return change == side_.changes.end() || change->second.second == side_.latency;
    };
    const auto raw = [&](const Field& field) {
      return field.is_view() && field.role() != Role::mask &&
             std::ranges::all_of(samples_.singles, [&](const Frame& frame) {
               return field.of(frame.got) ==
                      Design::view_value(field, design_.code.data_of(frame.input), frame.input, {});
             });
    };
    const auto sound = [&](const Field& field) {
      return field.is_view() && on_time(field) && !raw(field);
    };
    if (std::ranges::none_of(design_.fields, sound)) return;
    for (Field& field : design_.fields) {
      const bool named_result = field.is_view() && Name(field.port.name).has("cor* fix* decoded");
      if (!field.given && !field.is_flag() && !named_result && (!on_time(field) || raw(field)))
        field.port.role = Role::unchecked;
    }
  }

  Design& design_;
  const Side& side_;
  const Samples& samples_;
  Matcher matcher_;
  int k_;
  int n_;
  std::vector<std::uint64_t> clean_;
};

}  // namespace

void name_decoder_outputs(Design& design, const Samples& samples) { Namer(design, samples).run(); }

Finding check_syndromes(Design& design) {
  const int needed = design.code.varying().weight() - design.code.data_bits();
  std::vector<Word> columns(design.code.length());
  std::string label;
  int width = 0;
  for (const Field& field : design.fields) {
    if (field.role() != Role::syndrome) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i] |= field.columns[i] << width;
    label += (label.empty() ? "" : " with ") + field.label();
    width += field.width;
  }
  const int rank = linear::rank(columns);
  if (rank < std::min(width, needed)) {
    return {Cause::syndrome, fmt::format("{} is 0 for some words that are no codewords: only {} of "
                                         "its bits are independent, and the code has {} checks",
                                         label, rank, needed)};
  }
  if (width > 0 && width < needed)
    design.notes.push_back(fmt::format(
        "{} shows {} of the code's {} checks, so it is 0 for some errors", label, width, needed));
  return {};
}

}  // namespace eccsim::block
