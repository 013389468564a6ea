// The masters and the monitor of a memory's ports. The pins are read just before each rising edge.
// A frame's result is the answer to its last read: the data, and above it `uncorrectable`.
#include <fmt/format.h>

#include <array>
#include <cstring>
#include <utility>

#include "protocol/harness.hpp"

namespace eccsim::memory {
namespace {

// A write may take some edges to reach the array, and a read to leave it.
constexpr std::uint32_t kSettlingEdges = 4;
constexpr std::size_t kMostInFlight = 64;

// A port of the module. A cycle of a small memory takes less time than packing all into a word.
class Tap {
public:
  Tap(dut::Model& model, const Wire& wire, std::uint64_t& nowhere)
      : wire_(wire),
        at_(wire ? model.pin(wire.pin) : &nowhere),
        bytes_(wire.width > 64 ? (wire.width + 31) / 32 * 4
                               : static_cast<int>(std::bit_ceil((wire.width + 7U) / 8))),
        idle_(wire.active_low ? low_bits(wire.width) : 0) {}

  explicit operator bool() const { return static_cast<bool>(wire_); }
  [[nodiscard]] const Wire& wire() const { return wire_; }

  void set(bool on) const { *static_cast<std::uint8_t*>(at_) = idle_ ^ (on ? 1 : 0); }
  [[nodiscard]] bool is_on() const { return ((low() ^ idle_) & wire_.bits) != 0; }

  void put(std::uint64_t value) const {
    value ^= idle_;
    if (bytes_ == 1) {
      *static_cast<std::uint8_t*>(at_) = static_cast<std::uint8_t>(value);
    } else if (bytes_ == 2) {
      *static_cast<std::uint16_t*>(at_) = static_cast<std::uint16_t>(value);
    } else if (bytes_ == 4) {
      *static_cast<std::uint32_t*>(at_) = static_cast<std::uint32_t>(value);
    } else {
      std::memcpy(at_, &value, sizeof value);
    }
  }

  void put(const Word& word) const {
    if (wire_.width <= 64) return put(word.limb(0));
    const Word level = wire_.active_low ? word ^ Word::ones(wire_.width) : word;
    for (int at = 0; at < bytes_; at += 8) {
      const std::uint64_t limb = level.limb(at / 8);
      std::memcpy(static_cast<char*>(at_) + at, &limb, std::min(8, bytes_ - at));
    }
  }

  [[nodiscard]] Word word() const {
    Word word = low();
    for (int at = (bytes_ - 1) / 8 * 8; at > 0; at -= 8) {
      std::uint64_t limb = 0;
      std::memcpy(&limb, static_cast<const char*>(at_) + at, std::min(8, bytes_ - at));
      word.set_limb(at / 8, limb);
    }
    return word;
  }

private:
  [[nodiscard]] std::uint64_t low() const {
    if (bytes_ == 1) return *static_cast<const std::uint8_t*>(at_);
    if (bytes_ == 2) return *static_cast<const std::uint16_t*>(at_);
    if (bytes_ == 4) return *static_cast<const std::uint32_t*>(at_);
    std::uint64_t value = 0;
    std::memcpy(&value, at_, sizeof value);
    return value;
  }

  Wire wire_;
  void* at_;
  int bytes_;
  std::uint64_t idle_;
};

bool any_on(const std::vector<Tap>& taps) {
  return std::ranges::any_of(taps, [](const Tap& tap) { return tap.is_on(); });
}

// A request that was taken, and is yet to be answered.
struct Owed {
  const Op* op = nullptr;
  std::uint32_t cycle = 0;
  bool still_flipped = false;
};

struct Master {
  const Port& port;
  std::vector<Tap> selects, corrected, uncorrectable, alarms;
  Tap write, read, address, data_in, mask, inject, ready, valid, data_out;
  Word whole_mask;

  const Op* offered = nullptr;
  std::uint32_t since = 0;  // it was offered then
  bool is_idle = false;     // on the pins
  std::array<Owed, kMostInFlight> owed = {};
  std::size_t taken = 0;
  std::size_t answered = 0;

