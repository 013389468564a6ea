// Results as JSON. docs/formats.md describes the keys, which later releases must keep.
#pragma once

#include <variant>

#include "result/grades.hpp"
#include "result/scan.hpp"

namespace eccsim {

inline constexpr int kResultFormat = 1;

std::string to_json(const RunResult& run);
std::string to_json(const Sweep& sweep);
std::string to_json(const Scan& scan);
std::string to_json(const Grades& grades);

/// Throws Error if `text` is not a whole result of a check, a proof, a sweep or a scan.
std::variant<RunResult, Sweep, Scan> result_from_json(const std::string& text,
                                                      const CardReaders& readers = {});

/// How a scan keeps a design's result, and gets it from a child process. Throws Error.
std::string to_json(const Attempt& attempt);
Attempt attempt_from_json(const std::string& text, const CardReaders& readers);

/// How a child process hands a part's result to its parent.
std::string part_to_json(const PartResult& part);
PartResult part_from_json(const std::string& text);

}  // namespace eccsim
