// Where a word is stored is found by writing it many times and watching the arrays. The values that
// a stored bit takes are its signature. That tells which bit of the data it is, if any, and which
// bit of another word is its counterpart.
#include <fmt/format.h>

#include <cstring>
#include <numeric>
#include <set>
#include <utility>

#include "analysis/distance.hpp"
#include "check/probe.hpp"
#include "learn/memory/design.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

constexpr int kWrites = 40;  // so that no two bits have one signature by chance
constexpr int kWritesToFind = 8;
constexpr std::size_t kPage = 256;  // bytes

using Place = std::pair<std::size_t, std::size_t>;  // an array, and a bit or a page of it
using Signatures = std::map<Place, std::uint64_t>;

// Both ends, a neighbour of word 0, each address line alone, and some more.
std::vector<std::uint64_t> site_addresses(std::uint64_t depth) {
  constexpr int kRandomSites = 4;
  std::set<std::uint64_t> addresses = {0, depth - 1, std::min<std::uint64_t>(3, depth - 1)};
  for (std::uint64_t line = 1; line < depth; line *= 2) addresses.insert(line);
  for (int i = 0; i < kRandomSites; ++i) addresses.insert(Rng(depth, i).below(depth));
  return {addresses.begin(), addresses.end()};
}

Word written(int width, int index) { return Rng(width, index).word(width); }

bool is_chosen(const dut::Array& array, const std::string& chosen) {
  return chosen.empty() || std::ranges::any_of(split(chosen, ' '), [&](const std::string& name) {
           return ('.' + array.name).ends_with('.' + name);
         });
}

// Follows the arrays over the writes to one word. After the first few it looks only where those did
// something, so a large memory costs little more than a small one.
class Watcher {
public:
  explicit Watcher(std::string chosen) : chosen_(std::move(chosen)) {}

  void look(int index, std::span<const dut::Array> arrays) {
    if (index == 0) pages_.clear(), toggles_.clear();
    shadows_.resize(arrays.size());
    for (std::size_t i = 0; index <= kWritesToFind && i < arrays.size(); ++i) {
      if (!is_chosen(arrays[i], chosen_)) continue;
      shadows_[i].resize(arrays[i].bytes);
      for (std::size_t at = 0; at < arrays[i].bytes; at += kPage) {
        const std::size_t size = std::min(kPage, arrays[i].bytes - at);
        if (std::memcmp(&shadows_[i][at], arrays[i].data + at, size) == 0) continue;
        if (index == 0) std::memcpy(&shadows_[i][at], arrays[i].data + at, size);
        if (index > 0) pages_.emplace(i, at);
      }
    }
    for (const auto& [i, from] : pages_) {
      for (std::size_t at = from; at < std::min(from + kPage, arrays[i].bytes); ++at) {
        const unsigned changed =
            std::exchange(shadows_[i][at], arrays[i].data[at]) ^ arrays[i].data[at];
        for (const int position : positions_of(changed))
          toggles_[{i, 8 * at + position}] |= bit(index);
      }
    }
  }

  // A scrubber may change any other word once.
  [[nodiscard]] Signatures signatures() const {
    constexpr int kLeastToggles = 3;
    Signatures found;
    for (const auto& [place, toggles] : toggles_) {
      if (std::popcount(toggles) < kLeastToggles) continue;
      bool value = (shadows_[place.first][place.second / 8] >> place.second % 8 & 1) != 0;
      for (int i = kWrites - 1; i >= 0; value = value != ((toggles >> i & 1) != 0), --i)
        found[place] |= value ? bit(i) : 0;
    }
    return found;
  }

private:
  std::string chosen_;
  std::vector<std::vector<std::uint8_t>> shadows_;
  std::set<Place> pages_;
  Signatures toggles_;
};

// Another write takes the word out of any buffer.
void add_watched_write(const Design& design, std::uint64_t address, Word data, int index,
                       Sequence& sequence) {
  sequence.push_back(design.op(Op::Kind::write, address, std::move(data)));
  sequence.push_back(
      design.op(Op::Kind::write, design.depth > 2 && address != 2 ? 2 : (address == 0 ? 1 : 0)));
  sequence.push_back({.kind = Op::Kind::look, .address = static_cast<std::uint64_t>(index)});
}

std::vector<dut::Outputs> watch(
    const Design& design, const Sequence& sequence,
    const std::function<void(Probe&, int, std::span<const dut::Array>)>& look) {
  return probe([&](Probe& bench) {
    Design watched = design;
    watched.format.look = [&](const Op& op, std::span<const dut::Array> arrays) {
      bench.tick();
      look(bench, static_cast<int>(op.address), arrays);
    };
    play(core_of(
             watched, [&](const Frame&, Sequence& own) { own = sequence; }, false),
         {});
  });
}