  [[nodiscard]] bool is_busy() const { return offered != nullptr || answered < taken; }
};

// What has happened to a word that can be flipped.
struct History {
  std::uint32_t touched = 0;
  std::vector<std::pair<const Cell*, bool>> flips = {};  // with their values after the flip
  std::optional<std::uint32_t> merged = {};              // the first partial write since then
  bool injected = false;
};

class MemoryDriver final : public Harness {
public:
  MemoryDriver(const Instance& instance, Scoreboard& board, const Drive& drive)
      : Harness(instance, board, drive),
        module_(instance.module),
        format_(*instance.memory),
        arrays_(pins_.model().arrays()),
        histories_(format_.sites.size()),
        scrub_enables_(taps(format_.scrub_enables)),
        idle_word_(instance.idle) {
    for (const Port& port : format_.ports) {
      masters_.push_back({port, taps(port.selects), taps(port.corrected), taps(port.uncorrectable),
                          taps(port.alarms), tap(port.write), tap(port.read), tap(port.address),
                          tap(port.data_in), tap(port.mask), tap(port.inject), tap(port.ready),
                          tap(port.valid), tap(port.data_out), Word::ones(port.mask.width)});
    }
    for (const std::uint64_t address : format_.spare_words) {
      for (const Op::Kind kind : {Op::Kind::write, Op::Kind::read}) {
        const auto port = std::ranges::find_if(
            format_.ports, kind == Op::Kind::write ? &Port::can_write : &Port::can_read);
        evictions_.push_back({.kind = kind,
                              .port = static_cast<std::uint8_t>(port - format_.ports.begin()),
                              .is_spare = true,
                              .address = address});
      }
    }
    for (const dut::Port& port : interface_.inputs) {
      const auto index = std::ranges::find(module_.inputs, port) - module_.inputs.begin();
      all_inputs_.push_back(tap({static_cast<std::size_t>(index), port.width}));
    }
  }

  void send(const Frame& frame) {
    while (board_.busy()) idle();
    if (board_.abandoned()) return;
    format_.sequence_of(frame, sequence_);
    begin(frame);
    const bool scrubs = !frame.random_traffic || noise_.below(4) != 0;
    for (const Tap& enable : scrub_enables_) enable.set(scrubs);
    for (const Op& op : sequence_) {
      if (board_.abandoned()) break;
      play(op);
    }
    // A reset may cut the last answers off, but no request.
    while (!board_.abandoned() && std::ranges::any_of(masters_, [](const Master& master) {
      return master.offered != nullptr;
    }))
      clock();
    inputs_.word = idle_word_;
  }

  void idle() {
    if (board_.busy() && std::ranges::none_of(masters_, &Master::is_busy))
      return board_.deliver(cycle_, last_.latency,
                            {last_.data | Word(last_.uncorrectable ? 1 : 0) << width_});
    clock();
  }

  void recover() override {
    pins_.set(inputs_);
    patience_ = std::max(protocol_.timeout(), format_.patience);
    for (int i = 0; i < kRestEdges; ++i) clock();
  }

private:
  Tap tap(const Wire& wire) { return {pins_.model(), wire, nowhere_}; }

  std::vector<Tap> taps(const std::vector<Wire>& wires) {
    std::vector<Tap> all;
    all.reserve(wires.size());
    for (const Wire& wire : wires) all.push_back(tap(wire));
    return all;
  }

  void play(const Op& op) {
    if (op.kind == Op::Kind::write || op.kind == Op::Kind::read) {
      offer(op);
      if (!op.with_next) clock();
    } else if (op.kind == Op::Kind::idle) {
      for (std::uint64_t i = 0; i < op.address; ++i) clock();
    } else if (op.kind == Op::Kind::flip) {
      flip(op);
    } else {
      while (std::ranges::any_of(masters_, &Master::is_busy) && !board_.abandoned()) clock();
      for (std::uint32_t i = 0; i < 2 * kSettlingEdges; ++i) clock();
      format_.look(op, arrays_);
    }
  }

  // No word is read while another port writes it, as either value would then do.
  [[nodiscard]] bool must_wait(const Op& op) const {
    for (const Master& master : masters_) {
      const Op* other = master.offered;
      if (other != nullptr && other->address == op.address &&
          (other->kind != Op::Kind::read || op.kind != Op::Kind::read))
        return true;
    }
    const Master& own = masters_[op.port];
    return own.offered != nullptr || own.taken - own.answered == kMostInFlight;
  }

  void offer(const Op& op) {
    while (must_wait(op) && !board_.abandoned()) clock();
    Master& master = masters_[op.port];
    const bool writes = op.kind != Op::Kind::read;
    for (const Tap& select : master.selects) select.set(true);
    master.write.set(writes);
    master.read.set(!writes);
    master.address.put(op.address << format_.address_shift);
    if (writes) master.data_in.put(op.data);
    if (master.mask)
      master.mask.put(op.partial ? op.mask : (writes || master.write ? master.whole_mask : none_));
    if (master.inject) master.inject.put(op.kind == Op::Kind::flip ? op.mask : none_);
    master.offered = &op;
    master.since = cycle_;
    master.is_idle = false;
  }

