#include "import/tools/verilator.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <map>
#include <optional>

#include "catch.hpp"

namespace eccsim::rtl {
namespace {

// A folder of mock programs, and an environment that is put back afterwards.
class MockVerilators {
public:
  MockVerilators() { set("VERILATOR", ""); }
  ~MockVerilators() {
    for (const auto& [name, value] : saved_) {
      if (value) {
        setenv(name.c_str(), value->c_str(), 1);
      } else {
        unsetenv(name.c_str());
      }
    }
  }
  MockVerilators(const MockVerilators&) = delete;
  MockVerilators& operator=(const MockVerilators&) = delete;

  void set(const char* name, const std::string& value) {
    const char* old = std::getenv(name);
    saved_.emplace(name, old == nullptr ? std::nullopt : std::optional<std::string>(old));
    setenv(name, value.c_str(), 1);
  }

  /// Returns its bin folder.
  [[nodiscard]] std::string add(const fs::path& name, const std::string& banner) const {
    const fs::path root = folder_.path() / name;
    write_file(root / "include/verilated.h", "");
    write_program(root / "bin/verilator_bin", "");
    write_program(root / "bin/verilator",
                  fmt::format("echo '{}'; echo '  VERILATOR_ROOT = {}'", banner, root.string()));
    return root / "bin";
  }

  /// Returns the bin folder of the virtual environment.
  [[nodiscard]] std::string add_pypi() const {
    const fs::path own = add("venv/lib/python3.11/site-packages/verilator", " rev vUNKNOWN");
    write_file(own.parent_path() / "__init__.py", "__version__ = \"5.48.0\"\n");
    write_program(folder_.path() / "venv/bin/verilator-cli", "exit 1");
    return folder_.path() / "venv/bin";
  }

private:
  static void write_program(const fs::path& path, const std::string& script) {
    write_file(path, "#!/bin/sh\n" + script + '\n');
    fs::permissions(path, fs::perms::owner_all);
  }

  TempDir folder_;
  std::map<std::string, std::optional<std::string>> saved_;
};

constexpr const char* kSystemPath = ":/usr/bin:/bin";

}  // namespace

TEST_CASE("$VERILATOR comes first, then the PATH in its order", "[verilator]") {
  MockVerilators mocks;
  const std::string plain = mocks.add("plain", "Verilator 5.031 devel");
  const std::string pypi = mocks.add_pypi();
  mocks.set("PATH", plain + ':' + pypi + kSystemPath);
  CHECK(find_verilator().version == "5.031");
  mocks.set("PATH", pypi + ':' + plain + kSystemPath);
  CHECK(find_verilator().version == "5.048");
  mocks.set("VERILATOR", plain + "/verilator");
  CHECK(find_verilator().version == "5.031");
  mocks.set("VERILATOR", pypi + "/verilator-cli");
  CHECK(find_verilator().version == "5.048");
}

TEST_CASE("Verilator 4 gives way to that of the build, unless it is asked for", "[verilator]") {
  MockVerilators mocks;
  const std::string old = mocks.add("old", "Verilator 4.038 2020-07-11");
  mocks.set("PATH", old + kSystemPath);
  CHECK(find_verilator().version.starts_with("5."));
  mocks.set("VERILATOR", old + "/verilator");
  CHECK_REFUSED(find_verilator(), "is Verilator 4.038; --rtl needs Verilator 5");
  mocks.set("VERILATOR", old + "/verilator_bin");
  CHECK_REFUSED(find_verilator(), "does not answer as Verilator does");
}

TEST_CASE("an upgrade in place changes the identity", "[verilator]") {
  MockVerilators mocks;
  const fs::path bin = mocks.add("plain", "Verilator 5.031 devel");
  mocks.set("VERILATOR", bin / "verilator");
  for (const fs::path& file : {bin / "verilator_bin", bin.parent_path() / "include/verilated.h"}) {
    const std::string before = find_verilator().identity;
    CHECK(find_verilator().identity == before);
    write_file(file, "upgraded");
    CHECK(find_verilator().identity != before);
  }
}

TEST_CASE("only an old Verilator is blamed, and only for its gaps", "[verilator]") {
  Verilator verilator;
  verilator.version = "5.006";
  const char* gap = "%Error-UNSUPPORTED: a.sv:3:5: Unsupported: sequence";
  CHECK_CONTAINS(upgrade_advice(verilator, gap), "eccsim setup");
  CHECK(upgrade_advice(verilator, "%Error: a.sv:3:5: Can't find definition of 'x'").empty());
  verilator.version = "5.998";
  CHECK(upgrade_advice(verilator, gap).empty());
}

}  // namespace eccsim::rtl
