#include "cores/block/matcher.hpp"
#include "cores/block/outputs.hpp"
#include "cores/names.hpp"

namespace eccsim::block {

Finding name_encoder_outputs(Design& design) {
  const Link& link = design.link;
  const int k = link.data_bits;
  const linear::Code results(link.rows, std::max(1, width_of(link.encoder.interface.outputs)),
                             link.offset);
  std::vector<Frame> frames(64);
  std::vector<Word> words;
  Rng rng(4, 0);
  for (Frame& frame : frames) {
    design.send(frame, rng.word(k), {});
    words.push_back(results.encode(frame.sent));
  }
  const Matcher matcher(design, frames);
  const auto signatures = signatures_of(words, results.length());
  Finding finding;
  for (const dut::Port& port : link.encoder.interface.outputs) {
    const int lowest = link.encoder.offset_of(port.name);
    const auto bits = std::span(signatures).subspan(lowest, port.width);
    const auto positions = matcher.positions(bits);
    const Name name(port.name);
    const binding::Port* given = link.encoder.given_port(port.name);
    const bool sent = std::ranges::any_of(link.sources, [&](int source) {
      return source >= k + lowest && source < k + lowest + port.width;
    });
    const bool is_data = port.width == k && matcher.payload_in(bits);
    const bool varies = std::ranges::count(positions, -1) < port.width;
    const bool mapped = is_data || std::ranges::count(positions, -2) == 0;
    const bool claimed =
        given != nullptr || (varies && (name.data() || name.check() || name.codeword()) &&
                             link.encoder.module != link.decoder.module);
    Role role =
        is_data ? Role::data
                : (port.width > k && port.width >= design.code.varying().weight() ? Role::codeword
                                                                                  : Role::check);
    if (given != nullptr ? given->role == Role::unchecked
                         : !sent && !(varies && mapped) && !claimed)
      role = Role::unchecked;
    if (role != Role::unchecked && !mapped) {
      finding = {Cause::encoder,
                 fmt::format("the encoder's outputs disagree: bit {} of {} is no bit of the "
                             "codeword that the decoder takes",
                             std::ranges::find(positions, -2) - positions.begin(), port.name)};
    }
    design.encoder_outputs.push_back({port.name, role});
  }
  return finding;
}

}  // namespace eccsim::block
