// A decoder without an encoder. A decoder sees only the syndrome, so it treats all codewords alike:
// they are the coset of its kernel (kernel.cpp) that it takes for clean.
#include <algorithm>
#include <set>

#include "learn/block/kernel.hpp"
#include "learn/block/link.hpp"
#include "learn/block/patterns.hpp"
#include "learn/controls.hpp"
#include "learn/search.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

using Words = std::vector<Word>;

// The ways to give it a whole word: on one port, or as data and check bits.
std::vector<learn::PortMap> word_maps(const dut::ModulePtr& module, const learn::Table& given) {
  const learn::PortMap named = named_map(module, decoder_form(), given);
  std::set<int, std::greater<>> widths = {1};
  for (const Pin& pin : named.inputs()) widths.insert(pin.width);
  std::vector<learn::PortMap> maps;
  for (const int k : widths) {
    const learn::Sizes known{{{Role::data, k}, {Role::check, *widths.begin()}}};
    for (learn::PortMap& map : maps_of(named, known)) {
      for (const Pin& pin : word_pins(map)) map.word.push_back(pin.label());
      const bool whole = map.input(Role::codeword) != nullptr && map.word.size() == 1;
      const bool split = map.input(Role::data) != nullptr && map.input(Role::check) != nullptr &&
                         map.input(Role::codeword) == nullptr;
      if ((whole || split) && map.input(Role::syndrome) == nullptr &&
          map.word_width() <= dut::kWidestWord &&
          std::ranges::count(maps, map.word, &learn::PortMap::word) == 0)
        maps.push_back(std::move(map));
    }
  }
  std::ranges::stable_sort(maps, std::greater(), [](const learn::PortMap& each) {
    return std::tuple(learn::names_heeded(each), !strains_a_name(each), each.word_width());
  });
  return maps;
}

// Finds its levels and its timing. False if no word reaches an output.
bool set_going(learn::PortMap& map) {
  constexpr std::size_t kTrialWords = 64;
  // A detector's flag may be down for no other word than 0.
  Words words = linearity_probes(map.word_width(), kTrialWords, Rng(12, map.word_width()));
  words[2] = words[6] = Word();
  words[4] = Word::ones(map.word_width());
  const int merit = find_levels(map, [&](const learn::PortMap& each) {
    return learn::varying_in(learn::Bench(each).hold(words)).weight();
  });
  words.resize(kTrialWords / 2);
  return merit > 0 && find_timing(map, words, map.word_width() / 2);
}

class LoneDecoder {
public:
  explicit LoneDecoder(const learn::PortMap& map)
      : map_(map),
        bench_(map),
        n_(map.word_width()),
        words_(linearity_probes(n_, kSamples, Rng(12, n_))),
        results_(bench_.hold(words_)) {
    sort_outputs();
  }

