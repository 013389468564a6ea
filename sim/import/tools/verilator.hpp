// The Verilator that builds users' designs.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/files.hpp"

namespace eccsim::rtl {

struct Verilator {
  std::vector<std::string> command;  ///< Starts it from any folder. Its arguments follow.
  std::string version;               ///< Such as "5.006", even where its banner has none.
  fs::path include_dir;
  std::string identity;  ///< Changes when it is upgraded or replaced, even in place.
};

/// Throws Error that says how to get one, if there is no Verilator 5.
Verilator find_verilator();

/// The one of `eccsim setup`, if it is there and runs.
std::optional<Verilator> installed_verilator();

/// That one, unless it is `first`, or the user chose `first` with $VERILATOR.
std::optional<Verilator> second_verilator(const Verilator& first);

/// That one, if it is a later release than `first`.
std::optional<Verilator> newer_verilator(const Verilator& first);

/// If `errors` tell of something that only an old Verilator lacks, a sentence that says so and how
/// to get a newer one. Otherwise empty.
std::string upgrade_advice(const Verilator& verilator, std::string_view errors);

}  // namespace eccsim::rtl
