#include "learn/stream/learn.hpp"

#include <fmt/ranges.h>

#include <utility>

#include "check/probe.hpp"
#include "learn/stream/identify.hpp"
#include "learn/stream/ports.hpp"
#include "learn/verdict.hpp"
#include "support/error.hpp"

namespace eccsim::stream {
namespace {

using Level = Fit::Level;

constexpr double kMostlyRight = 0.5;  // as Fit::shortfall

// Tries the guesses at one module in turn, and keeps the first that does best.
class Contest {
public:
  using Attempt = std::function<void(const Side& guess, const Reach& reach, Contest& contest)>;

  Fit run(const std::vector<Guess>& guesses, Reach reach, const Attempt& attempt) {
    // Past the first few, a guess is not worth long frames.
    constexpr std::size_t kLikely = 4;
    constexpr int kShortFrames = 2400;
    constexpr int kMostRivals = 10;
    for (std::size_t i = 0; i < guesses.size() && !reach.recorder->is_spent(); ++i) {
      guess_ = &guesses[i];
      if (is_won() || rivals_ > kMostRivals || is_out_of_the_running()) break;
      if (i == kLikely) reach.longest = std::min(reach.longest, kShortFrames);
      if (best_.contract) reach.longest = std::min(reach.longest, 2 * best_.contract->length());
      try {
        attempt(guess_->side, reach, *this);
      } catch (const Died& died) {
        if (died.finding.cause == Cause::hung) throw;
      }
    }
    return best_;
  }

  void offer(const Side& side, const ContractPtr& contract, Recorder& recorder) {
    if (is_won()) return;
    Fit fit = with_limits(with_outputs(side, contract, recorder), contract);
    ++rivals_;
    const bool is_nearer = best_.shortfall > kMostlyRight && fit.shortfall < best_.shortfall;
    if (fit.level < best_.level || (fit.level == best_.level && !is_nearer)) return;
    best_ = std::move(fit);
    best_guess_ = guess_;
    plain_ = side;
  }

  [[nodiscard]] bool is_won() const { return best_.level == Level::right; }
  /// The best one before its outputs and limits were learned.
  [[nodiscard]] const Side& plain() const { return plain_; }

private:
  // A module that mostly works as its names say is not excused by reading them otherwise.
  [[nodiscard]] bool is_out_of_the_running() const {
    constexpr int kNearCost = 2;
    return best_guess_ != nullptr && best_.shortfall <= kMostlyRight &&
           (guess_->fallbacks > best_guess_->fallbacks ||
            guess_->cost > best_guess_->cost + kNearCost);
  }

  Fit best_;
  Side plain_;
  const Guess* guess_ = nullptr;
  const Guess* best_guess_ = nullptr;
  int rivals_ = 0;
};

// As in rs_204_188.
void add_numbers_in(const std::string& name, std::vector<int>& numbers) {
  constexpr std::size_t kMostDigits = 5;
  const learn::Name parsed(name);
  for (const std::string& word : parsed.words()) {
    if (std::isdigit(static_cast<unsigned char>(word[0])) != 0 && word.size() <= kMostDigits)
      numbers.push_back(std::stoi(word));
  }
}

bool is_usual_mask(const Contract& contract) {
  const Word ones = Word::ones(contract.length());
  const auto all = static_cast<galois::Element>(low_bits(contract.code().symbol));
  return std::ranges::count(contract.mask(), all) == std::ssize(contract.mask()) ||
         contract.codeword_of(Word::ones(contract.data_bits())) == ones;
}

class Learner {
public:
  explicit Learner(const Request& request) : request_(request) {
    for (const dut::ModulePtr& module : {request.encoder, request.decoder}) {
      if (!module) continue;
      is_named_ = is_named_ || names_the_code(*module);
      is_marked_ = is_marked_ || has_marks(*module);
      is_slow_ = is_slow_ || module->has_unknowns;
      add_numbers_in(module->name, lengths_);
    }
    std::ranges::sort(lengths_, std::greater());
    if (request.expected) lengths_.insert(lengths_.begin(), request.expected->n);
  }

