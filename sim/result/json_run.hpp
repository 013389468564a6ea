// What the JSON of a scan takes from that of its runs.
#pragma once

#include "result/json.hpp"
#include "result/json_value.hpp"

namespace eccsim {

Json run_json(const RunResult& run);
RunResult run_from(const Json& value, const CardReaders& readers);

Scan scan_from(const Json& value, const CardReaders& readers);

/// Of a Sweep or a Scan.
template <class Result>
Json sweep_json(const Result& result, const Json& runs) {
  return {{"format", kResultFormat},
          {"kind", "sweep"},
          {"verdict", name_of(result.verdict())},
          {"complete", result.complete()},
          {"summary", result.verdict_line()},
          {"error", result.error},
          {"runs", runs}};
}

}  // namespace eccsim
