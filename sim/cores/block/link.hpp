// Finds which ports carry the payload, and what goes from the encoder to the decoder.
#pragma once

#include "cores/block/side.hpp"
#include "reference/linear.hpp"

namespace eccsim::block {

struct Link {
  Side encoder;
  Side decoder;  ///< Its inputs, as one word, are the codeword.
  int data_bits = 0;

  /// The source of each bit of the codeword: a bit of the payload, or past those, of the result of
  /// the encoder.
  std::vector<int> sources = {};

  /// What the encoder gave for the payload 0, and what each data bit adds to that.
  Word offset = {};
  std::vector<Word> rows = {};

  [[nodiscard]] Word codeword(const Word& data, const Word& result) const {
    return (data | result << data_bits).gather(sources);
  }

  [[nodiscard]] linear::Code code() const;
};

/// Takes both sides from first_guess(), and learns their timing too. Throws Unclear, Died, and
/// Error for a design that is out of scope.
Link find_link(const Side& encoder, const Side& decoder);

}  // namespace eccsim::block