  [[nodiscard]] bool bit_at(const Cell& cell) const {
    return (arrays_[cell.array].data[cell.bit / 8] >> cell.bit % 8 & 1) != 0;
  }

  // A write may wait in a buffer for as long as the design likes.
  [[nodiscard]] bool is_in_array(const Op& op) const {
    constexpr std::size_t kCompared = 24;
    const std::vector<Cell>& cells = format_.sites[op.site].cells;
    for (std::size_t i = 0; i < std::min({kCompared, format_.data_bits.size(), cells.size()});
         ++i) {
      if ((bit_at(cells[i]) != cells[i].inverted) != op.data.test(format_.data_bits[i]))
        return false;
    }
    return op.mask.bit_width() <= std::ssize(cells);
  }

  void flip(const Op& op) {
    for (const Op& eviction : evictions_) play(eviction);
    History& history = histories_[op.site];
    const auto holds_it = [&](const Master& master) {
      return master.is_busy() &&
             (master.answered < master.taken || master.offered->address == op.address);
    };
    while (!board_.abandoned() &&
           (std::ranges::any_of(masters_, holds_it) ||
            cycle_ < history.touched + kSettlingEdges + protocol_.min_latency))
      clock();
    if (format_.injects) {
      offer(op);
      return clock();
    }
    if (!is_in_array(op)) return;
    for (const int position : op.mask.positions()) {
      const Cell& cell = format_.sites[op.site].cells[position];
      arrays_[cell.array].data[cell.bit / 8] ^= 1U << cell.bit % 8;
      history.flips.emplace_back(&cell, bit_at(cell));
    }
  }

  [[nodiscard]] bool is_still_flipped(const Op& op) const {
    if (op.state == State::clean || op.site < 0) return false;
    const History& history = histories_[op.site];
    if (history.injected) return !format_.repairs || op.state != State::correctable;
    return std::ranges::any_of(
        history.flips, [this](const auto& flip) { return bit_at(*flip.first) == flip.second; });
  }

  void clock() {
    for (Master& master : masters_) {
      if (master.offered == nullptr && !master.is_idle) rest(master);
    }
    if (is_watched_) {
      inputs_.word = 0;
      for (std::size_t i = all_inputs_.size(); i-- > 0;)
        inputs_.word = inputs_.word << all_inputs_[i].wire().width | all_inputs_[i].word();
      return slow_clock();
    }
    pins_.settle(false);
    judge(0, false);
    pins_.settle(true);
    next_cycle();
  }

  void rest(Master& master) const {
    for (const Tap& select : master.selects) select.set(false);
    master.write.set(false);
    master.read.set(false);
    if (master.mask && !master.write) master.mask.put(none_);
    master.is_idle = true;
  }

  bool judge(std::uint64_t /*offset*/, bool clk) override {
    if (clk || board_.abandoned()) return false;
    if (is_watched_) expected_ = matters_ = 0;
    for (Master& master : masters_) {
      if (master.offered != nullptr) watch_request(master);
      watch_answer(master);
    }
    return true;
  }

  void watch_request(Master& master) {
    if (master.ready && !master.ready.is_on()) {
      if (std::cmp_greater(cycle_ - master.since, patience_))
        lose(name_of(master.ready) + " never took the request");
      return;
    }
    const Op& op = *std::exchange(master.offered, nullptr);
    patience_ = protocol_.timeout();
    if (op.kind == Op::Kind::read || master.port.answers_writes)
      master.owed[master.taken++ % kMostInFlight] = {&op, cycle_, is_still_flipped(op)};
    if (op.site < 0) return;
    History& history = histories_[op.site];
    history.touched = cycle_;
    if (op.kind == Op::Kind::read) return;
    if (op.partial && !history.merged) history.merged = last_merge_ = cycle_;
    if (op.partial) return;
    history.flips.clear();
    history.merged.reset();
    history.injected = op.kind == Op::Kind::flip;
  }

  void watch_answer(Master& master) {
    const Owed* owed =
        master.answered < master.taken ? &master.owed[master.answered % kMostInFlight] : nullptr;
    const bool comes = master.valid
                           ? master.valid.is_on()
                           : owed != nullptr && cycle_ == owed->cycle + master.port.latency;
    const bool is_read = comes && owed != nullptr && owed->op->kind == Op::Kind::read;
    if (last_merge_ && !is_read && (any_on(master.uncorrectable) || any_on(master.alarms)))
      last_alarm_ = cycle_;
    if (is_watched_) show(master.valid, Word(comes && owed != nullptr ? 1 : 0));
    if (!comes) {
      if (owed != nullptr && std::cmp_greater(cycle_ - owed->cycle, protocol_.timeout()))
        lose(name_of(master.valid) + " never came for a request");
    } else if (owed == nullptr) {
      const Cause cause = board_.cause_of_stray();
      tell(cause, name_of(master.valid) +
                      (cause == Cause::reset_leak
                           ? " is on after a reset, before any request: a state bit is not reset"
                           : " is on, though every request has had its answer"));
    } else {
      ++master.answered;
      if (is_read && !owed->op->is_spare) take_answer(master, *owed);
    }
  }