  // Empty if it shows no code.
  [[nodiscard]] std::optional<learn::Result<linear::Code>> find_code() const {
    // A fault in the data, or data that is blanked, leaves the flags to go by; and the other way.
    for (const auto& [flags, views] :
         {std::pair{flags_, views_}, std::pair{flags_, Word()}, std::pair{Word(), views_}}) {
      if (!(flags | views).any()) continue;
      const auto kernel = kernel_by(flags, views);
      if (!kernel || std::ssize(kernel->basis) == n_) continue;
      const Word clean = clean_word(*kernel);
      const auto padding = padding_of(kernel->basis, clean);
      if (!padding) return padding.refusal();
      if (const auto code = code_of(kernel->basis, clean.without(*padding), *padding)) return *code;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_linear() const {
    return !(flags_ | views_).without(linear_bits(results_)).any();
  }

  [[nodiscard]] bool flips_single_bits() const {
    const Pin* data = data_pin();
    if (data == nullptr) return false;
    std::vector<int> homes;  // for each bit of the data, the input that it most often equals
    for (int bit = 0; bit < data->width; ++bit) {
      std::vector<std::size_t> misses;
      misses.reserve(n_);
      for (int input = 0; input < n_; ++input)
        misses.push_back(ones_in(map_.offset_of(*data) + bit, input));
      homes.push_back(static_cast<int>(std::ranges::min_element(misses) - misses.begin()));
    }
    Word flipped;
    std::size_t several = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const Word flips =
          results_[i].slice(map_.offset_of(*data), data->width) ^ words_[i].gather(homes);
      flipped |= flips;
      several += flips.weight() > 1 ? 1 : 0;
    }
    return data->width > 3 && 2 * flipped.weight() > data->width && 16 * several < kSamples;
  }

private:
  static constexpr std::size_t kSamples = 1024;

  // Flags, syndromes and masks are the same for a word and for that word plus a codeword. A view
  // changes with the codeword.
  void sort_outputs() {
    const Words again = bench_.hold({words_.rbegin(), words_.rend()});
    Word unsteady;
    for (std::size_t i = 0; i < again.size(); ++i)
      unsteady |= again[i] ^ results_[kSamples - 1 - i];
    const Word linear = linear_bits(results_);
    for (const Pin& pin : map_.outputs()) {
      if (pin.role == Role::valid || pin.role == Role::unchecked) continue;
      const Word mask = map_.mask_of(pin);
      if ((mask & unsteady).any() || !(mask & learn::varying_in(results_)).any()) continue;
      const Hint meaning = pin.meaning();
      const bool reports = meaning == Hint::syndrome || meaning == Hint::mask ||
                           meaning == Hint::position || pin.role == Role::syndrome;
      const bool shows = meaning == Hint::data || meaning == Hint::codeword ||
                         (pin.width > 1 && meaning == Hint::check) || pin.role == Role::data;
      const bool is_view =
          !reports &&
          (follows_input(pin) || (shows && pin.width > 1) ||
           (pin.width > kWidestStatus && is_balanced(pin) && mask.without(linear).any()));
      (is_view ? views_ : flags_) |= mask;
      if (is_view || meaning == Hint::mask) (is_view ? view_pins_ : mask_pins_).push_back(pin);
      const Name name = pin.hints();
      const bool says_good = pin.width == 1 && (meaning == Hint::good || meaning == Hint::valid);
      if (!is_view && (pin.given() ? pin.active_low : says_good != name.active_low()))
        quiet_ |= mask;
    }
    sums_ = flags_ & linear;
  }

  [[nodiscard]] std::size_t ones_in(int bit, int input) const {
    std::size_t ones = 0;
    for (std::size_t i = 0; i < kSamples; ++i)
      ones += results_[i].test(bit) != (input >= 0 && words_[i].test(input)) ? 1 : 0;
    return ones;
  }

  static bool is_lopsided(std::size_t ones) {
    return 10 * ones < 4 * kSamples || 10 * ones > 6 * kSamples;
  }

  [[nodiscard]] bool is_balanced(const Pin& pin) const {
    return !is_lopsided(ones_in(map_.offset_of(pin), -1));
  }

  [[nodiscard]] bool follows_input(const Pin& pin) const {
    for (int input = 0; input < n_; ++input) {
      if (is_lopsided(ones_in(map_.offset_of(pin) + pin.width / 2, input))) return true;
    }
    return false;
  }

  // What a flip at each position adds to these bits of the result for `word`.
  [[nodiscard]] Words changes_around(const Word& word, const Word& bits) const {
    Words words = {word};
    for (int i = 0; i < n_; ++i) words.push_back(word ^ Word::unit(i));
    const Words results = bench_.hold(words);
    Words changes;
    for (int i = 0; i < n_; ++i) changes.push_back((results[i + 1] ^ results[0]) & bits);
    return changes;
  }

  [[nodiscard]] std::optional<Kernel> kernel_by(const Word& flags, const Word& views) const {
    constexpr int kMostSumsSearched = 10;
    Words space;
    for (int i = n_ - 1; i >= 0; --i) space.push_back(Word::unit(i));
    Words origins = {Word(), Word::ones(n_)};
    // A long syndrome gives its own equations, and only the rest needs a search.
    if (const Words columns = changes_around({}, sums_ & flags);
        linear::rank(columns) > kMostSumsSearched) {
      linear::Span span;
      space.clear();
      for (int i = n_ - 1; i >= 0; --i) {
        if (const auto sum = span.add(columns[i], Word::unit(i))) space.push_back(*sum);
      }
      origins = {span.reduce((bench_.hold({Word()})[0] ^ quiet_) & sums_).second};
    }
    // The difference between the views of two words does not change with the codeword. One such
    // difference has a larger kernel than the code, and a short code needs many to cut it down.
    constexpr int kShortWord = 24;
    const std::size_t differences = !views.any() ? 0 : (n_ <= kShortWord ? 12 : 3);
    const int width = width_of(map_.results);
    const Keys keys = [&](Words words) {
      const std::size_t count = words.size();
      for (std::size_t i = 0; i < differences * count; ++i)
        words.push_back(words[i % count] ^ words_[i / count]);
      Words values = bench_.hold(words);
      for (std::size_t i = 0; i < count; ++i) {
        Word key = values[i] & flags;
        for (std::size_t other = i + count; other < values.size(); other += count)
          key = key << width | ((values[i] ^ values[other]) & views);
        values[i] = key;
      }
      values.resize(count);
      return values;
    };
    const Pin* data = data_pin();
    return find_kernel(keys, space, origins,
                       std::min(kMostLoneChecks, n_ - (data != nullptr ? data->width : 1)));
  }

  // The view that can only be the payload, if there is one.
  [[nodiscard]] const Pin* data_pin() const {
    const Pin* data = nullptr;
    for (const Pin& pin : view_pins_) {
      if (pin.width < n_ && pin.meaning() != Hint::check &&
          (data == nullptr || (pin.width > data->width && data->meaning() != Hint::data)))
        data = &pin;
    }
    return data;
  }

  // How many of these errors on `word` it corrects. `results` has the word's own, and then one for
  // each.
  [[nodiscard]] int corrected(std::span<const Word> results, int weight) const {
    int count = 0;
    for (const Pin& pin : view_pins_) {
      const Word mask = map_.mask_of(pin);
      const bool blanked = pin.width > 2 && !(results[0] & mask).any();
      for (const Word& result : results.subspan(1))
        count += blanked || ((result ^ results[0]) & mask).any() ? 0 : 1;
    }
    for (const Pin& pin : mask_pins_) {
      const Word mask = map_.mask_of(pin);
      std::set<Word> shown;
      for (const Word& result : results.subspan(1)) {
        if ((result & mask).weight() == weight) shown.insert(result & mask);
      }
      count += (results[0] & mask).any() ? 0 : static_cast<int>(shown.size());
    }
    return count;
  }

  // Those of `words` around which it corrects the most of these errors.
  [[nodiscard]] Words best_corrected(Words words, const Words& errors) const {
    constexpr std::size_t kMostTried = 1 << 20;
    words.resize(std::min(words.size(), kMostTried / (errors.size() + 1)));
    Words tried;
    for (const Word& word : words) {
      tried.push_back(word);
      for (const Word& error : errors) tried.push_back(word ^ error);
    }
    const Words results = bench_.hold(tried);
    std::map<int, Words> by_count;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto own = std::span(results).subspan(i * (errors.size() + 1), errors.size() + 1);
      by_count[corrected(own, errors[0].weight())].push_back(words[i]);
    }
    return by_count.rbegin()->second;
  }