  learn::Result<Design> run() {
    if (!list_guesses()) return learn::no_code("its ports are not those of a stream");
    if (request_.encoder) learn_encoder();
    if (request_.encoder && !design_.encoder && !unknown_)
      design_.encoder = as_bound(encoder_guesses_[0].side);
    if (request_.encoder && !design_.encoder && !unknown_) return unlearned(encoder_guesses_);
    if (request_.decoder) learn_decoder();
    if (request_.encoder && !design_.encoder) hold_encoder_to_code();
    if (request_.encoder && !design_.encoder) return without_code();
    if (request_.decoder && !design_.decoder) return unlearned(decoder_guesses_);
    if (is_other_logic()) return learn::no_code("its frames show no code that a filter would not");
    if (design_.encoder && design_.encoder->side.free_length) set_free_length();
    design_.contract = design_.fits()[0]->contract;
    if (!request_.decoder && !is_usual_mask(*design_.contract))
      return learn::ambiguous(
          fmt::format("{} gives parity for data that is all zeros, and no decoder "
                      "says whether that is meant",
                      request_.encoder->name),
          draft_of({&design_.encoder->side}));
    return design_;
  }

private:
  [[nodiscard]] bool is_likely() const { return request_.is_meant || is_named_ || is_marked_; }

  // A shift register with taps multiplies data and zeros by a generator, as an encoder would. Where
  // no name or mark tells of a code, an encoder alone must do more, and a module must mostly work.
  [[nodiscard]] bool is_other_logic() const {
    if (!request_.is_unlikely || is_likely()) return false;
    if (!design_.decoder && design_.encoder->side.in.spare_beats > 0) return true;
    return std::ranges::all_of(design_.fits(), [](const Fit* fit) {
      return fit->level == Level::wrong_frames && fit->shortfall > kMostlyRight;
    });
  }

  // The check bits of a block code come on a port of their own.
  [[nodiscard]] static bool takes_check_bits(const Guess& guess) {
    return std::ranges::any_of(guess.side.map.inputs(), [](const Pin& pin) {
      return pin.role == Role::tied && pin.width > 1 &&
             (pin.meaning() == Hint::check || pin.meaning() == Hint::syndrome);
    });
  }

  bool list_guesses() {
    constexpr std::size_t kFewGuesses = 4;
    const bool shared = request_.encoder == request_.decoder;
    for (const bool decodes : {false, true}) {
      const dut::ModulePtr& module = decodes ? request_.decoder : request_.encoder;
      auto& guesses = decodes ? decoder_guesses_ : encoder_guesses_;
      if (!module) continue;
      try {
        guesses = guesses_at(module, decodes, request_.given.table(decodes ? "decoder" : "encoder"),
                             shared);
      } catch (const Error&) {
        if (request_.is_meant) throw;  // else it may be the binding of a block code
      }
      if (guesses.empty() || (takes_check_bits(guesses[0]) && !request_.is_meant)) return false;
      if (request_.is_unlikely && !is_likely() && guesses.size() > kFewGuesses)
        guesses.resize(kFewGuesses);
    }
    return true;
  }

  // A simulator with four states is about a hundred times slower.
  Reach new_reach() {
    constexpr std::int64_t kCycles = 6'000'000;
    constexpr int kShortFrames = 4400;
    constexpr int kSlower = 100;
    constexpr int kLessLikely = 20;
    recorder_ = Recorder(kCycles / (is_slow_ ? kSlower : 1) /
                         (is_likely() || !request_.is_unlikely ? 1 : kLessLikely));
    if (is_slow_) return {&recorder_, is_likely() ? kShortFrames : kShortFrames / 2};
    return {&recorder_, is_likely() ? kLongestFrame : kShortFrames};
  }

  void learn_encoder() {
    Contest contest;
    const Fit fit = contest.run(
        encoder_guesses_, new_reach(), [this](const Side& guess, const Reach& reach, Contest& own) {
          for (Encoding& each : encodings_of(guess, reach)) {
            if (!each.code && !unknown_) unknown_ = each;
            if (!each.code) continue;
            const Code code =
                each.side.free_length ? first_length(*each.code, each.side) : *each.code;
            const ContractPtr contract = shape_encoder(each.side, code, recorder_);
            own.offer(each.side, contract, recorder_);
          }
        });
    if (fit.level == Level::none) return;
    design_.encoder = fit;
    plain_encoder_ = contest.plain();
  }

  // For an encoder that takes any length: one that a name gives, or else the longest.
  [[nodiscard]] Code first_length(const Code& code, const Side& side) const {
    constexpr int kLongestSlow = 300;
    const int lanes = side.data_in().width / code.symbol;
    const int parity = code.n - code.k;
    int longest = std::min({longest_length(code), parity + side.most_data_beats * lanes,
                            is_slow_ ? kLongestSlow : kLongestFrame});
    if (const Pin* length = side.map.input(Role::length))
      longest = std::min(
          longest, parity + static_cast<int>(low_bits(std::min(length->width, galois::kMostBits))));
    for (const int n : lengths_) {
      if (n > parity + lanes && n <= longest && (n - parity) % lanes == 0)
        return *with_length(code, n);
    }
    return with_length(code, longest - (longest - parity) % lanes).value_or(code);
  }

