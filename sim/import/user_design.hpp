// A user's RTL, built and loaded.
#pragma once

#include <list>

#include "dut/design.hpp"
#include "dut/sources.hpp"
#include "import/netlist/synthesis.hpp"
#include "import/tools/toolchain.hpp"
#include "import/verilog/data_files.hpp"
#include "import/verilog/gather.hpp"
#include "import/vhdl/entity.hpp"

namespace eccsim::rtl {

class UserDesign {
public:
  using Say = std::function<void(const std::string&)>;

  /// Finds the files. Throws Error on bad input.
  explicit UserDesign(const Request& request);

  /// Every module and bare function of the sources. Use it only while this object lasts.
  [[nodiscard]] const dut::Sources& contents();

  /// The files and folders that could not be read.
  [[nodiscard]] std::vector<Unreadable> unreadable() const;

  /// A hash of the tools, the options, and the names of the files and of what each one defines.
  /// With the contents of its own inputs(), that settles what a design is built from.
  [[nodiscard]] std::string surroundings() const;

  /// For other requests with the same folders.
  [[nodiscard]] const std::shared_ptr<const Survey>& survey() const {
    return preprocessor_.survey();
  }

  /// Reads all that a module needs. With `interface`, it must have just those ports. Returns false
  /// if no source defines it.
  bool add(const std::string& name, const std::optional<dut::Interface>& interface = {});

  /// For a module that was added: Model::arrays() is to work.
  void open_arrays(const std::string& name);

  /// Builds each module that was added, or takes it from the cache, and loads it.
  /// Tells `say` what it does. Throws Error with the tool's message.
  void build(const Say& say);

  /// Null if the module was not added. Use these only while this object lasts.
  [[nodiscard]] dut::ModulePtr module(std::string_view name) const;

  /// Of a module that was added. Throws Error if it is VHDL that GHDL cannot synthesize in `time`.
  [[nodiscard]] SynthesisInput sources(std::string_view name, Seconds time) const;

  /// Whether this NAME or MODULE.NAME is set in any module that was added.
  [[nodiscard]] bool sets_parameter(const std::string& setting) const;

  /// Whether any of those may open a file while it runs.
  [[nodiscard]] bool reads_files() const;

  /// Of a module that was added: the default of each parameter that is a plain number and is not
  /// set.
  [[nodiscard]] Parameters defaults(std::string_view name) const;

  /// Every file that was read.
  [[nodiscard]] std::vector<fs::path> inputs() const;

  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }
  /// What is wrong with the design, whatever it is for. Empty if the build showed nothing.
  [[nodiscard]] const std::string& fault() const { return fault_; }
  /// One that is installed, and might simulate the design differently.
  [[nodiscard]] std::optional<Verilator> newer_verilator() const;
  /// What may be part of the design, but was left out.
  [[nodiscard]] const std::vector<std::string>& unchecked() const { return unchecked_; }
  /// The version of each that runs a part of it.
  [[nodiscard]] std::map<std::string, std::string> simulators() const;

  /// Puts the user's paths back into a message from the simulation.
  [[nodiscard]] std::string with_original_paths(std::string message) const;

private:
  struct Top {
    std::string name;
    std::optional<dut::Interface> interface;
    Staging staging;
    std::optional<DataFiles> data = {};
    Cache::Entry entry = {};
    std::string arrays = {};  ///< Its C++ class, if it has unpacked ports.
    dut::ModulePtr module = {};
    std::map<std::string, fs::path> opened = {};
    bool opens_arrays = false;
  };

  [[nodiscard]] bool is_in_vhdl(const std::string& name);
  [[nodiscard]] const vhdl::Entity* entity_named(std::string_view name) const;
  /// These add the hashes of what they build to `contents`.
  void build_entities(const Say& say, std::vector<std::string>& contents);
  void build_modules(const Say& say, std::vector<std::string>& contents);
  [[nodiscard]] const Top* top_named(std::string_view name) const;
  [[nodiscard]] Cache::Entry build_one(const Top& top, const Toolchain& tools,
                                       const Cache& cache) const;
  void build_all(const Cache& cache);
  void try_initialisers(const Top& top, const Cache& cache);
  void add_lines(std::vector<std::string>& list, const std::vector<std::string>& lines) const;

  Request request_;
  Preprocessor preprocessor_;
  Verilator verilator_;
  std::optional<dut::Sources> contents_;
  std::list<Top> tops_;
  std::list<vhdl::Entity> entities_;
  std::vector<std::string> notes_;
  std::vector<std::string> unchecked_;
  std::vector<std::string> warnings_;
  std::string fault_;
  std::string fingerprint_;
};

}  // namespace eccsim::rtl
