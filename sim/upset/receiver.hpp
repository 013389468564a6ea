// What the reference decoder makes of a codeword that an upset has changed.
#pragma once

#include <mutex>
#include <unordered_map>

#include "prove/property.hpp"
#include "result/upsets.hpp"

namespace eccsim::upset {

/// Over all error patterns on the link.
struct Fate {
  Harm outcome = Harm::masked;
  std::optional<Word> accepted = {};  ///< Flips with which it is taken for any codeword,
  std::optional<Word> misread = {};   ///< and for another than was sent.
};

/// Threads may share it.
class ReferenceDecoder {
public:
  /// `stop` may end a search, by throwing.
  ReferenceDecoder(prove::Receiver receiver, std::function<void()> stop);

  /// The most errors on the link that are tried: as asked, unless so many mislead it by themselves.
  [[nodiscard]] int most_errors() const { return receiver_.most_errors; }
  [[nodiscard]] std::uint64_t patterns() const;
  [[nodiscard]] const linear::Code& code() const { return receiver_.code; }

  /// Of any codeword with `error` added.
  [[nodiscard]] Fate fate_of(const Word& error) const;

private:
  struct Flip {
    Word word;
    std::uint64_t hash = 0;  ///< Of its syndrome.
  };

  struct Lane : prove::Receiver::Lane {
    std::vector<Flip> flips = {};
    int tabled = 0;  ///< Every error of up to so many flips is in the table, by its hash.
    std::unordered_multimap<std::uint64_t, Word> table = {};
  };

  [[nodiscard]] int weight_of(const Word& error) const;
  [[nodiscard]] std::optional<Word> twin_of(const Lane& lane, const Word& error, int radius) const;
  [[nodiscard]] std::optional<Word> twin_in_places(const Lane& lane, const Word& error,
                                                   linear::Span& span, int from, int count) const;
  [[nodiscard]] Word beyond_correction(const Lane& lane, Word error) const;
  [[nodiscard]] Fate find_fate(const Word& error) const;

  prove::Receiver receiver_;
  std::function<void()> stop_;
  std::vector<Lane> lanes_;
  mutable std::mutex mutex_;
  mutable std::map<Word, Fate> known_;
};

}  // namespace eccsim::upset