std::vector<Signatures> signatures_at(const Design& design,
                                      const std::vector<std::uint64_t>& addresses,
                                      const std::string& chosen) {
  Sequence sequence;
  for (const std::uint64_t address : addresses) {
    for (int i = 0; i < kWrites; ++i)
      add_watched_write(design, address, written(design.contract.width, i), i, sequence);
  }
  Watcher watcher(chosen);
  std::vector<Signatures> all(1);
  for (const dut::Outputs& each : watch(design, sequence, [&](Probe&bench, int index, auto arrays) {
         watcher.look(index, arrays);
         if (index + 1 < kWrites) return;
         for (const auto& [place, signature] : watcher.signatures())
           bench.keep({Word(place.first) << 128 | Word(place.second) << 64 | signature});
         bench.keep({.ready = false});
       })) {
    if (each.ready) all.back()[{each.word.limb(2), each.word.limb(1)}] = each.word.limb(0);
    if (!each.ready) all.emplace_back();
  }
  all.resize(addresses.size());
  return all;
}

struct ArrayInfo {
  std::string name;
  std::uint64_t entries = 0;
};

std::vector<ArrayInfo> arrays_of(const Design& design) {
  const std::string lines = probe_for_text([&](Probe& /*bench*/) {
    dut::Pins pins(*design.wiring.module, design.wiring.interface, {});
    std::string text;
    for (const dut::Array& array : pins.model().arrays())
      text += fmt::format("{} {}\n", array.entries, array.name);
    return text;
  });
  std::vector<ArrayInfo> found;
  for (const std::string& line : split(lines, '\n')) {
    if (!line.empty()) found.push_back({line.substr(line.find(' ') + 1), std::stoull(line)});
  }
  return found;
}

// Returns whether a few words share some bits, as they do where a row has one code word for
// several.
bool drop_shared(std::vector<Signatures>& all) {
  std::map<Place, std::size_t> users;
  for (const Signatures& site : all) {
    for (const auto& [place, signature] : site) ++users[place];
  }
  const auto is_buffer = [&](const Place& place) {
    return users[place] > 1 && 2 * users[place] >= all.size();
  };
  for (Signatures& site : all)
    std::erase_if(site, [&](const auto& entry) { return is_buffer(entry.first); });
  return std::ranges::any_of(all[0], [&](const auto& entry) { return users[entry.first] > 1; }) &&
         std::ranges::any_of(all[0], [&](const auto& entry) { return users[entry.first] == 1; });
}

// A signature and its complement stand for one bit, as an address may invert a check bit.
std::uint64_t normal(std::uint64_t signature) {
  return (signature & 1) != 0 ? signature ^ low_bits(kWrites) : signature;
}

// Gives each site its cells: the bits of the data in their order, and then the others.
void order_cells(const std::vector<Signatures>& all, const std::vector<std::uint64_t>& addresses,
                 Design& design) {
  std::vector<std::uint64_t> order(design.contract.width);
  for (int i = 0; i < kWrites; ++i) {
    for (const int position : written(design.contract.width, i).positions())
      order[position] |= bit(i);
  }
  const auto fullest = std::ranges::max_element(all, {}, &Signatures::size);
  std::multiset<std::uint64_t> left;
  for (const auto& [place, signature] : *fullest) left.insert(normal(signature));
  const auto take = [&](std::uint64_t signature) {
    return !left.extract(normal(signature)).empty();
  };
  std::vector<std::uint64_t> positions;
  for (int i = 0; i < std::ssize(order); ++i) {
    if (take(order[i])) positions.push_back(order[i]), design.format.data_bits.push_back(i);
  }
  for (const auto& [place, signature] : *fullest) {
    if (take(signature)) positions.push_back(signature);
  }
  design.length = static_cast<int>(positions.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    std::multimap<std::uint64_t, std::pair<Place, std::uint64_t>> own;
    for (const auto& [place, signature] : all[i])
      own.emplace(normal(signature), std::pair(place, signature));
    Site& site = design.format.sites.emplace_back(Site{addresses[i]});
    for (const std::uint64_t wanted : positions) {
      const auto found = own.lower_bound(normal(wanted));
      if (found == own.end() || found->first != normal(wanted)) break;
      const auto [place, signature] = own.extract(found).mapped();
      site.cells.push_back({place.first, place.second, signature != wanted});
    }
  }
}

