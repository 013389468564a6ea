#include "app/measure.hpp"

#include <thread>

#include "check/supervisor.hpp"
#include "learn/block/patterns.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace eccsim {

std::optional<Gauge> gauge_in(const Plan& plan) {
  if (plan.gauge || !plan.pair) return plan.gauge;
  const Pair& pair = *plan.pair;
  if (!pair.decoder->module || !pair.rtl_has_code) return {};
  const Protocol& protocol = pair.decoder->protocol;
  return Gauge{
      pair.decoder, Word::ones(pair.length).without(pair.padding), pair.data_bits,
      protocol.pipelined && !pair.decoder->format ? 1 + pair.length / 64 : protocol.max_latency + 1,
      [pair](Frame& frame) {
        frame.input = (pair.codeword_of(frame.sent) ^ frame.flips) | pair.decoder->operand;
      }};
}

std::vector<analysis::Measured> measure_flips(const Gauge& gauge, int most_flips) {
  constexpr std::uint64_t kCycles = 3'000'000;  // for each row
  constexpr std::uint64_t kSlowCycles = 12'000;
  constexpr std::uint64_t kFewest = 500;
  const std::uint64_t affordable =
      std::max(kFewest, (gauge.core->module->has_unknowns ? kSlowCycles : kCycles) / gauge.cycles);
  const auto patterns = std::make_shared<const block::Patterns>(gauge.live, 1);
  std::vector<analysis::Measured> rows;
  for (int flips = 1; flips <= std::min(most_flips, patterns->symbols()); ++flips) {
    const bool sampled = patterns->count(flips) > affordable;
    const auto fill = [&, flips, sampled](Frame& frame, std::uint64_t index, Rng& rng) {
      frame.sent = rng.word(gauge.data_bits);
      frame.set_flips(sampled ? patterns->random(flips, rng) : patterns->nth(flips, index));
      gauge.send(frame);
      pace_fast(frame, gauge.core->protocol);
    };
    const Part part{.name = "flips",
                    .chain = {gauge.core},
                    .frames = sampled ? std::max(kFewest, affordable / 4) : patterns->count(flips),
                    .fill = each_index(fill),
                    .check_data = false};
    const PartResult result =
        supervise(part, {.slice = {.frames = part.frames},
                         .threads = std::clamp(std::thread::hardware_concurrency(), 1U, kMaxJobs)})
            .result;
    throw_if_interrupted();
    const Tally& tally = result.tally;
    if (result.first_failure)
      throw Error("its answers cannot be counted: {}", result.first_failure->message);
    rows.push_back({flips, tally.frames, tally.frames - tally.rejected - tally.wrong,
                    tally.rejected, tally.wrong, sampled});
  }
  return rows;
}

}  // namespace eccsim