  void set_free_length() {
    if (!design_.decoder) return;
    const Code& code = design_.decoder->contract->code();
    if (code == design_.encoder->contract->code()) return;
    const ContractPtr contract = shape_encoder(plain_encoder_, code, recorder_);
    design_.encoder = with_limits(with_outputs(plain_encoder_, contract, recorder_), contract);
  }

  void offer_decodings(const Side& guess, const ContractPtr& contract, bool free_length,
                       Contest& contest) {
    const bool aligned = design_.encoder && design_.encoder->side.out.aligned;
    for (Side& side : decodings_of(guess, *contract, aligned, recorder_)) {
      side.free_length = side.free_length || free_length || side.has_input(Role::length);
      contest.offer(side, contract, recorder_);
    }
  }

  void try_decoder(const Side& guess, const Reach& reach, Contest& contest) {
    const Fit* encoder = design_.encoder ? &*design_.encoder : nullptr;
    if (encoder != nullptr && !encoder->side.free_length)
      return offer_decodings(guess, encoder->contract, false, contest);
    std::optional<Code> known;
    if (encoder != nullptr) known = encoder->contract->code();
    const LoneCode lone = code_of_decoder(guess, known, lengths_, reach);
    is_framed_ = is_framed_ || lone.is_framed;
    if (lone.is_guess)
      length_guess_ = fmt::format(
          "{} corrects no error in frames of any length that was tried; "
          "--model or the binding's stream_code gives the length",
          guess.name());
    Side shaped = plain_encoder_;
    for (const Code& code : lone.codes) {
      if (contest.is_won()) break;
      offer_decodings(guess,
                      encoder != nullptr ? shape_encoder(shaped, code, recorder_)
                                         : std::make_shared<const Contract>(code),
                      lone.free_length, contest);
    }
  }

  // The code that the user expects spares the search, if it is right. If the search finds none, the
  // decoder is held to that one.
  void learn_decoder() {
    Fit expected;
    if (request_.expected && design_.encoder && !design_.encoder->side.free_length) {
      expected = best_decoder([this](const Side& guess, const Reach& reach, Contest& own) {
        try_decoder(guess, reach, own);
      });
      design_.decoder =
          expected.level == Level::none ? as_bound(decoder_guesses_[0].side) : expected;
      return;
    }
    if (request_.expected) {
      const auto code = design_.encoder
                            ? with_length(design_.encoder->contract->code(), request_.expected->n)
                            : request_.expected;
      Side shaped = plain_encoder_;
      const ContractPtr contract =
          !code ? nullptr
                : (design_.encoder ? shape_encoder(shaped, *code, recorder_)
                                   : std::make_shared<const Contract>(*code));
      if (contract)
        expected = best_decoder([&](const Side& guess, const Reach&, Contest& own) {
          offer_decodings(guess, contract, false, own);
        });
    }
    if (expected.level == Level::none && (design_.decoder = as_bound(decoder_guesses_[0].side)))
      return;
    Fit fit = expected;
    if (fit.level < Level::wrong_in_traffic)
      fit = best_decoder([this](const Side& guess, const Reach& reach, Contest& own) {
        try_decoder(guess, reach, own);
      });
    if (fit.level == Level::none || (!length_guess_.empty() && expected.level != Level::none)) {
      fit = expected;
    } else if (fit.level == Level::wrong_frames) {
      design_.guess = length_guess_;
    }
    if (fit.level != Level::none) design_.decoder = fit;
  }

  // Short frames come first, as a wrong guess costs little on those. A decoder that works a bit at
  // a time may take far longer than its frames do.
  Fit best_decoder(const Contest::Attempt& attempt) {
    constexpr int kFirstFrames = 2400;  // bits
    constexpr int kFirstSlowFrames = 320;
    constexpr std::size_t kLikely = 4;
    constexpr int kSlowness = 40;
    Reach reach = new_reach();
    const int longest = std::exchange(
        reach.longest, std::min(reach.longest, is_slow_ ? kFirstSlowFrames : kFirstFrames));
    const Recorder spare = recorder_ = recorder_.half();
    Fit fit = Contest().run(decoder_guesses_, reach, attempt);
    recorder_ = spare;
    if (fit.level != Level::none || request_.is_unlikely) return fit;
    std::vector<Guess> first = decoder_guesses_;
    first.resize(std::min(first.size(), kLikely));
    if (longest > reach.longest && (!design_.encoder || design_.encoder->side.free_length))
      fit = Contest().run(first, {&recorder_, longest}, attempt);
    if (fit.level != Level::none || is_framed_ || (!is_likely() && !design_.encoder)) return fit;
    first.resize(1);
    first[0].side.slowness = kSlowness;
    return Contest().run(first, {&recorder_, reach.longest}, attempt);
  }

