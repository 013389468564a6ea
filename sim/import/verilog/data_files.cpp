#include "import/verilog/data_files.hpp"

#include "dut/pins.hpp"
#include "import/tools/cache.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {

bool DataFiles::any() const { return staging_.mentions("$readmem") || staging_.mentions("$fopen"); }

fs::path DataFiles::find(const std::string& name) const {
  std::error_code ignored;
  if (fs::exists(name, ignored)) return name;
  if (const auto path = preprocessor_.find(staging_.place().file, name)) return *path;
  for (const fs::path& source : staging_.inputs) {
    if (const auto path = preprocessor_.find(source, name)) return *path;
  }
  return name;
}

std::vector<fs::path> DataFiles::quoted() const {
  std::vector<fs::path> files;
  for (const auto& [name, path] : named()) files.push_back(path);
  return files;
}

std::map<std::string, fs::path> DataFiles::named() const {
  std::map<std::string, fs::path> files;
  for (const StagedFile& file : any() ? staging_.files : std::vector<StagedFile>()) {
    const Tokens token(file.text);
    for (std::size_t i = 0; i < token.size(); ++i) {
      const bool written = token[i - 2].starts_with("$writemem") || token[i - 2] == "$fopen";
      if (token[i].size() < 3 || token[i][0] != '"' || written) continue;
      const std::string name(token[i].substr(1, token[i].size() - 2));
      std::error_code ignored;
      if (const fs::path path = find(name); fs::is_regular_file(path, ignored)) files[name] = path;
    }
  }
  return files;
}

std::map<std::string, fs::path> DataFiles::attach(dut::SetFinder set_finder,
                                                  const dut::Module& module) const {
  constexpr Seconds kPowerUpTime{10};
  if (!any()) return {};
  set_finder([this](const char* name) { return find(name).string(); });
  const Stopwatch watch;
  const Outcome outcome = run_isolated(
      [&] {
        std::string opened;
        set_finder([&](const char* name) {
          opened += marked(name) + ' ';
          return find(name).string();
        });
        try {
          const dut::Pins pins(module, {.module = module.name, .controls = {}}, {});
        } catch (const std::runtime_error&) {
          return opened;  // the check will tell of that
        }
        return opened;
      },
      [&] { return !interrupted() && watch.elapsed() < kPowerUpTime; });
  std::map<std::string, fs::path> files;
  for (const std::string& name : split(outcome.reply, ' ')) {
    const fs::path path = find(unmarked(name));
    std::error_code ignored;
    if (fs::is_regular_file(path, ignored)) {
      files[unmarked(name)] = path;
    } else if (!name.empty() && !fs::exists(path, ignored) && !staging_.mentions("$fopen")) {
      throw Error("{} reads {}, which is neither in the working folder nor beside its sources",
                  staging_.module, path.string());
    }
  }
  return files;
}

std::string hash_of_files(const std::vector<fs::path>& files) {
  std::vector<std::string> hashes;
  hashes.reserve(files.size());
  for (const fs::path& file : files) hashes.push_back(hash_of({read_bytes(file, kTotalLimit)}));
  return hash_of(hashes);
}

}  // namespace eccsim::rtl