  void take_answer(const Master& master, const Owed& owed) {
    const Op& op = *owed.op;
    last_.data = master.data_out.word();
    last_.corrected = any_on(master.corrected);
    last_.uncorrectable = any_on(master.uncorrectable);
    last_.still_flipped = owed.still_flipped && is_still_flipped(op);
    last_.alarmed = op.state == State::spoilt && last_alarm_ >= histories_[op.site].merged;
    last_.latency = static_cast<int>(cycle_ - owed.cycle);
    width_ = master.port.data_out.width;
    if (format_.keeps_pins) pins_.read(last_.pins);
    if (op.site >= 0) histories_[op.site].touched = cycle_;
    if (is_watched_) show_due(master, op);
    if (!format_.judge) return;
    if (std::string wrong = format_.judge(op, last_); !wrong.empty())
      tell(Cause::data, std::move(wrong));
  }

  void show_due(const Master& master, const Op& op) {
    if (op.state == State::unwritten || op.state == State::spoilt) return;
    const bool is_bad = op.state == State::uncorrectable;
    if (!is_bad) show(master.data_out, op.data);
    for (const Tap& flag : master.uncorrectable) show_flag(flag, is_bad);
    const bool is_due = op.state == State::correctable && last_.still_flipped && op.is_first;
    for (const Tap& flag : master.corrected) {
      if (op.state == State::clean || is_due) show_flag(flag, is_due);
    }
  }

  // Of a flag with several bits, any may be the one that rises.
  void show_flag(const Tap& flag, bool on) {
    if (!on || std::has_single_bit(flag.wire().bits))
      show(flag, on ? flag.wire().bits : 0, flag.wire().bits);
  }

  void show(const Tap& output, const Word& value, const std::optional<Word>& bits = {}) {
    if (!output) return;
    const Wire& wire = output.wire();
    const auto first = module_.outputs.begin();
    const int lowest = dut::width_of(
        {first, first + static_cast<std::ptrdiff_t>(wire.pin - module_.inputs.size())});
    const Word all = bits.value_or(Word::ones(wire.width));
    expected_ |= (wire.active_low ? value ^ all : value) << lowest;
    matters_ |= all << lowest;
  }

  [[nodiscard]] std::string name_of(const Tap& output) const {
    return module_.outputs.at(output.wire().pin - module_.inputs.size()).name;
  }

  [[nodiscard]] std::size_t frame() const {
    return board_.busy() ? board_.finished() : board_.latest_finished();
  }

  void tell(Cause cause, std::string message) {
    board_.flag({cause, frame(), cycle_, now_, now_, std::move(message)});
  }

  void lose(const std::string& what) {
    board_.lose({Cause::no_done, frame(), cycle_, now_, now_,
                 fmt::format("{} (waited {} cycles)", what, patience_)});
  }

  void judge_reset() override {
    for (Master& master : masters_) {
      master.offered = nullptr;
      master.answered = master.taken;
      master.is_idle = false;
    }
    expected_ = matters_ = 0;
  }

  void expect(dut::Step& step) const override {
    if (step.clk) return;
    step.expected.word = expected_;
    step.matters = matters_;
  }

  const dut::Module& module_;
  const Format& format_;
  std::uint64_t nowhere_ = 0;
  const Word none_;
  std::vector<dut::Array> arrays_;
  std::vector<History> histories_;
  std::vector<Tap> scrub_enables_;
  std::vector<Tap> all_inputs_;
  std::vector<Master> masters_;
  Word idle_word_;
  Sequence sequence_;
  Sequence evictions_;
  int patience_ = 0;
  std::optional<std::uint32_t> last_merge_;
  std::optional<std::uint32_t> last_alarm_;
  Answer last_;
  int width_ = 0;  // of its data
  Word expected_;  // for the waveform
  Word matters_;
};

}  // namespace

Seconds drive(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
              const Drive& drive) {
  return Harness::play<MemoryDriver>(instance, frames, board, drive);
}

}  // namespace eccsim::memory
