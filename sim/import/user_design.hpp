// A user's RTL, built and loaded.
#pragma once

#include <list>

#include "dut/design.hpp"
#include "import/data_files.hpp"
#include "import/toolchain.hpp"

namespace eccsim::rtl {

class UserDesign {
public:
  /// Finds and reads the files. Throws Error if none of `modules` is among them.
  UserDesign(const Request& request, const std::vector<dut::Interface>& modules);

  /// Builds each module that was found, or takes it from the cache, and loads it.
  /// Tells `say` what it does. Throws Error with the tool's message.
  void build(const std::function<void(const std::string&)>& say);

  [[nodiscard]] bool has(std::string_view module) const;

  /// Null if the module was not found. Use it only while this object lasts.
  [[nodiscard]] dut::Factory factory(std::string_view module) const;

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  [[nodiscard]] const std::string& verilator_version() const { return verilator_.version; }

  /// Puts the user's paths back into a message from the simulation.
  [[nodiscard]] std::string with_original_paths(std::string message) const;

private:
  struct Module {
    dut::Interface interface;
    Staging staging;
    std::optional<DataFiles> data = {};
    dut::Factory factory = nullptr;
  };

  [[noreturn]] void refuse_empty(const std::vector<dut::Interface>& wanted);
  [[nodiscard]] Cache::Entry build_one(const Module& module, const Toolchain& tools,
                                       const Cache& cache) const;
  void add_lines(std::vector<std::string>& list, const std::vector<std::string>& lines) const;

  Verilator verilator_;
  Preprocessor preprocessor_;
  std::list<Module> modules_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  std::string fingerprint_;
};

}  // namespace eccsim::rtl