  // A module that shows no frame at all is faulty, if a binding gives its code and its outputs.
  std::optional<Fit> as_bound(Side side) {
    const bool has_data = side.map.output(Role::codeword) != nullptr ||
                          side.map.output(Role::data) != nullptr ||
                          side.map.output(Role::mask) != nullptr;
    const std::optional<Code>& code = request_.expected;
    if (!code || !has_data || side.map.output(Role::valid) == nullptr ||
        side.data_in().width % code->symbol != 0)
      return {};
    side.symbol_bits = code->symbol;
    side.in = side.out = {code->n, code->k, side.data_in().width / code->symbol};
    if (!side.decodes) side.in.symbols = code->k;
    if (side.map.output(Role::data) != nullptr) side.out.symbols = code->k;
    const auto contract = std::make_shared<const Contract>(*code);
    return with_limits(with_outputs(side, contract, recorder_), contract);
  }

  // Its own parity shows no code, so it gets that of the decoder, or the one that is expected.
  void hold_encoder_to_code() {
    const std::optional<Code> code =
        design_.decoder ? design_.decoder->contract->code() : request_.expected;
    Side side = unknown_->side;
    if (!code || side.data_in().width % code->symbol != 0) return;
    if (design_.decoder) side.out.low_first = design_.decoder->side.in.low_first;
    shape_encoder(side, *code, recorder_);
    const auto contract = std::make_shared<const Contract>(*code);
    design_.encoder = with_limits(with_outputs(side, contract, recorder_), contract);
    design_.encoder->side.free_length = false;
  }

  [[nodiscard]] learn::Refusal without_code() const {
    const std::string reason =
        request_.encoder->name + " sends its data and then more, but " + unknown_->why_not;
    if (unknown_->is_faulty) return learn::broken({Cause::code, reason});
    return is_likely() ? learn::ambiguous(reason, draft_of({&unknown_->side}))
                       : learn::no_code(reason);
  }

  [[nodiscard]] learn::Refusal unlearned(const std::vector<Guess>& guesses) const {
    const Side& side = guesses[0].side;
    std::string reason = side.decodes ? "gives back no frame that it is sent"
                                      : "shows no frame of data and then parity";
    if (is_framed_)
      reason = "takes frames, but corrects no Reed-Solomon or BCH code that was tried";
    reason = fmt::format("{} {} (the limits are 65,535 bits in a frame and 16 in a symbol)",
                         side.name(), reason);
    const bool is_stream = request_.is_meant || design_.encoder ||
                           (is_framed_ && !request_.is_unlikely) ||
                           (is_named_ && (is_marked_ || is_framed_ || side.data_in().width == 1));
    std::vector<const Side*> sides = {&side};
    if (design_.encoder) sides.push_back(&design_.encoder->side);
    return is_stream ? learn::ambiguous(reason, draft_of(sides)) : learn::no_code(reason);
  }

  const Request& request_;
  bool is_named_ = false;
  bool is_marked_ = false;
  bool is_slow_ = false;
  bool is_framed_ = false;
  std::vector<int> lengths_;
  std::vector<Guess> encoder_guesses_;
  std::vector<Guess> decoder_guesses_;
  Recorder recorder_{0};
  Design design_;
  Side plain_encoder_;
  std::optional<Encoding> unknown_;  // the first encoding without a code
  std::string length_guess_;
};

}  // namespace

std::vector<const Fit*> Design::fits() const {
  std::vector<const Fit*> all;
  for (const auto* fit : {&encoder, &decoder}) {
    if (*fit) all.push_back(&**fit);
  }
  return all;
}

learn::Result<Design> learn_design(const Request& request) try {
  return Learner(request).run();
} catch (const Died& died) {
  return learn::broken(died.finding);
}

learn::Binding draft_of(const std::vector<const Side*>& sides) {
  learn::Binding draft;
  for (const Side* side : sides) {
    learn::Table& table = draft.tables[side->decodes ? "decoder" : "encoder"] =
        learn::draft_of(side->map);
    table.protocol = Protocol::Kind::stream;
    table.gap = side->given_gap;
  }
  return draft;
}

}  // namespace eccsim::stream