  // The clean word lies at the centre of those that are corrected to it. If that leaves a choice,
  // it has the rarest flags, and then the fewest of them raised.
  [[nodiscard]] Word clean_word(const Kernel& kernel) const {
    constexpr std::size_t kMostFlagged = 1024;
    constexpr std::size_t kFirstSieve = 8;
    constexpr std::size_t kErrors = 128;
    constexpr int kHeaviest = 4;
    // With a payload of 0, data that is right would look blanked.
    Rng rng(15, 0);
    const Word shift =
        linear::Code(kernel.basis, n_).encode(rng.word(static_cast<int>(kernel.basis.size())) | 1);
    Words cosets = {shift};
    for (const Word& coset : kernel.cosets) cosets.push_back(coset ^ shift);
    const Words results = bench_.hold(cosets);
    std::map<Word, int> alike;
    for (std::size_t i = 1; i < results.size(); ++i) ++alike[results[i] & flags_];
    std::multimap<std::pair<int, int>, Word> ranked;
    for (std::size_t i = 0; i < cosets.size(); ++i) {
      const auto count = alike.find(results[i] & flags_);
      if (count != alike.end())
        ranked.emplace(std::pair(count->second, ((results[i] ^ quiet_) & flags_).weight()),
                       cosets[i]);
    }
    Words words;
    for (const auto& [rank, word] : ranked) words.push_back(word);
    if (view_pins_.empty() && mask_pins_.empty()) return words[0];
    const Patterns patterns(Word::ones(n_), 1);
    const auto errors = [&](int weight, std::size_t count) {
      Words drawn;
      for (std::size_t i = 0; i < std::min<std::uint64_t>(count, patterns.count(weight)); ++i)
        drawn.push_back(patterns.count(weight) <= count ? patterns.nth(weight, i)
                                                        : patterns.random(weight, rng));
      return drawn;
    };
    const bool flags_decide = ranked.begin()->first.first == 1 && mask_pins_.empty();
    if (flags_decide) words.resize(std::min(words.size(), kMostFlagged));
    if (words.size() > kMostFlagged) words = best_corrected(words, errors(1, kFirstSieve));
    words = best_corrected(words, errors(1, n_));
    for (int weight = 2; weight <= std::min(kHeaviest, n_) && words.size() > 1; ++weight)
      words = best_corrected(words, errors(weight, kErrors));
    return words[0];
  }

