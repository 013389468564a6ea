#include "learn/names.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <optional>
#include <set>

#include "support/text.hpp"

namespace eccsim::learn {
namespace {

using Words = std::vector<std::string>;

struct Entry {
  Hint hint;
  const char* words;  // a-b is two words in a row, which then mean nothing by themselves
};

constexpr auto kHints = std::to_array<Entry>({
    {Hint::clock, "clk clock ck ce cen cke clken clkena"},
    {Hint::reset, "rst reset res por presetn"},
    {Hint::clear, "clr clear wipe flush"},
    {Hint::first, "first init initialize initialise sof sop som restart preset start-of"},
    {Hint::last, "last eof eop eom end-of"},
    {Hint::start, "start go req request load ld new begin"},
    {Hint::valid, "valid vld val dv stb strobe tick"},
    {Hint::strobe, "we wen wr write push update"},
    {Hint::enable, "en ena enb enable ce cen cke clken clkena adv advance"},
    {Hint::stall, "stall hold pause"},
    {Hint::done, "done finish finished ack complete"},
    {Hint::ready, "ready rdy"},
    {Hint::busy, "busy idle"},
    {Hint::data, "data dat din dout msg message payload info decoded byte serial sin sout"},
    {Hint::check, "check checks chk par parity parities ecc red redundancy checkbits"},
    {Hint::codeword, "code coded codeword cw encoded block"},
    {Hint::syndrome, "syn synd syndrome syndromes sindrome"},
    {Hint::mask, "mask vec vector flip flips pattern"},
    {Hint::remainder, "crc fcs lfsr rem remainder residue sum checksum"},
    {Hint::bytes,
     "keep strb be ben bytes byte-en byte-enable byte-valid empty len length size mod width"},
    {Hint::error,
     "err errno errs error errors det detect detected fault faulty bad mismatch alarm invalid "
     "incorrect "
     "wrong nok fail failed failure"},
    {Hint::good, "ok okay good correct clean pass passed match matches matched"},
    {Hint::status, "status flag flags"},
    {Hint::count, "count cnt counter num number"},
    {Hint::corrected,
     "cor corr correct corrector corrected correctable correctible correction ce fix fixed fixable "
     "repair repaired recovered recoverable"},
    {Hint::uncorrectable,
     "uncor uncorr uncorrect uncorrected uncorrectable unc ue due ncerr mbe multi multiple fatal "
     "unfixable unrecoverable non-correctable not-correctable no-correct not-corrected non-corr "
     "incorrectable uncorrectible irrecoverable unrepairable un-correctable un-corrected un-corr "
     "non-recoverable not-recoverable unfixed not-fixed cannot-correct correction-failed "
     "correction-fail corr-fail"},
    {Hint::one_error, "single sgl sb sbe sbit serr sec 1-bit 1-b 1-err one-bit one-err one-error"},
    {Hint::two_errors,
     "double dbl dual db dbe dbit derr ded 2-bit 2-b 2-err two-bit two-err two-errors"},
    {Hint::three_errors, "triple ted 3-bit 3-b 3-err three-bit three-err three-errors"},
    {Hint::possible, "correctable correctible fixable recoverable"},
    {Hint::of_correction,
     "corrected correctable correctible uncorr uncorrect uncorrected uncorrectable uncorrectible "
     "incorrectable non-correctable not-correctable un-correctable sbe dbe"},
    {Hint::inject, "inj inject injection force corrupt poison overwrite override ovr scan"},
    {Hint::mode, "mode bypass cfg config sel select disable dis"},
    {Hint::log, "sticky seen log logged latched total ever dbg debug irq intr interrupt stats"},
    {Hint::position, "pos position loc location index idx addr address bit-no bit-nr"},
    {Hint::sideband, "tag id user meta sideband dest"},
    {Hint::low, "n ni no not free nb bar presetn nsyn"},
    {Hint::maybe_low, "cen"},
    {Hint::raw, "raw uncorrected received original orig stored"},
    {Hint::recomputed,
     "calc calculated computed recomputed gen generated generator expected fresh"},
    {Hint::inner, "next nxt reg state raw"},
    {Hint::writing, "enc encode encoder encoded tx wr write wdata"},
    {Hint::reading, "dec decode decoder decoded rx rd read rdata"},
    {Hint::encoder, "enc encode encoder encoding"},
    {Hint::decoder, "dec deco dcd decode decoder decoding"},
    {Hint::codec, "codec endec"},
    {Hint::checker, "det detect detector check checker chk sed ded"},
    {Hint::testbench, "tb test tests testbench bench tester fpv sva formal"},
    {Hint::sec, "sec daec taec"},
    {Hint::secded, "secded sec-ded hsiao"},
    {Hint::dected, "dected dec-ted"},
    {Hint::daec, "daec"},
    {Hint::taec, "taec"},
    {Hint::corrects, "ecc edac"},
    {Hint::corrects_all, "hamming bch golay"},
    {Hint::bch, "bch"},
    {Hint::golay, "golay"},
    {Hint::symbols, "rs reed solomon chipkill"},
    {Hint::error_control, "parity fec reed solomon chipkill"},
    {Hint::crc, "crc fcs"},
    {Hint::shift, "shift"},
    {Hint::filler, "in out input output of bit bits word packet frame sys sync async axi non"},
});

enum class For : std::uint8_t { any, bit, word };

struct Meaning {
  For width;
  Hint hint;
  Hint with = Hint::none;  // the name must have this too
  Hint means = hint;
};

// The first row that fits a name is its meaning.
constexpr auto kMeanings = std::to_array<Meaning>({
    {For::any, Hint::log},
    {For::any, Hint::inject},
    {For::bit, Hint::enable, Hint::clock, Hint::clock_enable},
    {For::bit, Hint::enable, Hint::check, Hint::mode},
    {For::bit, Hint::enable, Hint::corrected, Hint::mode},
    {For::any, Hint::syndrome},
    {For::word, Hint::position},
    {For::word, Hint::sideband},
    {For::word, Hint::bytes},
    {For::word, Hint::count},
    {For::word, Hint::mask},
    {For::word, Hint::valid, Hint::none, Hint::bytes},
    {For::word, Hint::enable, Hint::none, Hint::bytes},
    {For::word, Hint::status},
    {For::word, Hint::error, Hint::check, Hint::error},
    {For::word, Hint::error, Hint::codeword, Hint::error},
    {For::word, Hint::codeword},
    {For::word, Hint::data},
    {For::word, Hint::check},
    {For::word, Hint::remainder},
    {For::any, Hint::uncorrectable},
    {For::any, Hint::three_errors},
    {For::any, Hint::two_errors},
    {For::any, Hint::one_error},
    {For::any, Hint::corrected},
    {For::any, Hint::good},
    {For::any, Hint::error},
    {For::any, Hint::mode},
    {For::bit, Hint::reset},
    {For::bit, Hint::clear},
    {For::bit, Hint::first},
    {For::bit, Hint::last},
    {For::bit, Hint::done},
    {For::bit, Hint::valid},
    {For::bit, Hint::start},
    {For::bit, Hint::bytes},
    {For::bit, Hint::enable},
    {For::bit, Hint::stall, Hint::none, Hint::enable},
    {For::bit, Hint::clock},
    {For::bit, Hint::ready},
    {For::bit, Hint::busy},
    {For::bit, Hint::status},
    {For::bit, Hint::count},
    {For::bit, Hint::mask},
    {For::bit, Hint::check},
    {For::bit, Hint::data},
    {For::bit, Hint::codeword},
    {For::bit, Hint::remainder},
    {For::bit, Hint::strobe},
    {For::bit, Hint::sideband},
});

struct Vocabulary {
  std::map<Words, std::vector<Hint>> phrases;
  std::set<std::string> words;
};

const Vocabulary& vocabulary() {
  static const Vocabulary kKnown = [] {
    Vocabulary known;
    for (const auto& [hint, list] : kHints) {
      for (const std::string& entry : split(list, ' ')) {
        const Words phrase = split(entry, '-');
        known.phrases[phrase].push_back(hint);
        if (phrase.size() == 1) known.words.insert(entry);
      }
    }
    return known;
  }();
  return kKnown;
}

// The known words that `text` is made of, the longest first. Short ones are found inside too many
// others, so they count only at the ends: `token` is not t, ok and en.
std::optional<Words> unglued(const std::string& text, bool at_start, bool has_long) {
  constexpr std::size_t kShortestLong = 3;
  constexpr std::string_view kPrefixes = "acdehimnoprstuw";
  constexpr std::string_view kSuffixes = "bdinoqr";
  constexpr std::string_view kPairs = "en in ok no wr rd tx rx sb db";  // `value` has no `ue`
  if (text.empty()) return has_long ? std::optional(Words()) : std::nullopt;
  for (std::size_t size = text.size(); size > 0; --size) {
    const std::string word = text.substr(0, size);
    const bool is_long = size >= kShortestLong;
    if (!is_long && !at_start && size < text.size()) continue;
    if (size == 2 && kPairs.find(word) == std::string::npos) continue;
    if (size == 1 ? (at_start ? kPrefixes : kSuffixes).find(word) == std::string::npos
                  : !vocabulary().words.contains(word))
      continue;
    if (auto rest = unglued(text.substr(size), false, has_long || is_long)) {
      rest->insert(rest->begin(), word);
      return rest;
    }
  }
  return std::nullopt;
}

// At each change between letters and digits, and each capital that starts a word: CRCOut.
Words separated(std::string_view name) {
  const auto at = [&](std::size_t i) -> unsigned char { return i < name.size() ? name[i] : '_'; };
  Words words;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (std::isalnum(at(i)) == 0) continue;
    const unsigned char before = at(i - 1);
    const bool hump = std::isupper(at(i)) != 0 &&
                      (std::islower(before) != 0 ||
                       (std::islower(at(i + 1)) != 0 && std::isalpha(at(i + 2)) != 0));
    if (hump || std::isalnum(before) == 0 ||
        (std::isdigit(before) == 0) != (std::isdigit(at(i)) == 0))
      words.emplace_back();
    words.back() += static_cast<char>(std::tolower(at(i)));
  }
  return words;
}

}  // namespace

