// Every output of an encoder that its name or width makes a view must show the one codeword.
#include "learn/block/steps.hpp"
#include "learn/block/views.hpp"

namespace eccsim::block {
namespace {

class EncoderOutputs {
public:
  EncoderOutputs(const Link& link, const LanedCode& laned)
      : laned_(laned),
        named_{link},
        map_(named_.link.encoder->map),
        k_(laned.code.data_bits()),
        frames_(clean_frames(link.encoder->results(), laned)),
        matcher_(laned, frames_, width_of(map_.results)) {
    for (const int source : link.encoder->sources) {
      if (source >= k_) sent_.flip(source - k_);
    }
  }

  NamedEncoder run() {
    for (const Pin& pin : map_.outputs()) {
      if (pin.role == Role::valid || pin.role == Role::unchecked) continue;
      const Field field{pin, map_.offset_of(pin)};
      if (field.of(sent_).any()) {
        name_sent(field);
      } else {
        name_other(field);
      }
    }
    return named_;
  }

private:
  static std::vector<Frame> clean_frames(const linear::Code& results, const LanedCode& laned) {
    std::vector<Frame> frames(64);
    Rng rng(4, 0);
    for (Frame& frame : frames) {
      laned.send(frame, rng.word(laned.code.data_bits()), {});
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
    if (!wrong.any() || named_.finding.cause) return;
    named_.finding = {Cause::encoder,
                      fmt::format("the encoder's outputs disagree: bit {} of {} is not that of the "
                                  "codeword that the decoder takes",
                                  wrong.positions()[0], field.label)};
  }

  void name_sent(const Field& field) {
    const Word sent = field.of(sent_);
    Pin pin = field.pin;
    if (!pin.given()) {
      pin.role = pin.width > k_ && pin.width >= laned_.live.weight() ? Role::codeword : Role::check;
      if (pin.width == k_ && !wrong_bits(field, Role::data).any()) pin.role = Role::data;
      if (pin.meaning() != Hint::none) pin.basis = Basis::named;
    }
    if (!named_.link.drops_checks() || sent.weight() == pin.width) {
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
    for (const learn::Slot* slot : map_.form->slots_for(pin, laned_.sizes())) {
      if (slot->role == Role::valid || slot->role == Role::unchecked) continue;
      const Word wrong = slot->fits(pin.width, laned_.sizes()) ? wrong_bits(field, slot->role)
                                                               : matcher_.strangers_in(field);
      if (best != nullptr && wrong.weight() >= least.weight()) continue;
      best = slot;
      least = wrong;
    }
    if (pin.given()) return complain(field, least);
    // It may belong to the other job, or to a signal that only passes through.
    const bool named = best != nullptr && best->is_named_by(pin.meaning());
    const bool may_be_other = named_.link.shared() || (!named && pin.meaning() != Hint::none);
    pin.role = best == nullptr || (least.any() && may_be_other) ? Role::unchecked : best->role;
    if (named) pin.basis = Basis::named;
    if (pin.role == Role::unchecked || !least.any()) return;
    if (!named && !named_.finding.cause && 2 * least.weight() > pin.width)
      named_.guess = fmt::format("no name says that {} of {} is {}", pin.label(), map_.module->name,
                                 pin.role_text());
    complain(field, least);
  }

  const LanedCode& laned_;
  NamedEncoder named_;
  learn::PortMap& map_;  // of `named_`
  int k_;
  std::vector<Frame> frames_;
  Matcher matcher_;
  Word sent_;  // the bits of the result that the decoder gets
};

}  // namespace

NamedEncoder name_encoder_outputs(const Link& link, const LanedCode& laned) {
  return link.encoder ? EncoderOutputs(link, laned).run() : NamedEncoder{link};
}

}  // namespace eccsim::block