// The stored word of all zeros, and then of each bit alone.
std::vector<Word> stored_words(const Design& design, const Site& site) {
  Sequence sequence;
  for (int i = 0; i <= design.contract.width; ++i)
    add_watched_write(design, site.address, i == 0 ? Word() : Word::unit(i - 1), i, sequence);
  std::vector<Word> words;
  for (const dut::Outputs& each : watch(design, sequence, [&](Probe&bench, int, auto arrays) {
         Word word;
         for (int i = 0; i < std::ssize(site.cells); ++i) {
           const Cell& cell = site.cells[i];
           if ((arrays[cell.array].data[cell.bit / 8] >> cell.bit % 8 & 1) != 0) word.flip(i);
         }
         bench.keep({word});
       }))
    words.push_back(each.word);
  words.resize(design.contract.width + 1);
  return words;
}

// Data bits that share a stored bit are in one lane.
std::vector<Lane> lanes_of(const std::vector<Word>& rows, int length) {
  std::vector<std::pair<Word, std::vector<Word>>> groups;
  for (const Word& row : rows) {
    std::pair<Word, std::vector<Word>> joined = {row, {row}};
    std::erase_if(groups, [&](const auto& group) {
      if (length > std::ssize(rows) && !(group.first & row).any()) return false;
      joined.first |= group.first;
      joined.second.insert(joined.second.end(), group.second.begin(), group.second.end());
      return true;
    });
    groups.push_back(std::move(joined));
  }
  std::vector<Lane> lanes;
  for (auto& [used, own] : groups) {
    const std::vector<int> positions = used.positions();
    if (positions.empty()) continue;
    for (Word& row : own) row = row.gather(positions);
    lanes.push_back({positions, static_cast<int>(own.size()),
                     analysis::distance_of({own, static_cast<int>(positions.size())}).value});
  }
  return lanes;
}

}  // namespace

std::uint64_t capacity_of(const Design& design, const std::string& array) {
  const auto leaf_of = [](const std::string& name) { return name.substr(name.rfind('.') + 1); };
  const std::vector<ArrayInfo> arrays = arrays_of(design);
  std::map<std::size_t, int> bits;
  const Signatures first = signatures_at(design, {0}, array)[0];
  for (const auto& [place, signature] : first) ++bits[place.first];
  if (bits.empty()) return 0;
  const std::string leaf = leaf_of(
      arrays[std::ranges::max_element(bits, {}, [](const auto& entry) { return entry.second; })
                 ->first]
          .name);
  std::uint64_t entries = 0;
  std::uint64_t sharers = 0;
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    if (leaf_of(arrays[i].name) != leaf) continue;
    entries += arrays[i].entries;
    sharers += bits.contains(i) ? 1 : 0;
  }
  return entries / sharers;
}

void find_storage(Design& design, const std::string& array) {
  const std::vector<std::uint64_t> addresses = site_addresses(design.depth);
  const std::vector<ArrayInfo> arrays = arrays_of(design);
  std::vector<Signatures> all =
      arrays.empty() ? std::vector<Signatures>(1) : signatures_at(design, addresses, array);
  if (drop_shared(all)) {
    design.why_no_flips = "several words share one code word";
  } else if (std::ranges::all_of(all, &Signatures::empty)) {
    design.why_no_flips = design.map.module->has_unknowns
                              ? "the arrays of VHDL cannot be reached"
                              : "no array was found that holds its words";
  }
  if (!design.why_no_flips.empty()) {
    for (const std::uint64_t address : addresses) design.format.sites.push_back({address});
    return;
  }
  order_cells(all, addresses, design);
  std::set<std::string> names;
  for (const Signatures& site : all) {
    for (const auto& [place, signature] : site) names.insert(arrays[place.first].name);
  }
  design.arrays.assign(names.begin(), names.end());
  const auto whole = std::ranges::max_element(design.format.sites, {},
                                              [](const Site& site) { return site.cells.size(); });
  std::vector<Word> rows = stored_words(design, *whole);
  const Word offset = rows[0];
  rows.erase(rows.begin());
  for (Word& row : rows) row ^= offset;
  design.code = learn::generator_text(rows, offset, design.length);
  design.lanes = lanes_of(rows, design.length);
  for (const Lane& lane : design.lanes) {
    Word& bits = design.contract.lanes.emplace_back();
    for (const int position : lane.positions) bits.flip(position);
  }
}

}  // namespace eccsim::memory