Name::Name(std::string_view name) {
  constexpr std::size_t kLongestGlued = 24;
  for (const std::string& word : separated(name))
    append(words_, word.size() > kLongestGlued ? Words{word}
                                               : unglued(word, true, false).value_or(Words{word}));
  const auto& phrases = vocabulary().phrases;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    auto found = i + 1 < words_.size() ? phrases.find({words_[i], words_[i + 1]}) : phrases.end();
    if (found != phrases.end()) ++i;
    if (found == phrases.end()) found = phrases.find({words_[i]});
    for (const Hint hint : found == phrases.end() ? std::vector<Hint>() : found->second)
      hints_.set(static_cast<std::size_t>(hint));
  }
  // A last b or l may as well tell one of two halves.
  const auto last = std::find_if(words_.rbegin(), words_.rend(), [](const std::string& word) {
    return word != "i" && word != "o" && word != "in" && word != "out";
  });
  if (words_.rend() - last > 1 && (*last == "b" || *last == "l"))
    hints_.set(static_cast<std::size_t>(Hint::maybe_low));
}

bool Name::has_any(std::initializer_list<Hint> hints) const {
  return std::ranges::any_of(hints, [this](Hint hint) { return has(hint); });
}

Hint Name::meaning(int width) const {
  for (const auto& [fits, hint, with, means] : kMeanings) {
    if (fits != (width == 1 ? For::word : For::bit) && has(hint) &&
        (with == Hint::none || has(with)))
      return means;
  }
  return Hint::none;
}

bool Name::has_unknown_word() const {
  return std::ranges::any_of(words_, [](const std::string& word) {
    return word.size() > 2 && !vocabulary().words.contains(word);
  });
}

int Name::errors() const {
  if (has(Hint::three_errors)) return 3;
  if (has(Hint::two_errors)) return 2;
  return has(Hint::one_error) ? 1 : 0;
}

}  // namespace eccsim::learn
