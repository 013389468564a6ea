// Learns a streaming encoder and decoder, or either alone. The encoder comes first, and nothing in
// the decoder changes its code; only a length that the encoder leaves open is the decoder's.
#pragma once

#include "learn/result.hpp"
#include "learn/stream/steps.hpp"

namespace eccsim::stream {

struct Request {
  dut::ModulePtr encoder;  ///< Either may be null, and both may be the same.
  dut::ModulePtr decoder;
  learn::Binding given;
  std::optional<Code> expected = {};  ///< By --model or the binding.
  bool is_meant = false;              ///< The user says that it is a stream.
  bool is_unlikely = false;           ///< It is one of many modules, and no name speaks for it.
};

struct Design {
  ContractPtr contract;
  std::optional<Fit> encoder;
  std::optional<Fit> decoder;
  std::string guess = {};  ///< If set, it may be to blame for any failure.

  [[nodiscard]] std::vector<const Fit*> fits() const;
};

/// The refusal is `no_code` if nothing shows that the modules take frames a beat at a time.
learn::Result<Design> learn_design(const Request& request);

/// For a user to complete.
learn::Binding draft_of(const std::vector<const Side*>& sides);

}  // namespace eccsim::stream
