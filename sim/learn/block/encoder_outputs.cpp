// Every output of an encoder that its name or width makes a view must show the one codeword.
#include "learn/block/outputs.hpp"
#include "learn/block/views.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

class EncoderOutputs {
public:
  explicit EncoderOutputs(Design& design)
      : design_(design),
        map_(design.link.encoder),
        k_(design.link.data_bits),
        frames_(clean_frames(design)),
        matcher_(design, frames_, width_of(map_.results)) {
    for (const int source : design.link.sources) {
      if (source >= k_) sent_.flip(source - k_);
    }
  }

  Finding run() {
    for (const Pin& pin : map_.outputs()) {
      if (pin.role == Role::valid || pin.role == Role::unchecked) continue;
      const Field field{pin, map_.offset_of(pin)};
      if (field.of(sent_).any()) {
        name_sent(field);
      } else {
        name_other(field);
      }
    }
    return finding_;
  }

private:
  static std::vector<Frame> clean_frames(const Design& design) {
    const Link& link = design.link;
    const linear::Code results(link.rows, std::max(1, width_of(link.encoder.results)), link.offset);
    std::vector<Frame> frames(64);
    Rng rng(4, 0);
    for (Frame& frame : frames) {
      design.send(frame, rng.word(link.data_bits), {});
      frame.got = results.encode(frame.sent);
    }
    return frames;
  }

  // The bits that are not what they must be in this role.
  [[nodiscard]] Word wrong_bits(Field field, Role role) const {
    field.set_role(role);
    field.quiet = field.pin.value;
    if (role == Role::check || role == Role::codeword)
      field.positions = matcher_.positions_of(field, role == Role::check);
    Word wrong;
    for (const Frame& frame : frames_) wrong |= field.of(frame.got) ^ field.value_for(frame);
    for (int i = 0; i < std::ssize(field.positions); ++i) {
      if (field.positions[i] < 0) wrong = wrong.without(Word::unit(i));
    }
    return wrong;
  }

  void complain(const Field& field, const Word& wrong) {
    if (!wrong.any() || finding_.cause) return;
    finding_ = {Cause::encoder,
                fmt::format("the encoder's outputs disagree: bit {} of {} is not that of the "
                            "codeword that the decoder takes",
                            wrong.positions()[0], field.label)};
  }

  void name_sent(const Field& field) {
    const Word sent = field.of(sent_);
    Pin pin = field.pin;
    if (!pin.given()) {
      pin.role =
          pin.width > k_ && pin.width >= design_.live.weight() ? Role::codeword : Role::check;
      if (pin.width == k_ && !wrong_bits(field, Role::data).any()) pin.role = Role::data;
      if (pin.meaning() != Hint::none) pin.basis = Basis::named;
    }
    if (!design_.link.drops_checks || sent.weight() == pin.width) {
      map_.replace(pin.label(), {pin});
      return complain(field, matcher_.strangers_in(field));
    }
    Pin rest = pin;
    rest.role = Role::unchecked;
    const int from = sent.positions()[0];
    const int end = sent.bit_width();
    map_.replace(pin.label(),
                 from > 0 ? std::vector{rest.slice(0, from), pin.slice(from, end - from)}
                          : std::vector{pin.slice(0, end), rest.slice(end, pin.width - end)});
  }

  void name_other(const Field& field) {
    Pin& pin = map_.pin(field.label);
    const learn::Slot* best = nullptr;
    Word least;
    for (const learn::Slot* slot : map_.form->slots_for(pin, design_.sizes())) {
      if (slot->role == Role::valid || slot->role == Role::unchecked) continue;
      const Word wrong = slot->fits(pin.width, design_.sizes()) ? wrong_bits(field, slot->role)
                                                                : matcher_.strangers_in(field);
      if (best != nullptr && wrong.weight() >= least.weight()) continue;
      best = slot;
      least = wrong;
    }
    if (pin.given()) return complain(field, least);
    // It may belong to the other job, or to a signal that only passes through.
    const bool named = best != nullptr && best->is_named_by(pin.meaning());
    const bool may_be_other = design_.link.shared() || (!named && pin.meaning() != Hint::none);
    pin.role = best == nullptr || (least.any() && may_be_other) ? Role::unchecked : best->role;
    if (named) pin.basis = Basis::named;
    if (pin.role == Role::unchecked || !least.any()) return;
    if (!named && !finding_.cause && 2 * least.weight() > pin.width)
      design_.guess = fmt::format("no name says that {} of {} is {}", pin.label(),
                                  map_.module->name, pin.role_text());
    complain(field, least);
  }

  Design& design_;
  learn::PortMap& map_;
  int k_;
  std::vector<Frame> frames_;
  Matcher matcher_;
  Word sent_;  // the bits of the result that the decoder gets
  Finding finding_;
};

}  // namespace

Finding name_encoder_outputs(Design& design) { return EncoderOutputs(design).run(); }

}  // namespace eccsim::block
