// A user's RTL, built and loaded.
#pragma once

#include <list>

#include "dut/design.hpp"
#include "import/data_files.hpp"
#include "import/gather.hpp"
#include "import/synthesis.hpp"
#include "import/toolchain.hpp"

namespace eccsim::rtl {

class UserDesign {
public:
  /// Finds the files. Throws Error on bad input.
  explicit UserDesign(const Request& request);

  /// Every module of the sources, with its first place.
  [[nodiscard]] std::map<std::string, Place> modules() { return modules_in(preprocessor_); }

  /// Those that a module is made of, itself too. Empty if it cannot be read.
  [[nodiscard]] Names modules_inside(const std::string& name);

  /// Reads all that a module needs. With `interface`, it must have just those ports. Returns false
  /// if no source defines it.
  bool add(const std::string& name, const std::optional<dut::Interface>& interface = {});

  /// Builds each module that was added, or takes it from the cache, and loads it.
  /// Tells `say` what it does. Throws Error with the tool's message.
  void build(const std::function<void(const std::string&)>& say);

  /// Null if the module was not added. Use these only while this object lasts.
  [[nodiscard]] dut::ModulePtr module(std::string_view name) const;

  /// Of a module that was added.
  [[nodiscard]] SynthesisInput sources(std::string_view name) const;

  /// Whether this parameter is set in any module that was added.
  [[nodiscard]] bool sets_parameter(const std::string& name) const;

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  [[nodiscard]] const std::string& verilator_version() const { return verilator_.version; }

  /// Puts the user's paths back into a message from the simulation.
  [[nodiscard]] std::string with_original_paths(std::string message) const;

private:
  struct Top {
    std::optional<dut::Interface> interface;
    Staging staging;
    std::optional<DataFiles> data = {};
    dut::ModulePtr module = {};
    std::map<std::string, fs::path> opened = {};
  };

  [[nodiscard]] const Top* top_named(std::string_view name) const;
  [[nodiscard]] Cache::Entry build_one(const Top& top, const Toolchain& tools,
                                       const Cache& cache) const;
  void add_lines(std::vector<std::string>& list, const std::vector<std::string>& lines) const;

  Verilator verilator_;
  Preprocessor preprocessor_;
  std::list<Top> tops_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
  std::string fingerprint_;
};

}  // namespace eccsim::rtl