  // The positions that no output depends on. Only those past the end of a code can be padding.
  [[nodiscard]] learn::Result<Word> padding_of(const Words& kernel, const Word& clean) const {
    linear::Span span;
    for (const Word& vector : kernel) span.add(vector, {});
    const Words changes = changes_around(clean, flags_ | views_);
    Word dead;
    for (int i = 0; i < n_; ++i) {
      if (!changes[i].any() && !span.reduce(Word::unit(i)).first.any()) dead.flip(i);
    }
    const int live = Word::ones(n_).without(dead).bit_width();
    if (dead.any() && (dead.weight() != n_ - live || map_.word.size() > 1 || !views_.any()))
      return learn::ambiguous(fmt::format("no output of {} depends on {} of its word",
                                          map_.module->name, bit_list(dead)));
    return dead;
  }

  // For each of `words`, the bits that may be its payload, the likeliest first: those of the data
  // output, those that a mask reports, and each position.
  [[nodiscard]] Words payload_bits(const Words& words, const Word& clean) const {
    std::vector<int> positions;
    for (const Pin& pin : mask_pins_) {
      const Words changes = changes_around(clean, map_.mask_of(pin));
      for (int i = 0; i < pin.width && pin.width < n_; ++i) {
        const auto at = std::ranges::find(changes, Word::unit(map_.offset_of(pin) + i));
        if (at != changes.end()) positions.push_back(static_cast<int>(at - changes.begin()));
      }
    }
    for (int i = 0; i < n_; ++i) positions.push_back(i);
    const Pin* data = data_pin();
    Words bits = bench_.hold(words);
    for (std::size_t i = 0; i < words.size(); ++i) {
      bits[i] = data == nullptr ? words[i].gather(positions)
                                : bits[i].slice(map_.offset_of(*data), data->width) |
                                      words[i].gather(positions) << data->width;
    }
    return bits;
  }

