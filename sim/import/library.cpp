#include "import/library.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr std::uint64_t kTotalLimit = 128 * kMebibyte;

std::vector<std::string> include_names(const Scan& scan) {
  std::vector<std::string> names;
  for (const Quoted& include : scan.outside.includes) names.push_back(include.name);
  for (const Unit& unit : scan.units) {
    for (const Quoted& include : unit.needs.includes) names.push_back(include.name);
  }
  return names;
}

}  // namespace

std::string File::where(std::size_t offset) const {
  return fmt::format("{}:{}", path.string(),
                     1 + std::ranges::count(std::string_view(text).substr(0, offset), '\n'));
}

Library::Library(Sources sources)
    : sources_(std::move(sources)),
      predefined_{"VERILATOR", "verilator", "verilator3", "SYSTEMVERILOG"} {
  for (const std::string& define : sources_.defines)
    predefined_.insert(define.substr(0, define.find('=')));
  for (const SourceFile& source : sources_.files) {
    if (const auto index = load(source.path, source.named)) {
      files_[*index].listed = true;
      files_[*index].named = source.named;
    }
  }
  std::set<std::string> defined_somewhere;
  // NOLINTNEXTLINE(modernize-loop-convert): load() appends to files_
  for (std::size_t i = 0; i < files_.size(); ++i) {
    defined_somewhere.insert(files_[i].scan.defines.begin(), files_[i].scan.defines.end());
    for (const std::string& name : include_names(files_[i].scan)) {
      const auto path = find(files_[i], name);
      if (const auto index = path ? load(*path, false) : std::nullopt) {
        files_[i].includes[name] = *index;
        files_[*index].included = true;
      }
    }
  }
  // With every `define in sight, most `ifdef branches can be told apart.
  const MacroOracle defined = [&](const std::string& macro) -> std::optional<bool> {
    if (defined_somewhere.contains(macro)) return std::nullopt;
    return predefined(macro);
  };
  for (File& file : files_) file.scan = scan(file.text, defined);
}

std::optional<std::size_t> Library::load(const fs::path& path, bool required) {
  throw_if_interrupted();
  const fs::path real = fs::canonical(path);
  if (const auto known = by_path_.find(real); known != by_path_.end()) return known->second;
  File file;
  file.path = path.lexically_normal();
  try {
    file.text = strip_comments(read_text(path, kSourceLimit));
  } catch (const Error& error) {
    if (required) throw;
    sources_.notes.push_back(fmt::format("left out: {}", error.what()));
    return std::nullopt;
  }
  bytes_ += file.text.size();
  if (bytes_ > kTotalLimit) {
    throw Error("more than {} MiB of sources; name the design's own folder or files",
                kTotalLimit / kMebibyte);
  }
  file.scan = scan(file.text, [](const std::string&) { return std::nullopt; });
  files_.push_back(std::move(file));
  return by_path_[real] = files_.size() - 1;
}

std::optional<fs::path> Library::find(const File& from, const std::string& name) const {
  const fs::path wanted = replace_all(replace_all(name, "\\\\", "/"), "\\", "/");
  std::vector<fs::path> folders = {from.path.parent_path()};
  folders.insert(folders.end(), sources_.include_dirs.begin(), sources_.include_dirs.end());
  folders.insert(folders.end(), sources_.folders.begin(), sources_.folders.end());
  for (const fs::path& folder : folders) {
    std::error_code ignored;
    if (fs::is_regular_file(folder / wanted, ignored)) return folder / wanted;
  }
  // The author's tool had an include path, or a file system that ignores case.
  std::vector<fs::path> namesakes;
  for (const SourceFile& source : sources_.files) {
    if (lowercase(source.path.filename().string()) == lowercase(wanted.filename().string())) {
      namesakes.push_back(source.path);
    }
  }
  if (namesakes.size() == 1) return namesakes[0];
  std::error_code ignored;
  if (fs::is_regular_file(wanted, ignored)) return wanted;
  return std::nullopt;
}

}  // namespace eccsim::rtl