  // k of those bits that tell all codewords apart. A data bit that is stuck leaves its place to a
  // position, so that the check shows just that bit to be wrong.
  [[nodiscard]] std::vector<int> chosen_bits(const Words& bits) const {
    const int k = static_cast<int>(bits.size()) - 1;
    linear::Span span;
    const auto is_new = [&](int bit) {
      Word column;
      for (int i = 0; i < k; ++i) {
        if (bits[i + 1].test(bit) != bits[0].test(bit)) column.flip(i);
      }
      return !span.add(column, {});
    };
    std::vector<int> chosen(k, -1);
    int next = data_pin() != nullptr ? k : 0;
    for (int i = 0; i < next; ++i) chosen[i] = is_new(i) ? i : -1;
    for (int& bit : chosen) {
      for (; bit < 0; ++next) bit = is_new(next) ? next : -1;
    }
    return chosen;
  }

  [[nodiscard]] std::optional<linear::Code> code_of(const Words& kernel, const Word& clean,
                                                    const Word& padding) const {
    Words codewords = {clean};
    linear::Span independent;
    for (const Word& vector : kernel) {
      if (!independent.add(vector.without(padding), {}))
        codewords.push_back(clean ^ vector.without(padding));
    }
    const int k = static_cast<int>(codewords.size()) - 1;
    // With constant check bits, those are more likely a syndrome that other logic works out.
    if (k == 0 || learn::varying_in(codewords).weight() == k ||
        (data_pin() != nullptr && data_pin()->width != k))
      return std::nullopt;
    const Words bits = payload_bits(codewords, clean);
    const std::vector<int> chosen = chosen_bits(bits);
    linear::Span by_payload;
    for (int i = 1; i <= k; ++i)
      by_payload.add((bits[i] ^ bits[0]).gather(chosen), codewords[i] ^ clean);
    Words rows;
    for (int i = 0; i < k; ++i) rows.push_back(by_payload.reduce(Word::unit(i)).second);
    return linear::Code(rows, n_, clean ^ by_payload.reduce(bits[0].gather(chosen)).second);
  }

  const learn::PortMap& map_;
  learn::Bench bench_;
  int n_;
  Words words_;
  Words results_;
  // Bits of the result.
  Word flags_;
  Word sums_;   // the flags that are linear
  Word quiet_;  // the flags that their names put at 1 for a clean word
  Word views_;
  std::vector<Pin> view_pins_;
  std::vector<Pin> mask_pins_;
};

}  // namespace

Handling handling_of(const dut::ModulePtr& module, const learn::Table& given) {
  auto maps = word_maps(module, given);
  if (maps.empty() || !set_going(maps[0])) return Handling::other;
  const LoneDecoder decoder(maps[0]);
  if (decoder.is_linear()) return Handling::linear;
  return decoder.flips_single_bits() ? Handling::single_flips : Handling::other;
}

learn::Result<std::vector<Link>> lone_decoders_of(const dut::ModulePtr& module,
                                                  const learn::Table& given) {
  constexpr std::size_t kMostMaps = 3;
  auto maps = word_maps(module, given);
  maps.resize(std::min(maps.size(), kMostMaps));
  std::vector<Link> links;
  for (learn::PortMap& map : maps) {
    if (!links.empty() && learn::names_heeded(map) < learn::names_heeded(links[0].decoder)) break;
    if (!set_going(map)) continue;
    const auto code = LoneDecoder(map).find_code();
    if (code && !*code) return code->refusal();
    if (code) links.push_back({**code, std::nullopt, map});
  }
  if (links.empty())
    return learn::ambiguous(
        fmt::format("{} does not act as the decoder of a linear code with a syndrome output or at "
                    "most {} check bits; --encoder names its encoder",
                    module->name, kMostLoneChecks));
  return links;
}

}  // namespace eccsim::block
